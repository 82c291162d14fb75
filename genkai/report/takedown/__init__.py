"""A take-down for people."""
