"""What a statistic or a subset is, and the grammars that have statistics as weights."""
