"""Grammars and their series: counts, ranks, samples and algebra. Nothing here knows a route."""
