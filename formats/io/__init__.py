"""From bytes to text and back: files, archives, encodings and their limits."""
