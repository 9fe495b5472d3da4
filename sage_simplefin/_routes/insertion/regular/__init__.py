"""Finite automata, and the route of a class whose encoding is regular."""
