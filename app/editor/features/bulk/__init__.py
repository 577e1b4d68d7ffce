"""Changing many QSOs at once."""
