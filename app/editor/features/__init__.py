"""One package for each thing that a user can name. ../actions.py lists their actions, and loads each on first use."""
