"""What Enter and Tab write, and what they offer."""
