"""Choosing a contest, and all that its entry asks of the operator."""
