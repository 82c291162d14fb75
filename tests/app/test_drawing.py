"""Drawing a house in Chromium."""

import pytest
from playwright.sync_api import expect

from genkai import check, load_house
from genkai.common.text import margin_text
from tests.buildings import bay, building, column, floor

X1, X2, X3, X4 = Y1, Y2, Y3, Y4 = 0, 1820, 3640, 5460
_ROOF = {"ridge": "X", "specs": ["tile", "purlins_2m"]}
WORKED = building(
    bay("Y1", "X1 X2", wall="mud"),
    bay("Y1", "X2 X3 X4", hanging_mm=900),
    bay("Y3", "X1 X3", wall="mud"),
    bay("Y3", "X3 X4", hanging_mm=900),
    bay("Y4", "X1 X2", wall="mud"),
    bay("Y4", "X2 X3", hanging_mm=600, waist_mm=800),
    bay("Y4", "X3 X4", wall="mud"),
    bay("X1", "Y1 Y2 Y3 Y4", wall="mud"),
    bay("X2", "Y1 Y2 Y3", rails=3),
    bay("X4", "Y1 Y2 Y3 Y4", wall="mud"),
    bay("Y1", "X1 X2", 2, wall="mud"),
    bay("Y1", "X2 X3 X4", 2, hanging_mm=500, waist_mm=700),
    bay("Y3", "X1 X2 X3", 2, wall="mud"),
    bay("Y3", "X3 X4", 2, hanging_mm=500, transom=True),
    bay("X1", "Y1 Y2 Y3", 2, wall="mud"),
    bay("X4", "Y1 Y2 Y3", 2, wall="mud"),
    usual={"y_mm": [Y1, Y2, Y3, Y4], "tenon": "along"},
    site={"zone_factor": 1.0, "soil_class": 2},
    columns=[column("X3-Y1 X4-Y1", width_mm=150)],
    floors=[floor(specs=["tatami", "floor_beams_4m", "dwelling"])],
    roofs=[
        {"storey": 2, "corners": ["X1-Y1", "X4-Y3"], "shape": "gable", "slope": "4/10", "eaves_mm": 750}
        | {"framing_n_m2": 250, "ceiling": "ceiling_saobuchi", **_ROOF},
        {"storey": 1, "corners": ["X1-Y3", "X4-Y4"], "shape": "shed", "slope": "3/10", "eaves_mm": 600}
        | {"framing_n_m2": 150, **_ROOF},
    ],
) | {"storeys": [{"level": 1, "height_mm": 2900}, {"level": 2, "height_mm": 2500}]}


def figures(result):
    """Every number of ``check --json`` by its path, and every finding."""

    def walk(path, item):
        if isinstance(item, dict | list):
            for key, inner in item.items() if isinstance(item, dict) else enumerate(item):
                yield from walk((*path, key), inner)
        else:
            yield path, item

    findings = sorted((item["code"], item["subject"] or "") for item in result["findings"])
    return dict(walk((), result | {"name": "", "findings": findings and str(findings)}))


def draw_worked_example(user):
    user.type("width_mm", "3間")
    user.type("depth_mm", "6P")
    user.choose("tenon", "長ほぞ（柱間に沿う）")
    user.choose("soil_class", "第2種")
    user.press("create")
    user.sees("unfinished")
    expect(user.page.locator(".need")).to_contain_text(["1階に壁や柱を描いて", "2階に壁や柱を描いて"])

    user.drag((X1, Y1), (X4, Y4))
    user.drag((X1, Y3), (X3, Y3))
    user.pick("tool", "hanging")
    user.type("hanging_mm", 900)
    user.drag((X2, Y1), (X4, Y1))
    user.drag((4500, Y3))
    user.pick("tool", "window")
    user.drag((2700, Y4))
    user.pick("tool", "rails")
    user.type("rail_mm", 24)
    user.drag((X2, Y1), (X2, Y3))
    user.pick("tool", "select")
    user.drag((X3, Y1))
    user.drag((X4, Y1), key="Shift")
    user.type("width_mm", 150)
    user.pick("tool", "lean_to")
    user.drag((X1, Y3), (X4, Y4))
    user.type("framing_n_m2", 150)
    user.sees("unfinished")

    user.pick("storey", 2)
    user.pick("tool", "wall")
    user.drag((X1, Y1), (X4, Y3))
    user.pick("tool", "window")
    user.type("hanging_mm", 500)
    user.type("waist_mm", 700)
    user.drag((X2, Y1), (X4, Y1))
    user.pick("tool", "hanging")
    user.type("hanging_mm", 500)
    user.field("transom").locator(".q-checkbox").click()
    user.drag((4500, Y3))
    user.press("fit_to_bays")
    user.pick("tool", "select")
    user.page.locator('[data-part="2F/roof/X1-Y1~X4-Y3"]').click()
    user.type("framing_n_m2", 250)
    user.choose("ceiling", "さお縁天井")


def test_a_house_drawn_from_nothing_is_the_one_that_was_typed(visit, cli, toml_file, tmp_path):
    user, typed = visit(), check(load_house(toml_file(WORKED)))
    draw_worked_example(user)
    user.save_as("drawn.xlsx")
    user.sees(typed.verdict)
    assert user.margin == margin_text(typed.margin)
    drawn = cli("check", tmp_path / "drawn.xlsx", "--json").json
    assert figures(drawn) == pytest.approx(figures(typed.to_dict()))


