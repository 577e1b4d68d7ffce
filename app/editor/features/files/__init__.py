"""Opening, saving, restoring and quitting."""
