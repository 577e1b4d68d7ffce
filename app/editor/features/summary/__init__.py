"""F5: counts, plots and the score."""
