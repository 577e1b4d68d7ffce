"""A contest entry: which QSOs it holds, and what they score."""
