"""Edits to a building's rows. Each takes a house and gives a changed one, or raises InputError."""
