import re

import pytest

import genkai
from genkai.building.run import derive
from genkai.common.names import shown_name
from genkai.common.resources import TEMPLATES_DIR
from genkai.design.tables import load_tables


@pytest.mark.parametrize(
    ("id", "ja", "en"),
    [
        ("1F/Y1/X1-X2/hanging", "1F/Y1/X1-X2 垂れ壁", "1F/Y1/X1-X2 hanging wall"),
        ("1F/Y1+455/X1-X2/waist/mud", "1F/Y1+455/X1-X2 腰壁 壁土", "1F/Y1+455/X1-X2 waist wall mud"),
        ("1F/roof/X1-Y1~X3-Y2/inside", "1F 屋根 X1-Y1~X3-Y2 小屋組・天井", "1F roof X1-Y1~X3-Y2 framing and ceiling"),
        ("matched-12", "模擬地震動 12", "Matched wave 12"),
        ("2F/ろ-三/tenon-Y", "2F/ろ-三 長ほぞ（Y方向）", "2F/ろ-三 long tenon in Y"),
        ("2F/floor/X1-Y1~X3-Y2/tatami'", "2F 床 X1-Y1~X3-Y2 畳敷き床'", "2F floor X1-Y1~X3-Y2 tatami floor'"),
        ("1F/roof/X1-Y1~X3-Y2/inside/framing", "1F 屋根 X1-Y1~X3-Y2 小屋組", "1F roof X1-Y1~X3-Y2 framing"),
        (
            "1F/roof/X1-Y1~X3-Y2/gable-X1-455/my_boards",
            "1F 屋根 X1-Y1~X3-Y2 妻壁（X1-455通り） my_boards",
            "1F roof X1-Y1~X3-Y2 gable on X1-455 my_boards",
        ),
    ],
)
def test_a_derived_id_reads_as_the_drawing_does(id, ja, en):
    assert (shown_name(id, "ja"), shown_name(id, "en")) == (ja, en)


@pytest.mark.parametrize("id", ["1F/Y1/X1-X2", "1F/X2-Y1", "W1", "wall", "south/wall", "1F/wall", "1F/roof/north", ""])
def test_a_place_and_a_typed_id_stay(id):
    assert shown_name(id, "ja") == id


def test_no_english_is_left_in_an_example_and_no_two_names_meet():
    rows = derive(genkai.load_house(TEMPLATES_DIR / "townhouse.toml"), load_tables())
    for ids in ({item.id for item in rows.elements}, {load.id for loads in rows.loads.values() for load in loads}):
        names = {shown_name(id, "ja") for id in ids}
        assert len(names) == len(ids) > 50 and not [name for name in names if re.search("[a-z]{2}", name)]
