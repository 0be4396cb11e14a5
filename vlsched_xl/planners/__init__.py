"""The ways to get a plan. Each turns the inputs and what was worked before into duties by person and date."""
