"""The simple permutations of a class, by their insertion encodings."""
