"""Computations that can be paused: their scheduler, limits and progress."""
