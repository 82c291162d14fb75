"""The keys that only a report reads."""

import datetime

import pytest
from openpyxl import load_workbook

from genkai import House, InputError, load_house, save_house
from genkai.common.resources import TEMPLATES_DIR
from tests.buildings import building, column, ring
from tests.houses import box

SIGNER = {"name": "架空 太郎", "licence": "一級", "registration": "012345", "office_registration": "第00789号"}


@pytest.mark.parametrize(
    ("key", "typed", "read"),
    [
        ("survey_date", datetime.date(2026, 12, 1), "2026-12-01"),
        ("survey_date", datetime.datetime(2026, 12, 1, 9, 30), "2026-12-01"),
        ("survey_date", "2026/12/1", "2026-12-01"),
        ("survey_date", "２０２６年１２月１日", "2026-12-01"),
        ("survey_date", 20261201, "2026-12-01"),
        ("survey_date", 46023, "2026-01-01"),  # Excel's day number: 126 years with 31 leap days, and its 1900-02-29
        ("survey_date", "令和8年12月1日", "令和8年12月1日"),
        ("survey_date", "2026/12/1～3", "2026/12/1～3"),
        ("built", 1907, "1907"),
        ("built", 1907.0, "1907"),
        ("built", datetime.datetime(1975, 4, 1), "1975-04"),
        ("built", "明治40年頃", "明治40年頃"),
        ("built", "不明", "不明"),
    ],
)
def test_dates_and_years_as_people_write_them(toml_file, key, typed, read):
    assert getattr(load_house(toml_file(box() | {"overview": {key: typed}})).overview, key) == read
    assert getattr(House(overview={key: read}).overview, key) == read


@pytest.mark.parametrize(("key", "typed"), [("survey_date", "2026/2/30"), ("built", 40), ("built", True)])
def test_what_is_no_date_is_refused(toml_file, key, typed):
    with pytest.raises(InputError, match=f"overview.{key}") as error:
        load_house(toml_file(box() | {"overview": {key: typed}}))
    assert [item.code for item in error.value.problems] == ["not_a_date"]


@pytest.mark.parametrize("lang", ["ja", "en"])
@pytest.mark.parametrize("content", [box(), building(*ring())], ids=["rows", "building"])
def test_the_keys_come_back_from_a_workbook(tmp_path, lang, content):
    photos = [{"file": "写真/01.jpg", "place": "床下", "caption": "=蟻害"}, {"caption": "雨漏り"}]
    house = House(**content, overview={"built": 1907, "use": "住宅"}, signer=SIGNER, photos=photos)
    save_house(house, tmp_path / "h.xlsx", lang=lang)
    again = load_house(tmp_path / "h.xlsx")
    assert (again.overview, again.signer, again.photos) == (house.overview, house.signer, house.photos)
    assert (again.signer.registration, again.signer.licence) == ("012345", "first_class")


@pytest.mark.parametrize("content", [box(), building(*ring())], ids=["rows", "building"])
def test_a_stored_workbook_keeps_its_own_sheets_of_these_names(tmp_path, content):
    save_house(House(**content), path := tmp_path / "h.xlsx")
    book = load_workbook(path)
    del book["写真"]
    for name in ("写真", "建物概要", "写真2"):
        own = book.create_sheet(name)
        own.append(["ファイル", "位置", "説明", "撮影者"])
        own.append(["a.jpg", "床下", "腐朽", "架空"])
    book.save(path)
    house = load_house(path)
    assert house.photos == () and [note.code for note in house.origin.notes] == ["sheet_not_read"] * 3


def test_a_blank_workbook_hides_the_photographs(cli, tmp_path):
    cli("new", tmp_path / "h.xlsx")
    assert load_workbook(tmp_path / "h.xlsx")["写真"].sheet_state == "hidden"


@pytest.fixture
def with_photo(toml_file, tmp_path):
    (tmp_path / "a" / "写真").mkdir(parents=True)
    (photo := tmp_path / "a" / "写真" / "01.jpg").write_bytes(b"any")
    content = building(*ring(), columns=[column("X1-Y1", damage="柱脚に蟻道")], photos=[{"file": "写真\\01.jpg"}])
    return toml_file(content, "a/h.toml"), photo


@pytest.mark.parametrize("command", ["convert", "expand"])
@pytest.mark.parametrize("target", ["a/h.xlsx", "b/c/h.toml"])
def test_photographs_are_found_from_a_copy_in_any_folder(cli, with_photo, tmp_path, command, target):
    source, photo = with_photo
    assert cli(command, source, tmp_path / target).status == 0
    copy = load_house(tmp_path / target)
    assert copy.photos[0].file == ("写真\\01.jpg" if target[0] == "a" else "../../a/写真/01.jpg")
    assert [path.resolve() for path in copy.photo_files] == [photo]


def test_a_retrofitted_house_keeps_its_photographs(cli, tmp_path):
    source = tmp_path / "h.toml"
    source.write_bytes((TEMPLATES_DIR / "machiya.toml").read_bytes() + b'\n[[photos]]\nfile = "01.jpg"\n')
    cli("retrofit", source, "--plans", 1, "--apply", tmp_path / "after" / "h.toml")
    assert load_house(tmp_path / "after" / "h.toml").photos[0].file == "../01.jpg"


def test_photographs_outlive_a_change_of_the_current_folder(with_photo, monkeypatch, tmp_path):
    source, photo = with_photo
    monkeypatch.chdir(source.parent)
    loaded, made = load_house("h.toml"), House(photos=[{"file": "写真/01.jpg"}, {"file": "later.jpg"}])
    save_house(made, tmp_path / "made.toml")
    assert [row.file for row in load_house(tmp_path / "made.toml").photos] == ["a/写真/01.jpg", "later.jpg"]
    monkeypatch.chdir(tmp_path)
    assert loaded.photo_files == [photo]


def test_the_app_saves_to_another_folder_with_its_photographs(with_photo, tmp_path):
    from genkai import load_tables
    from genkai.app.keeping import write_house

    saved = write_house(load_house(with_photo[0]), tmp_path / "b" / "h.xlsx", "ja", load_tables(), lambda _: None)
    assert saved.photos[0].file == "../a/写真/01.jpg"


def test_expand_keeps_what_the_report_took_from_the_plan(cli, with_photo, tmp_path):
    cli("expand", with_photo[0], tmp_path / "rows.toml")
    rows = load_house(tmp_path / "rows.toml")
    assert rows.storeys[0].floor_area_m2 == round(5.46 * 3.64, 2)
    assert (rows.photos[1].place, rows.photos[1].caption) == ("1F/X1-Y1", "柱脚に蟻道")
