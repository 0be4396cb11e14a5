"""The input sheets that are lists. Each reader puts its faults and notes in the table's log."""
