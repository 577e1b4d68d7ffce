"""F1, the list of keys, and the command palette."""
