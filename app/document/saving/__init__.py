"""Opening a log, saving it, and the copies that are kept of it."""
