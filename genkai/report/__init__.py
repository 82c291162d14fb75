"""A diagnosis for people: terminal, calculation report (構造計算書) and pictures."""
