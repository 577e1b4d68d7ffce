"""An index of the user's earlier logs and call notes. It is handed their QSOs, and reads no format of log itself."""
