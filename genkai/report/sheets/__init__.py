"""The sheets of the calculation report (構造計算書)."""