def test_selecting_editing_deleting_and_undoing(visit, townhouse):
    user = visit(townhouse, "--lang", "en")
    page, before = user.page, user.margin
    user.drag((1500, -300), (6200, 300))  # round two bays of the street front
    expect(page.locator("[data-form=bays]")).to_contain_text("× 2")
    user.choose("wall", "mud", "bays")
    expect(user.field("hanging_mm").locator("input")).to_have_value("")
    assert float(walled := user.margin) > float(before)

    user.type("mud_mm", "thick", "bays")
    expect(page.locator("[data-form=bays] .error")).to_contain_text("Not applied yet")
    user.drag((3000, 0))
    user.keys("Delete")
    expect(user.part("1F/Y1/X2-X3")).to_have_count(0)
    user.keys("Control+z")
    assert user.margin == walled
    user.keys("Control+z")
    assert user.margin == before
    user.keys("Control+y")
    assert user.margin == walled

    page.keyboard.press("f")
    home, mouse = user.pixel((0, 0)), page.mouse
    mouse.move(*home)
    mouse.wheel(0, -400)
    mouse.down(button="right")
    mouse.move(home[0] + 50, home[1] - 30)
    mouse.up(button="right")
    assert user.pixel((0, 0)) == pytest.approx([home[0] + 50, home[1] - 30], abs=2)
    page.keyboard.press("f")
    assert user.pixel((0, 0)) == pytest.approx(home, abs=2)

    user.pick("line", "Y1")
    expect(page.locator(".middle .tab.is-on")).to_contain_text("Elevation of line Y1")
    expect(user.part("2F/Y1/X1-X2").first).to_be_attached()
    user.keys("Escape")
    user.keys("g")
    user.drag((1970, 5000), (1477, 5000))
    user.drag((4925, 5000))
    user.type("name", "又", "line")
    expect(page.locator(".board")).to_contain_text("又")
    user.press("storey_menu")
    page.get_by_text("Add storey 3").click()
    expect(user.part("3F/Y1/X1-X2").first).to_be_attached()
    user.keys("Control+s")
    user.press("copy_and_save")
    expect(page.locator(".header .state")).to_have_text("townhouse.toml")
    saved = load_house(townhouse)
    assert saved.building.x_mm == (0, 1477.5, 3940, 4925, 5910)
    assert saved.building.x_names[3] == "又" and len(saved.storeys) == 3
    assert user.margin == margin_text(check(saved).margin)


def test_a_finding_shows_its_place_and_takes_an_answer(visit, toml_file):
    path = toml_file(
        WORKED | {"columns": [column("X4-Y2", 2, decay="severe"), {"storey": 1, "line": "X1", "width_mm": 135}]}
    )
    user = visit(path)
    user.drag((X1, Y2))
    expect(user.field("width_mm").locator("input")).to_have_value("135")  # from its line's row
    finding = user.page.locator("[data-code=column_decayed]")
    finding.locator(".words").first.click()
    expect(user.page.locator('[data-storey="2"].is-on')).to_be_visible()
    expect(user.page.locator(".inspector .caption")).to_have_text("2F/X4-Y2")
    finding.locator("[data-do=answer]").click()
    user.field("reason").locator("input").fill("根継ぎする")
    user.press("ok")
    expect(finding).to_contain_text("回答済み")
    user.press("save")
    expect(user.page.locator(".header .state")).to_have_text(path.name)
    assert [item.answer for item in check(load_house(path)).findings if item.code == "column_decayed"] == ["根継ぎする"]


def test_a_house_that_loses_what_it_needs_loses_its_verdict(visit, townhouse):
    user = visit(townhouse, "--lang", "en")
    user.press("sheets")
    user.pick("sheet", "site")
    user.type("zone_factor", "")
    user.press("close")
    user.sees("unfinished")
    expect(user.page.locator(".direction, .finding, .board .rigidity")).to_have_count(0)
    expect(user.page.locator("[data-do=report]")).to_be_disabled()
    user.page.locator(".need", has_text="Zone factor").click()
    user.type("zone_factor", "1")
    user.sees("fail")


def test_users_text_stays_text(visit, toml_file):
    words = "<img src=x onerror=window.hit=1>{{7*7}}${x}`\"'"
    names = {"x_names": ["<i>a", "&lt;", "X3", "X4"], "y_names": ["Y1", "Y2", "Y3"]}
    bays = [bay("Y1", "<i>a X4", wall="mud", memo=words), bay("X4", "Y1 Y3", wall="mud"), bay("<i>a", "Y1 Y3")]
    measures = [{"id": words, "column_mm": 150, "cost": 1}]
    roof = WORKED["roofs"][1] | {"corners": ["<i>a-Y1", "X4-Y3"]}
    user = visit(toml_file(building(*bays, usual=names, name=words, measures=measures, roofs=[roof])))
    page = user.page
    expect(page.locator(".header .name")).to_contain_text(words)
    expect(page.locator(".board")).to_contain_text("<i>a")
    user.press("details")
    expect(page.locator(".reading")).to_contain_text(words)
    user.press("close")
    user.pick("line", "<i>a")
    user.pick("tab", "retrofit")
    expect(page.locator(".right .entry")).to_contain_text(words)
    user.press("sheets")
    user.pick("sheet", "bays")
    expect(page.locator(".q-table")).to_contain_text(words)
    assert page.evaluate("[window.hit, document.querySelectorAll('img[src=x], i:not(.q-icon)').length]") == [None, 0]
