"""Data and pure rules. Nothing here knows a solver or a spreadsheet."""
