"""Counting any class up to one size."""
