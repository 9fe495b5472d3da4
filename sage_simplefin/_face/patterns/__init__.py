"""Patterns with shading, as users hold them."""
