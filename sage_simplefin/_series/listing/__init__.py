"""Listing the members, the involutions or the simples of any class, size by size."""
