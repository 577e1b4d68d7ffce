"""Parks and summits by name, and updating their lists."""
