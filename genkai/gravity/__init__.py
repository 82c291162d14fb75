"""Weights, heights and axial forces, worked out once."""
