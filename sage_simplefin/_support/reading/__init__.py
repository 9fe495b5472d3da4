"""From text, objects and files to patterns."""
