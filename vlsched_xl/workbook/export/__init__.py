"""Hand-outs: a table of duties and pay, and a calendar for each guard."""
