"""The text, its rows and its totals."""
