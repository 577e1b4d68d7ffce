"""F12: all about one line, and the form of a QSO's fields."""
