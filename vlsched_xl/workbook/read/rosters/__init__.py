"""Read a roster that a scheduler keeps in a layout of their own."""
