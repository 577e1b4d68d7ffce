"""The user's earlier logs."""
