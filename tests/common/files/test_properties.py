"""Seeded properties: a round trip loses nothing, and damage gives a result or an input error."""

import io
import random
import zipfile

import pytest
import tomli
from hypothesis import given
from hypothesis import strategies as st

from genkai import House, load_house, save_house
from genkai.common.errors import InputError
from genkai.common.files.decode import parse_toml
from genkai.common.files.writer import toml_text
from genkai.common.resources import TEMPLATES_DIR
from tests.houses import box, element, hanging_wall

TEXTS = st.one_of(
    st.text(min_size=1, max_size=12), st.sampled_from(["=1+1", "1/30", "_x0041_", "<r>a</r>", "#REF!", "ID", "007"])
)
NAMES = st.text("AW1い①髙-=/' ", min_size=1, max_size=5).map(lambda text: f"{text}x")
SIZES = st.floats(100, 400)


@st.composite
def houses(draw):
    levels = range(1, draw(st.integers(1, 3)) + 1)
    optional = {
        "line": NAMES,
        "position_mm": st.floats(-9e4, 9e4),
        "count": st.integers(0, 9),
        "factor": st.floats(0, 1),
        "memo": TEXTS,
    }
    own = {
        "mud_wall": {"length_mm": SIZES, "thickness_mm": SIZES, "second_coat": st.booleans()},
        "small_wall": dict.fromkeys(("length_mm", "thickness_mm", "wall_height_mm", "column_width_mm"), SIZES),
        "nuki": {"thickness_mm": SIZES, "column_width_mm": SIZES},
        "long_tenon": {"ends": st.integers(1, 2)},
        "beam_joint": {"joint": st.just("kone_hanasen"), "beam_depth_mm": SIZES},
        "rocking_column": {"column_width_mm": SIZES, "axial_kn": SIZES},
        "curve": {"curve": st.just("A")},
    }
    share = draw(st.floats(0, 1))
    zone = st.sampled_from(["p", "q", {"p": share, "q": 1 - share}])
    shared = {"storey": st.sampled_from(levels), "zone": zone}
    rows = [
        st.fixed_dictionaries(
            {"type": st.just(kind), "direction": st.sampled_from("XY"), **shared, **keys}, optional=optional
        )
        for kind, keys in own.items()
    ]
    roof = {
        "part": st.just("roof"),
        "unit_weight_n_m2": SIZES,
        "area_m2": SIZES,
        "slope": st.floats(0, 2),
        "centre_mm": st.tuples(SIZES, SIZES),
    }
    drifts = sorted(draw(st.sets(st.integers(5, 999), min_size=1, max_size=4)), reverse=True)
    drifts = sorted({1 / (n // 10 * 10 + 7) for n in drifts})
    return House(
        name=draw(TEXTS),
        site={"zone_factor": draw(st.floats(0.7, 1)), "gs": [draw(st.floats(1, 3))]},
        criteria={"safety_drift": draw(st.floats(0.01, 0.1)), "justification": draw(TEXTS) + "."},
        storeys=[
            {"level": level, "height_parts_mm": draw(st.lists(st.floats(500, 5000), min_size=1, max_size=3))}
            for level in levels
        ],
        zones=[{"id": "p"}, {"id": "q"}],
        curves=[
            {
                "name": name,
                "drifts": drifts,
                "shears_kn": [draw(SIZES) for _ in drifts],
                "damping": draw(st.floats(0, 0.5)),
            }
            for name in "AB"
        ],
        loads=[
            {"id": f"L{n}", **row}
            for n, row in enumerate(draw(st.lists(st.fixed_dictionaries(shared | roof), max_size=2)))
        ],
        elements=[
            {"id": f"{draw(NAMES)}{n}", **row} for n, row in enumerate(draw(st.lists(st.one_of(rows), max_size=5)))
        ],
        answers=[{"code": "sliding", "element": ["a", "b"], "reason": draw(TEXTS) + "."}],
    )


@given(house=houses(), lang=st.sampled_from(["ja", "en"]))
def test_any_house_survives_workbook_to_toml_to_workbook(tmp_path_factory, house, lang):
    folder, read = tmp_path_factory.mktemp("trip"), house
    for name in ("a.xlsx", "b.toml", "c.xlsx"):
        save_house(read, folder / name, lang=lang)
        read = load_house(folder / name)
    assert toml_text(read) == toml_text(house)


@pytest.mark.parametrize("example", ["machiya", "minka"])
def test_the_examples_survive_it_too(cli, tmp_path, example):
    cli("new", tmp_path / "a.xlsx", "--example", example)
    cli("convert", tmp_path / "a.xlsx", tmp_path / "b.toml")
    assert load_house(tmp_path / "b.toml") == load_house(TEMPLATES_DIR / f"{example}.toml")


SAMPLE = box(
    hanging_wall(axial_kn=5, position_mm=10),
    element("curve", "C", curve="A", position_mm=500),
    element("nuki", "N", thickness_mm=24, column_width_mm=120),
    curves=[{"name": "A", "drifts": ["1/120", "1/10"], "shears_kn": [3, 3]}],
    loads=[
        {"id": "R", "storey": 1, "part": "roof", "spec": "tile", "area_m2": 30, "slope": "4/10", "centre_mm": [1, 2]}
    ],
    zones=[{"id": "z", "heights_mm": [2900]}],
    answers=[{"code": "sliding", "reason": "why"}],
    criteria={"safety_drift": "1/30"},
)


def test_toml_means_the_same_whichever_library_reads_it():
    keys = ["a", "b", "'a'", '"土"', "a.b"]
    values = ["1", "01", "1_0", "-0.5", "1.", "1e999", "9" * 40, "0x1f", "1/30", "true", "2026-02-30", "2026-02-28"]
    values += ['"\\u58c1"', '"\\q"', "'{'", '"""\n壁\\\n  "" """', "[1, [2],]", "[1 2]", "{c = 1}", "{c = 1, c = 2}"]
    dice, read = random.Random(0), 0
    for _ in range(2000):
        forms = dice.choices(["{0} = {1}", "{0}={1} # {1!r}", "[{0}]", "[[{0}]]"], k=3)
        text = "\n".join(form.format(dice.choice(keys), dice.choice(values)) for form in forms)
        try:
            expected = tomli.loads(text)
        except tomli.TOMLDecodeError as error:
            with pytest.raises(InputError) as refused:
                parse_toml(text.encode(), "a.toml")
            assert refused.value.problems[0].where.line == error.lineno
        else:
            assert parse_toml(text.encode(), "a.toml") == expected
            read += 1
    assert 400 < read < 1600


def damage(data, dice):
    data = bytearray(data)
    for _ in range(dice.randint(1, 3)):
        at = dice.randrange(len(data))
        data[at : at + dice.choice([0, 1, 1, 1, 20])] = dice.choice([b"", dice.randbytes(1), b"9", b"-", b"0"])
    return bytes(data)


def assert_ends_well(cli, path, statuses):
    result = cli("check", path, "--json")
    assert (result.status, result.json is None) in ((0, False), (2, True))
    statuses.add(result.status)


@pytest.mark.parametrize("layer", ["toml", "zip", "xml"])
def test_damaged_bytes(cli, tmp_path, layer):
    path = tmp_path / ("a.toml" if layer == "toml" else "a.xlsx")
    save_house(House(**SAMPLE), path)
    whole, dice, statuses = path.read_bytes(), random.Random(0), set()
    for _ in range(60):
        if layer == "xml":
            with zipfile.ZipFile(io.BytesIO(whole)) as old, zipfile.ZipFile(path, "w") as new:
                victim = dice.choice(old.namelist())
                for name in old.namelist():
                    new.writestr(name, damage(old.read(name), dice) if name == victim else old.read(name))
        else:
            path.write_bytes(damage(whole, dice))
        assert_ends_well(cli, path, statuses)
    assert 2 in statuses


def test_any_value_in_any_place(cli, toml_file):
    odd = [0, -1, 1e-300, 1e300, True, "", "x", [], [[]], [0], {}, {"a": []}, "1/0", "\x00"]
    dice, statuses = random.Random(0), set()
    for _ in range(250):
        content = tomli.loads(toml_text(House(**SAMPLE)))
        rows = [content, *(value for value in content.values() if isinstance(value, dict))]
        rows += [row for value in content.values() if isinstance(value, list) for row in value]
        for row in dice.sample(rows, dice.randint(1, 2)):
            row[dice.choice(list(row))] = dice.choice(odd)
        assert_ends_well(cli, toml_file(content), statuses)
    assert statuses == {0, 2}
