"""What is known about one class, and which route or method answers a question."""
