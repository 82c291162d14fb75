"""A building's weight, carried down its columns with no further input."""
