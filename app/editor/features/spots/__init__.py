"""Who is on the air, tuning to them, and spotting oneself."""
