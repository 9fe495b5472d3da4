"""Permutations as zero-based tuples, their order and their trees. No Sage."""
