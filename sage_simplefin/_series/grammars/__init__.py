"""Unambiguous grammars, and their equations. Nothing here knows what a label means."""
