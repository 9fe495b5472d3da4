"""The ways to describe a whole class, one folder for each, and what they are all given."""
