"""From racking, joint and withdrawal tests to design values, and to a curve that a house can use."""
