"""States whose long runs of slots are kept as numbers."""
