"""The planner for a force that is sized from its minimums: squads on lines that repeat every 14 days."""
