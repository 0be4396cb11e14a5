"""The engine that rosters named people. It knows no dates, settings or workbooks: all of it is data in `problem`."""
