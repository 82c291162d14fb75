"""Files as users stored them in format 1. They are never edited: a later genkai must open them whole."""

from pathlib import Path

import pytest
import tomli

from genkai import check, load_house, load_tables
from genkai.common.files.writer import toml_text

FROZEN = Path(__file__).parent / "frozen" / "format1"


@pytest.mark.parametrize("name", ["house.toml", "house.xlsx", "house_en.xlsx"])
def test_a_house_opens_whole(name):
    stored = tomli.loads((FROZEN / "house.toml").read_text(encoding="utf-8"))
    assert tomli.loads(toml_text(load_house(FROZEN / name))) == stored


def test_the_users_tables_open_and_are_used():
    result = check(load_house(FROZEN / "house.xlsx"), load_tables(FROZEN / "tables"))
    joint = next(item for item in result.elements if item.element.id == "B")
    assert joint.shear_kn == pytest.approx([0.1, 0.2, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1])
    assert {(value.grade, value.source.ja) for value in joint.design_values} == {("user", "架空の値")}
