"""The insertion encoding: automata, counters, and the states of any class at one size."""
