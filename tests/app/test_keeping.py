"""Nothing is lost: not the user's file, and not the work."""

import os
import shutil

import openpyxl
import pytest
from playwright.sync_api import expect

from genkai import House, InputError, check, load_house, load_tables, save_house
from genkai.app.drafts import all_drafts
from genkai.app.workspace import open_draft, open_file, open_unsaved
from genkai.building.editing.rows import set_row, set_settings
from genkai.common.files.writer import toml_text
from genkai.common.resources import TEMPLATES_DIR
from genkai.common.text import margin_text
from tests.buildings import building, ring

TABLES = load_tables()


def renamed(path, name="改"):
    work = open_file(path, TABLES)
    work.apply(set_settings(work.house, "", {"name": name}))
    return work


def losses(work, path=None):
    return [item.key.removeprefix("app.loses_") for item in work.losses(path or work.path)]


@pytest.mark.parametrize("suffix", [".toml", ".xlsx"])
@pytest.mark.parametrize("name", ["townhouse", "machiya", "minka"])
def test_our_own_file_is_saved_in_place_with_every_row(tmp_path, name, suffix):
    house, path = load_house(TEMPLATES_DIR / f"{name}.toml"), tmp_path / f"house{suffix}"
    save_house(house, path, lang="en")
    work = renamed(path)
    assert work.save(path, "ja") is None and not work.is_dirty and all_drafts() == {}
    assert toml_text(load_house(path)) == toml_text(house.model_copy(update={"name": "改"}))
    assert suffix == ".toml" or "General" in openpyxl.load_workbook(path).sheetnames


def test_own_sheets_and_comments_are_named_and_a_copy_is_kept(tmp_path):
    save_house(House(**building(*ring())), path := tmp_path / "house.xlsx")
    book = openpyxl.load_workbook(path)
    book.create_sheet("見積")["A1"] = "=1+1"
    book["階"]["A4"].comment = openpyxl.comments.Comment("実測", "")
    book.save(path)
    old, work = path.read_bytes(), renamed(path)
    assert losses(work) == ["sheets", "comments", "formats"] and "見積" in work.losses(path)[0].text("ja")
    assert work.save(path, "ja").read_bytes() == old
    assert load_house(path).name == "改" and losses(work) == []


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ('memo = "#1 \\" #2"', []),
        ("memo = '''\n# a'''", []),
        ('memo = "a" # b', ["comments"]),
        ("# it's", ["comments"]),
    ],
)
def test_a_comment_is_told_from_a_hash_in_a_string(toml_file, line, expected):
    path = toml_file(building(*ring()))
    path.write_text(f"{line}\n{path.read_text(encoding='utf-8')}", encoding="utf-8")
    assert losses(renamed(path)) == expected


def test_an_outside_change_another_file_and_an_included_table_are_told(toml_file, tmp_path):
    work = renamed(path := toml_file(building(*ring())))
    assert not work.has_changed_outside()
    (tmp_path / "loads.csv").write_text("id,storey,part,weight_kn\npiano,1,floor,3\n")
    toml_file(building(*ring(), loads="loads.csv"))
    assert work.has_changed_outside() and losses(work) == ["changes", "csv"]
    assert losses(open_file(path, TABLES)) == ["changes", "csv"]  # the restored draft still knows what it began from
    assert losses(work, toml_file({}, "other.toml")) == ["other_file"]
    work.reload()
    assert (len(work.house.loads), work.is_dirty) == (1, False)
    work.undo()
    assert work.house.name == "改"


def test_a_save_that_fails_leaves_the_file_and_the_draft(toml_file, monkeypatch):
    work = renamed(path := toml_file(building(*ring())))
    old, replace = path.read_bytes(), os.replace

    def locked(source, target):
        if target == path:
            raise PermissionError
        replace(source, target)

    monkeypatch.setattr(os, "replace", locked)
    with pytest.raises(InputError):
        work.save(path, "ja")
    assert path.read_bytes() == old and work.is_dirty and open_file(path, TABLES).house.name == "改"


