"""Ranks and random members."""
