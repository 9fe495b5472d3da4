"""Statistics down the decomposition tree."""
