"""Take the plan from the sheet Roster, and make one of ours to set beside it."""
