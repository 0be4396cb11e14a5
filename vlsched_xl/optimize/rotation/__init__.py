"""Design a ring of weeks that everyone works in turn."""
