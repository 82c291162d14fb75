import csv

import pytest

from genkai import InputError, load_tables
from genkai.common.resources import TABLES_DIR
from genkai.design.specs import table_specs
from genkai.design.specs.diagnosis import DRIFT_COLUMNS
from tests.houses import AT, box, codes, curve_of, diagnose, element, hanging_wall

HEADER = ",".join(DRIFT_COLUMNS)


def all_values(tables):
    return [value for table in tables for row in table for value in row.values()]


@pytest.fixture
def exported(cli, tmp_path):
    assert cli("tables", "--export", tmp_path / "mine").status == 0
    return tmp_path / "mine"


def edit(path, matches, changes):
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(row | changes if matches.items() <= row.items() else row for row in rows)


def test_every_shipped_value_has_a_grade_and_a_cited_source():
    tables = load_tables()
    cited = {row.label for row in tables["sources"]}
    assert {path.stem for path in TABLES_DIR.iterdir()} == set(table_specs())
    assert {value.grade for value in all_values(tables)} == {"published", "secondary", "estimated"}
    assert [value for value in all_values(tables) if value.source not in cited] == []


def test_shipped_tables_open_in_japanese_excel():
    for path in TABLES_DIR.iterdir():
        data = path.read_bytes()
        assert data.startswith(b"\xef\xbb\xbf")
        cells = [cell for row in csv.reader(data.decode("utf-8-sig").splitlines()) for cell in row]
        assert [
            cell
            for cell in cells
            if cell.replace("/", "").replace("-", "").isdigit() and not cell.lstrip("-").isdigit()
        ] == []


def test_exporting_and_reading_back_changes_no_value_and_no_grade(exported):
    assert all_values(load_tables(exported)) == all_values(load_tables())


def test_tables_saved_by_japanese_excel_as_shift_jis(exported):
    for path in exported.iterdir():
        path.write_bytes(path.read_text(encoding="utf-8-sig").encode("cp932", errors="replace"))
    assert [(item.value, item.grade) for item in all_values(load_tables(exported))] == [
        (item.value, item.grade) for item in all_values(load_tables())
    ]


def test_only_a_changed_value_becomes_the_users(exported):
    edit(exported / "tenons.csv", {}, {"R=1/60": "1.1"})
    row = load_tables(exported)["tenons"]["long_tenon"]
    assert [value.grade for value in row.values()[2:6]] == ["estimated", "published", "user", "estimated"]
    assert row.value("R=1/60").source.en == "tenons.csv"


def test_a_whole_row_can_be_claimed_and_exported_again(cli, exported, tmp_path):
    edit(exported / "tenons.csv", {}, {"grade": "user", "source": "=my book"})
    assert not curve_of(element("long_tenon"), exported).unit.is_estimated
    cli("tables", "--tables", exported, "--export", tmp_path / "again")
    assert "'=my book" in (tmp_path / "again" / "tenons.csv").read_text(encoding="utf-8")
    assert all_values(load_tables(tmp_path / "again")) == all_values(load_tables(exported))


def test_a_beam_joint_works_once_its_cells_are_filled(exported):
    joint = element("beam_joint", joint="雇いほぞ車知栓打ち", beam_depth_mm=240, count=4, frame_height_mm=2000)
    row = {"joint": "yatoi_shachisen", "beam_depth_mm": "240"}
    edit(exported / "beam_joints.csv", row, dict.fromkeys(DRIFT_COLUMNS[:-1], "1.5"))
    with pytest.raises(InputError, match=r"R=1/10 .*factor = 0"):
        curve_of(joint, exported)
    edit(exported / "beam_joints.csv", row, {"R=1/10": "1.5"})
    curve = curve_of(joint, exported)
    assert curve.shear_kn == pytest.approx([1.5 * 4 / 2] * 10)
    assert {value.grade for value in curve.design_values} == {"user"}


def test_a_users_own_2p_row_replaces_the_ratio(tmp_path):
    (tmp_path / "walls.csv").write_text(f"id,{HEADER}\nsmall_wall_2p,{','.join(['200'] * 10)}\n")
    curve = curve_of(hanging_wall(length_mm=1820), tmp_path)
    assert curve.unit.working.wall_shear_kn[AT[30]] == pytest.approx(200 * 0.06 * 0.34)
    assert not curve.unit.is_estimated


def test_a_small_file_can_add_and_override_rows(tmp_path):
    (tmp_path / "nuki.csv").write_text(f"thickness_mm,column_width_mm,{HEADER}\n30,150,{','.join(['1'] * 10)}\n")
    (tmp_path / "timber.csv").write_text("id,e_kn_mm2\n杉,6\n", encoding="utf-8")
    assert curve_of(element("nuki", thickness_mm=30, column_width_mm=150), tmp_path).shear_kn[0] == pytest.approx(
        2 / 2.87
    )
    assert [(item.value, item.grade) for item in load_tables(tmp_path)["timber"]["sugi"].values()] == [
        (17.7, "published"),
        (22.2, "published"),
        (6, "user"),
        (0.38, "secondary"),
    ]


@pytest.mark.parametrize(
    ("name", "text", "code"),
    [
        ("wals.csv", "id\nx\n", "unknown_table"),
        ("walls.xlsx", "x", "table_as_workbook"),
        ("readme.md", "x", "no_tables"),
        ("timber.csv", "id,e_kn_mm2\nsugi,7000\n", "out_of_range"),
        ("timber.csv", "id,e_kn_m2\nsugi,7\n", "unknown_heading"),
        ("timber.csv", "id,e_kn_mm2\nsugi,7\nすぎ,8\n", "duplicate"),
        ("timber.csv", "id,e_kn_mm2\nteak,9\n", "required"),
        ("timber.csv", "id,e_kn_mm2\nsugi,\n", "required"),
        ("nuki.csv", "thickness_mm,column_width_mm,unit,R=1/480\n30,150,kN·cm,6\n", "table_unit"),
        ("rules.csv", "id,value\nfriktion,0.3\n", "unknown_choice"),
        ("rules.csv", "id,value,max\nfriction,40,100\n", "out_of_range"),
        ("walls.csv", "id,R=1/60\nmud_wall_2q,90\n", "unknown_choice"),
        ("unit_frames.csv", "id,shears_kn\nmud_panel,1; 2\n", "unequal_lists"),
    ],
)
def test_bad_tables_are_refused(tmp_path, name, text, code):
    (tmp_path / name).write_text(text, encoding="utf-8")
    with pytest.raises(InputError) as raised:
        load_tables(tmp_path)
    assert [item.code for item in raised.value.problems] == [code]


def test_a_diagnosis_says_that_the_users_values_are_in_force(exported):
    assert codes(diagnose(box(), exported)) == []
    edit(exported / "spectrum.csv", {"id": "s0_plateau"}, {"value": "4"})
    assert codes(diagnose(box(), exported)) == ["spectrum_changed", "user_tables"]


def test_export_overwrites_nothing(cli, exported):
    (exported / "walls.csv").unlink()
    (exported / "timber.csv").write_text("mine")
    assert cli("tables", "--export", exported).status == 2
    assert (exported / "timber.csv").read_text() == "mine"
    assert not (exported / "walls.csv").exists()
    assert cli("tables", "--export", exported, "--force").status == 0


@pytest.mark.parametrize(("lang", "words"), [("ja", "設計資料 表3.1"), ("en", "as transcribed in h-ikeda/structex")])
def test_the_listing_cites_its_sources(cli, lang, words):
    assert words in cli("tables", "--lang", lang).out
    assert cli("tables", "--json").json["tables"]["walls"][1]["values"]["R=1/90"]["value"] == 96
