"""Tools that feed a house or are fed by it, and need no diagnosis."""
