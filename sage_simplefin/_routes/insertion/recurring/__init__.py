"""Proving the series of a class with several counters, from a recurrence in those counters.

The series g of a state counts its completions, less one power of x for each slot. ``check`` has
the proof. The other modules only propose what it checks.
"""
