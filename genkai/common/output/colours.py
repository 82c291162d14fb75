"""The colours of pictures and charts."""

COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#999999")
"""The Okabe–Ito palette, which colour-blind readers can tell apart."""
TROUBLE = "#C00000"
