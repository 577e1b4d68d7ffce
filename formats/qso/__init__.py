"""What a QSO is: the record, its problems, and the calls, modes, times and places in it."""
