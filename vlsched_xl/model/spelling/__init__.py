"""How people write numbers, times, days and words."""
