"""The class of one monotone pattern, by the tableaux with fewer rows than it has points."""
