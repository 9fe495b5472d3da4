"""Layer 1: permutations as zero-based tuples, their input, order and trees."""
