"""The paper: whether a class has finitely many simple permutations."""
