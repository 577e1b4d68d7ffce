"""Adding another log to the open one."""
