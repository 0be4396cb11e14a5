"""Reading: files become `Sheet`s, and sheets become the model."""
