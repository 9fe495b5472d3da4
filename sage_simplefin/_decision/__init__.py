"""Layer 4: the three conditions, the algorithms and the checks of their evidence."""
