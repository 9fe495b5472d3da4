"""Layer 3: Aho–Corasick, the automata A_π and their product."""
