"""What the scheduler typed: whose it is, and how it is carried from one plan to the next."""
