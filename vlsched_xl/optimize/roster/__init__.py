"""From a scheme of shifts to squads of people with 14-day lines."""
