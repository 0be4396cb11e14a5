"""An import checks itself: whether its names are people, its rows in the right lines, and its legend a legend."""
