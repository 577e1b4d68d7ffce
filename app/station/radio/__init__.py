"""Following a radio, and tuning it."""
