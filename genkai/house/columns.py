"""Columns that several tables of the house share."""

from genkai.common.files.kinds import NAME, Choice, Number, levels
from genkai.common.files.lists import Shares
from genkai.common.files.schema import Column
from genkai.common.files.sizes import Signed, thickness

MAX_STOREYS = 3
HEIGHT = Signed("mm", 500, 10_000, "h|高さ")
STOREY_WEIGHT = Number("kN", 1, 10_000, amount=True)
LEVEL = levels(MAX_STOREYS)
BASES = Choice(
    {"sill": ("土台", "土台形式", "土台建て"), "stone": ("石場建て", "石場建", "石場立て", "石場建て形式", "stones")}
)
DECAYS = Choice(
    {
        "none": ("健全", "なし", "無", "sound"),
        "partial": ("部分的な劣化", "部分的", "一部"),
        "severe": ("著しい劣化", "著しい"),
    }
)
"""In order of gravity."""

DECAY = Column(
    DECAYS,
    "劣化",
    "Decay",
    "ドライバーが刺されば「部分的」、簡単に深く刺さるか断面全体に及べば「著しい」",
    "Partial where a screwdriver goes in; severe where it goes in deep with ease, or the whole section is affected",
)
ID = Column(NAME, "ID", "ID", "重複しない記号（例: W1）", "A name of its own, such as W1", aliases=("符号", "記号"))
ZONE = Column(
    Shares(),
    "ゾーン",
    "Zone",
    "ゾーンのID。境界上で分担するときは「A: 0.5; B: 0.5」（合計 1）",
    "The zone's id, or on a boundary shares that add up to 1, as A: 0.5; B: 0.5",
)
LAYER_THICKNESS = Column(
    thickness(10, 2000),
    "厚さ",
    "Thickness",
    "壁土・茅の厚さ、屋上緑化の土の厚さ",
    "Of mud or thatch, or the depth of a roof garden's soil",
    aliases=("厚", "壁厚"),
)
