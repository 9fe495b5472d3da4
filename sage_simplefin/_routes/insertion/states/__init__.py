"""The states of one class, and the moves between them."""
