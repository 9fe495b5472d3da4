"""Which method answers a question about statistics or subsets of one class."""
