"""Undo, the clipboard and searching."""
