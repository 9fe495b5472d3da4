"""Layer 6: the objects that users hold, the pictures and the command line."""
