"""Plan by staff: a dated roster for exactly the people on Staff, each on their own terms."""
