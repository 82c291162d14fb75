"""Roof-garden loads (屋上緑化荷重): area limits, and the statistics of a survey."""
