"""The theme, the split, and one's own station."""
