"""Finding, listing and fixing problems."""
