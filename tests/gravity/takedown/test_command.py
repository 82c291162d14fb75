"""genkai takedown: its input errors and all that it writes."""

import csv
from pathlib import Path

import openpyxl
import pytest

import genkai
from genkai.common.output.book import Book
from genkai.report.takedown.workbook import FORCE_WIDTHS, write_forces
from tests.gravity.takedown.plans import box, columns, content, member, region, room

FROZEN = Path(__file__).parents[2] / "frozen" / "format1"
FLOOR = region("F", "floor", 2, box(0, 0, 6000, 4000), specs=["dwelling"])
POST = member("=1+1", "column", 1, (9000, 0), weight=2)
ROCKING = {"id": "K", "type": "rocking_column", "storey": 1, "direction": "X", "column_width_mm": 240}


@pytest.fixture
def path(toml_file):
    return toml_file(content([*room(6000, 4000), POST], [FLOOR]))


def test_json(cli, path):
    data = cli("takedown", path, "--json").json
    assert data["total_kn"] == pytest.approx(24 * 2.3 + 2)
    forces = {row["id"]: row["axial_kn"] for row in data["members"]}
    assert forces == pytest.approx({"S": 3.45, "N": 3.45, "E": 24.15, "W": 24.15, "=1+1": 2})
    assert data["members"][0]["sources"] == [{"id": "F", "kind": "floor", "share": pytest.approx(1.5 / 24)}]


def test_terminal_and_trace(cli, path):
    assert "57.20 kN" in cli("takedown", path).out.splitlines()[0]
    out = cli("takedown", path, "--member", "Ｅ", "--lang", "en").out
    assert "wall E: 24.15 kN" in out
    assert "0.4375" in out
    assert cli("takedown", path, "--member", "Q").status == 2


def test_export(cli, path, tmp_path):
    target = tmp_path / "sill.csv"
    assert cli("takedown", path, "--export", target).status == 0
    header, *rows = csv.reader(target.read_text("utf-8-sig").splitlines())
    assert ",".join(header) == "id,kind,x_mm,y_mm,end_x_mm,end_y_mm,dead_kn,live_kn,seismic_live_kn,snow_kn"
    assert rows[0][:2] == ["S", "wall"]
    assert list(map(float, rows[0][2:])) == pytest.approx([0, 0, 6000, 0, 1.5, 1.95, 0.9, 0])
    assert rows[4] == ["'=1+1", "column", "9000", "0", "", "", "2", "0", "0", "0"]
    target.write_text("mine")
    assert (cli("takedown", path, "--export", target).status, target.read_text()) == (2, "mine")
    assert cli("takedown", path, "--export", target, "--force").status == 0


def test_frames(path):
    result = genkai.take_down(genkai.load_house(path))
    assert result.members_frame()["axial_kn"].sum() == pytest.approx(57.2)
    assert result.sill_frame()["live_kn"].sum() == pytest.approx(31.2)


def test_the_reports_formulas_give_its_stored_values(cli, tmp_path, libreoffice):
    report, bare = tmp_path / "report.xlsx", tmp_path / "bare.xlsx"
    done = cli("takedown", FROZEN / "framing.toml", "--report", report, "--plot", tmp_path, "--lang", "en")
    assert done.status == 0
    assert sorted(one.name for one in tmp_path.glob("*.png")) == ["level_1.png", "level_2.png"]
    formulas = openpyxl.load_workbook(report)
    formulas.save(bare)  # without the stored values
    stored, calculated = (openpyxl.load_workbook(one, data_only=True) for one in (report, libreoffice(bare)))
    cells = [
        (sheet.title, cell.coordinate) for sheet in formulas for row in sheet for cell in row if cell.data_type == "f"
    ]
    assert len(cells) > 100
    for sheet, cell in cells:
        assert calculated[sheet][cell].value == pytest.approx(stored[sheet][cell].value, abs=1e-9)


