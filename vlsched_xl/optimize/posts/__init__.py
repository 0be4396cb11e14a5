"""The post plan: fill the posts as time goes on, undo needless changes of post, and share the results out."""