def test_a_draft_outlives_its_file_and_cannot_be_undone_into_nothing(toml_file):
    renamed(path := toml_file(building(*ring())))
    path.unlink()
    (draft,) = all_drafts()
    work = open_draft(draft, TABLES)
    work.undo()
    assert (work.house.name, work.path) == ("改", path) and draft.file.exists()


def test_an_underlay_goes_with_the_house_and_replaces_no_other_file(tmp_path):
    work = open_unsaved(House(**building(*ring())), TABLES)
    work.drawings["plan.png"] = b"ours"
    row = {"storey": 1, "file": "plan.png", "points": [0, 0, 1, 0], "at_mm": [0, 0, 910, 0]}
    work.apply(set_row(work.house, "underlays", None, row))
    (tmp_path / "plan.png").write_bytes(b"theirs")
    open_draft(*all_drafts(), TABLES).save(tmp_path / "house.xlsx", "ja")
    again = open_file(tmp_path / "house.xlsx", TABLES)
    assert again.drawing(again.house.underlays[0].file) == b"ours" and again.drawing("plan.png") == b"theirs"
    assert again.drawing(str(tmp_path / "plan.png")) is again.drawing(f"../{tmp_path.name}/plan.png") is None


def test_unsaved_work_survives_a_reload_and_a_killed_server(visit, townhouse):
    user, saved = visit(townhouse), townhouse.read_bytes()
    before = user.margin
    user.pick("tool", "wall")
    user.drag((2955, 0))
    edited = user.margin
    user.visit(user.server.address)
    assert user.margin == edited != before
    user.server.kill()
    expect(user.page.locator(".verdict")).to_be_hidden()

    user = visit(townhouse)
    expect(user.page.locator(".banner")).to_contain_text("復元しました")
    assert user.margin == edited and townhouse.read_bytes() == saved
    user.press("save")
    expect(user.page.locator(".loss")).to_contain_text("コメント")
    user.press("copy_and_save")
    expect(user.page.locator(".header .state")).to_have_text("townhouse.toml")
    assert margin_text(check(load_house(townhouse)).margin) == edited
    assert [path.read_bytes() for path in townhouse.parent.glob("*.backup-*")] == [saved]


def test_a_new_building_is_offered_again_and_only_one_tab_shows_it(visit):
    user = visit()
    user.type("name", "山の家")
    user.press("create")
    user.drag((0, 0), (7280, 0))
    user.server.kill()
    user = visit()
    user.page.locator(".is-draft", has_text="山の家").click()
    expect(user.part("1F/Y1/X4-X5").first).to_be_attached()
    user.page.context.new_page().goto(user.server.address)
    expect(user.page.locator(".notice")).to_be_visible()


def test_a_house_of_rows_opens_is_edited_and_gives_its_report(visit, tmp_path):
    path = shutil.copy(TEMPLATES_DIR / "machiya.toml", tmp_path)
    (tmp_path / "bad.toml").write_text("[site]\nzone_factor = 9")
    user, house = visit("--lang", "en"), load_house(path)
    user.press("open")
    user.page.get_by_text("bad.toml").click()
    expect(user.page.locator(".sheet .error")).to_contain_text("zone_factor")
    user.page.get_by_text("machiya.toml").click()
    assert user.margin == margin_text(check(house).margin)
    user.press("sheets")
    user.pick("sheet", "elements")
    user.page.locator(".q-table tbody tr").first.click()
    user.press("delete")
    expect(user.page.locator("[data-sheet=elements] .count")).to_have_text(str(len(house.elements) - 1))
    expect(user.page.locator(".sheet")).to_have_count(1)
    user.press("close")
    with user.page.expect_download() as download:
        user.press("report")
    download.value.save_as(tmp_path / "report.xlsx")
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "report.xlsx") for row in sheet.values for cell in row]
    assert house.elements[1].id in cells and house.elements[0].id not in cells
    with user.page.expect_download() as download:
        user.press("owner")
    assert download.value.suggested_filename.endswith(".pdf") and download.value.path().read_bytes()[:4] == b"%PDF"
