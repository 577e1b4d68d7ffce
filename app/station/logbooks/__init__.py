"""Sending QSOs to online logbooks: `planning` says what would go, `sending` sends it, `logbook` is the interface."""
