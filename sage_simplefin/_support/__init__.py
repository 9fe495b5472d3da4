"""What everything else stands on: tasks and limits, permutations, and reading."""