def test_without_traces_the_forces_are_numbers(path, tmp_path):
    book = Book("", "en")
    write_forces(book.page("forces", FORCE_WIDTHS), genkai.take_down(genkai.load_house(path)), {}, [""] * 4)
    book.save(tmp_path / "short.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "short.xlsx", data_only=True).active
    assert {row[0]: row[8] for row in sheet.values}["E"] == pytest.approx(24.15)


@pytest.mark.parametrize("name", ["framing.toml", "framing.xlsx"])
def test_the_frozen_samples_open_whole(name):
    house = genkai.load_house(FROZEN / name)
    assert house == genkai.load_house(FROZEN / "framing.toml")
    for rows in (house.members, house.regions):
        assert {key for row in rows for key in row.model_fields_set} >= set(rows[0].columns()) - {"memo"}
    assert (len(house.members), len(house.regions)) == (13, 3)
    result = genkai.take_down(house)
    assert result.at_ground.cases == pytest.approx(result.applied.cases)


@pytest.mark.parametrize(
    ("members", "regions", "more", "code"),
    [
        ([], [], {}, "no_framing"),
        ([member("X", "wall", 1, (5, 5), (5, 5))], [], {}, "too_short"),
        ([member("X", "beam", 2, (0, 0), (3.64, 0))], [], {}, "too_short"),
        ([member("X", "beam", 2, (0, 0))], [], {}, "required"),
        ([member("X", "column", 1, (0, 0), (0, 900))], [], {}, "not_for_kind"),
        ([member("X", "column", 3, (0, 0))], [], {}, "no_such_storey"),
        ([member("X", "beam", 4, (0, 0), (0, 900))], [], {}, "no_such_storey"),
        ([member("X", "strut", 1, (0, 0))], [], {}, "roof_storey"),
        ([member("X", "floor_post", 2, (0, 0))], [], {}, "post_storey"),
        ([member("X", "column", 1, (0, 0), zone="a")], [], {}, "unknown_reference"),
        ([member("X", "wall", 1, (0, 0), (0, 900), specs="komai_wall")], [], {}, "height_with_specs"),
        ([member("X", "wall", 1, (0, 0), (0, 900), 1, specs="komai_wall", height_mm=900)], [], {}, "weight_twice"),
        ([member("X", "wall", 1, (0, 0), (0, 900), specs="dwelling", height_mm=900)], [], {}, "not_a_wall_spec"),
        ([POST], [], {"elements": [ROCKING | {"member": "Q"}]}, "unknown_reference"),
        (columns(2, X=(0, 0)), [], {"elements": [ROCKING | {"member": "X"}]}, "not_its_column"),
        ([], [FLOOR | {"outline_mm": [[0, 0], [900, 900], [900, 0], [0, 600]]}], {}, "self_crossing"),
        ([], [FLOOR | {"outline_mm": [[0, 0], [900, 0], [450, 0], [450, 900]]}], {}, "self_crossing"),
        ([], [FLOOR | {"outline_mm": [[0, 0], [900, 0], [0, 0]]}], {}, "corners"),
        ([], [FLOOR | {"outline_mm": box(0, 0, 6, 4)}], {}, "no_area"),
        ([], [region("F", "floor", 2, box(0, 0, 900, 900), unit_weight_n_m2=None)], {}, "no_weight"),
        ([], [FLOOR | {"live_n_m2": 1300}], {}, "both_live"),
        (room(6000, 4000), [FLOOR | {"specs": ["tatamy"]}], {}, "unknown_choice"),
        (room(6000, 4000), [FLOOR | {"thickness_mm": 60}], {}, "thickness_unused"),
        (room(6000, 4000), [region("U", "user", 2, box(0, 0, 900, 900), None)], {}, "unsupported"),
    ],
)
def test_bad_input(toml_file, members, regions, more, code):
    with pytest.raises(genkai.InputError) as caught:
        genkai.take_down(genkai.load_house(toml_file(content(members, regions, **more))))
    assert [problem.code for problem in caught.value.problems] == [code]
    assert caught.value.text("ja") != caught.value.text("en")


def test_an_unsupported_member_is_named_by_its_cell(cli, toml_file, tmp_path):
    book = tmp_path / "house.xlsx"
    cli("convert", toml_file(content([member("G9", "beam", 2, (0, 0), (900, 0), 1)])), book)
    done = cli("takedown", book, "--export", tmp_path / "sill.csv")
    assert done.status == 2
    assert all(part in done.err for part in ("部材", "G9", "(0, 0)-(900, 0)"))
    assert not (tmp_path / "sill.csv").exists()
