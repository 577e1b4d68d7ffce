"""Switching live mode and WSJT-X on and off, and typing the time."""
