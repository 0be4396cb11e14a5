"""A roster that the scheduler brings: its cells, what it usually provides, its cycle, and its worth."""
