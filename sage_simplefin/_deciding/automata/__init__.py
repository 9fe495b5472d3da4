"""Aho–Corasick, the automata A_π and their product."""
