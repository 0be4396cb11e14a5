"""The commands, as steps: read, solve, verify, write."""
