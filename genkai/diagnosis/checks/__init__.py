"""The checks beside the drift: what the summed curve hides."""
