"""Several houses side by side."""
