"""F9: writing the log in another format."""
