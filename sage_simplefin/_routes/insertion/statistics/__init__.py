"""Statistics along the insertion encoding."""
