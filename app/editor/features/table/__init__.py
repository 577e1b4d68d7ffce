"""F6: the QSOs as a table, to sort, filter and correct."""
