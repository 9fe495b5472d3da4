"""Grammars in which the label of each rule is its weight: what it adds to each statistic."""
