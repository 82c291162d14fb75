"""The retrofit and the other studies, run from the page."""

import re
import time
from pathlib import Path

from playwright.sync_api import expect

import genkai.app
from genkai import House, assess_sensitivity, check, load_house, plan_retrofit
from genkai.app.jobs import Job
from genkai.app.tools import TOOLS
from genkai.common.text import catalogue, margin_text
from genkai.studies.sensitivity.wording import headline
from tests.buildings import bay, building

OPEN = building(
    bay("Y1", "X1 X2 X3 X4"),
    bay("Y3", "X1 X2 X3 X4"),
    bay("X1", "Y1 Y2 Y3", wall="mud"),
    bay("X4", "Y1 Y2 Y3", wall="mud"),
)


def test_a_plan_is_found_shown_applied_and_undone(visit, toml_file):
    user = visit(path := toml_file(OPEN), "--lang", "en")
    page, before = user.page, user.margin
    user.pick("tab", "retrofit")
    user.press("add_wall")
    user.press("ok")
    expect(page.locator(".sheet .error")).to_contain_text("Cost")
    user.type("unit_weight_n_m2", 300)
    user.type("cost_per_m", "100,000")
    user.press("ok")
    expect(page.locator(".sheet")).to_have_count(0)
    user.press("tool_keep")
    expect(page.locator(".hint")).to_contain_text("no retrofit may close")
    user.drag((900, 0))
    user.keys("Control+s")
    best = plan_retrofit(load_house(path)).plans[0]
    assert best.picks and best.cost == 182_000 * len(best.picks) and "panel@1F/Y1/X1-X2" not in best.picks

    user.press("run_retrofit")
    expect(page.locator(".plan.is-on .figure")).to_have_text(f"{best.cost:,.0f} yen")
    expect(page.locator(".verdict")).to_contain_text("not yet applied")
    marked = page.locator(".board g:has(> .measure)").evaluate_all("all => all.map(it => it.dataset.id)")
    assert {f"panel@{name}" for name in marked} == set(best.picks)
    user.press("details")
    expect(page.locator(".gallery img").first).to_be_attached()
    with page.expect_download() as download:
        page.locator(".sheet-foot [data-do=owner]").click()
    assert download.value.path().read_bytes()[:4] == b"%PDF"
    user.press("close")
    user.press("apply")
    expect(page.locator(".ribbon")).to_have_count(0)
    user.keys("Control+s")
    assert user.margin == margin_text(best.margin) == margin_text(check(load_house(path)).margin)
    user.keys("Control+z")
    assert user.margin == before


def test_studies_run_and_do_not_outlive_an_edit(visit, toml_file):
    content = OPEN | {"bays": [row | {"wall": "mud"} for row in OPEN["bays"]]}
    user = visit(toml_file(content), "--lang", "en")
    page = user.page
    user.pick("tab", "studies")
    user.press("run_sensitivity")
    expect(page.locator(".headline")).to_have_text(headline(assess_sensitivity(House(**content)), "en")[0])
    user.press("run_history")
    expect(page.locator("[data-study=history] .headline")).to_be_visible()
    user.press("details")
    expect(page.locator(".reading .table").first).to_contain_text("1/")
    user.press("close")
    user.pick("tool", "erase")
    user.drag((900, 0))
    expect(page.locator(".headline")).to_have_count(0)


def test_a_cancelled_retrofit_ends_with_what_it_has(townhouse):
    def study(tell):
        return plan_retrofit(load_house(townhouse), time_limit_s=3600, progress=tell)

    job = Job("", study)
    job.cancel()
    while job.is_running:
        time.sleep(0.05)
    assert job.result.stopped == "interrupted"


def test_every_word_of_the_app_is_in_the_catalogue():
    source = "".join(path.read_text(encoding="utf-8") for path in Path(genkai.app.__file__).parent.glob("*.py"))
    keys = re.findall(r'(?:(?:screen|editor|self)\.(?:say|tell|button)\(\s*|asked\(.*, )"(\w+)"', source)
    keys += [f"tool_{name}" for name in TOOLS]
    assert len(keys) > 100 and set(keys) - set(catalogue("app")) == set()
