"""Studies on top of the diagnosis. None imports another."""
