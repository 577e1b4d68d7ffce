"""Each kind of change that qsopad makes to a log."""
