"""The colours of pictures and charts."""

COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#999999")
"""The Okabe–Ito palette, which colour-blind readers can tell apart."""
TROUBLE = "#C00000"
MEASURE = "#00704F"
"""What a retrofit adds."""


def tint(colour: str, share: float) -> str:
    """The colour thinned with white."""
    return "#" + "".join(f"{round(255 - share * (255 - part)):02X}" for part in bytes.fromhex(colour[1:]))
