"""The plan as issued: its schema, its migrations, and the hidden sheet that holds it."""
