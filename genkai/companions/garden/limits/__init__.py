"""How much of a roof may be planted."""
