"""Put people on repeating lines, and lay the lines on a period. Squads and patterns share this."""
