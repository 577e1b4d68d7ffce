"""Making one log of two: which QSOs are the same, what is added or filled in, and how that is told."""
