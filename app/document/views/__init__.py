"""What the screen may say of a line and of the log."""
