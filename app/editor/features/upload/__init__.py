"""Sending the log to online logbooks: setting one up, the page before, the work beside the typing, the page after."""
