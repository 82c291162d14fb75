"""The owner's sheet, as a PDF reader finds it."""

import itertools
import math
import re
import shutil

import pypdfium2
import pytest

import genkai
from genkai.common.findings import Finding
from genkai.common.resources import TEMPLATES_DIR
from genkai.common.text import LANGS, catalogue, say
from genkai.report.owner import content, write_sheet
from genkai.report.owner.content import Lean, Proposal, Work
from tests import buildings, houses
from tests.studies.retrofit.problems import plain_house

NASTY = "$\\frac{1}{$ (a)) \\ {x} <b>\n\x1b[31m\u202e 𠮷😀" + "、" * 90 + "W" * 90


def read(path):
    """Each page's text without spaces, once it is known that both are A4 and that no line is cut off or overprinted."""
    texts, document = [], pypdfium2.PdfDocument(path)
    for page in document:
        assert page.get_size() == pytest.approx((595.3, 841.9), abs=0.1)
        items = list(page.get_objects())
        assert pypdfium2.raw.FPDF_PAGEOBJ_IMAGE not in {item.type for item in items}
        boxes = [item.get_bounds() for item in items if item.type == pypdfium2.raw.FPDF_PAGEOBJ_TEXT]
        assert all(x0 > 40 and x1 < 560 and y0 > 25 and y1 < 810 for x0, y0, x1, y1 in boxes)
        for a, b in itertools.combinations(boxes, 2):
            assert min(a[2], b[2]) - max(a[0], b[0]) < 1.5 or min(a[3], b[3]) - max(a[1], b[1]) < 1, (a, b)
        texts.append(re.sub(r"\s", "", page.get_textpage().get_text_range()))
    assert len(texts) == 2
    return texts


def words(key, lang="ja", **values):
    return re.sub(r"\s", "", say(f"owner.{key}", lang, **values))


def sheet(tmp_path, result, lang="ja", proposal=None):
    write_sheet(result, tmp_path / "owner.pdf", lang, proposal)
    return read(tmp_path / "owner.pdf")


@pytest.mark.parametrize("lang", LANGS)
@pytest.mark.parametrize("name", ["townhouse", "farmhouse", "machiya", "minka"])
def test_each_example_gets_its_verdict_and_no_promise(cli, tmp_path, name, lang):
    run = cli("check", TEMPLATES_DIR / f"{name}.toml", "--owner", tmp_path / "a.pdf", "--json", "--lang", lang)
    first, second = read(tmp_path / "a.pdf")
    assert [one for one in ("pass", "review", "fail") if words(f"now_{one}", lang) in first] == [run.json["verdict"]]
    assert words("no_promise", lang) in second and b"/FontFile2" in (tmp_path / "a.pdf").read_bytes()


def test_no_sentence_promises_safety():
    told = {key for key, entry in catalogue("owner").items() if re.search(r"安全|安心|大丈夫|\bsafe", str(entry))}
    assert told == {"no_promise"}


def test_the_lean_is_the_drift_times_the_height(tmp_path):
    result = houses.diagnose(houses.box())
    first, _ = sheet(tmp_path, result)
    great, moderate = (math.ceil(2870 * level.response.drifts[0]) / 10 for level in result.directions["X"].levels[::-1])
    assert f"1階よこ方向{great}cm9.6cm{moderate}cm2.4cm" in first  # 287 / 30 and 287 / 120


def test_rounding_keeps_a_lean_on_its_side_of_the_limit():
    assert Lean(1 / 30, 1 / 30, 2830, False).cm == Lean(0, 1 / 30, 2830, False).limit_cm == 9.4
    assert Lean(1 / 29.999, 1 / 30, 2870, True).cm == pytest.approx(9.7)


def test_a_review_does_not_read_as_a_pass(tmp_path):
    result = houses.diagnose(houses.box(criteria={"safety_drift": "1/15"}))
    first, _ = sheet(tmp_path, result)
    assert result.verdict == "review" and words("now_review") in first and "満たし" not in first
    assert words("topic_wide_limit") + "要確認" in first


def test_a_failure_in_the_wind_alone_is_told(tmp_path):
    site = {"zone_factor": 0.7, "soil_class": 1, "wind_speed_m_s": 46, "terrain": 1}
    result = houses.diagnose(buildings.building(*buildings.ring(), site=site))
    first, _ = sheet(tmp_path, result)
    assert result.margin > 1 and words("now_fail") in first and words("topic_wind") in first


def test_a_house_with_no_response_and_no_positions_gets_no_figure_and_no_plan(tmp_path):
    first, second = sheet(tmp_path, houses.diagnose(houses.house(houses.wall(), weight_kn=900)))
    assert "1階たて方向▲限界超え9.6cm" in first and words("topic_standing") in first and words("no_plan") in second


def test_a_zone_that_leans_further_than_the_house_is_the_one_shown():
    result = genkai.check(genkai.load_house(TEMPLATES_DIR / "minka.toml"))
    for name in "XY":
        drifts = [part.directions[name].safety.response.drifts[0] for part in result.parts]
        assert content.leans(result, name, "safety")[0].drift == max(drifts) > drifts[0]


def test_every_topic_has_words_and_known_codes():
    codes = {code for topic in ("finding", "building", "retrofit") for code in catalogue(topic)}
    assert set(content._TOPIC_OF) <= codes
    assert all(f"topic_{topic}" in catalogue("owner") for topic in content._TOPICS)


@pytest.mark.parametrize("lang", LANGS)
def test_the_fullest_sheet_still_has_two_pages_and_drops_no_concern(tmp_path, lang):
    bays = [bay for storey in (1, 2, 3) for bay in buildings.ring(storey)]
    more = {"name": NASTY, "signer": {"name": NASTY}, "floors": [buildings.floor(2), buildings.floor(3)]}
    result = houses.diagnose(buildings.building(*bays, storeys=3, **more))
    findings = [
        Finding(code, "warning", {"storey": storey, "direction": direction}, answer="seen" if storey == 3 else None)
        for code in (*content._TOPIC_OF, "new_kind")
        for storey in (1, 2, 3)
        for direction in "XY"
    ]
    works = tuple(Work(f"({n})", NASTY, "1階", 1000.0 * n, ("1F/Y1/X1-X2",)) for n in range(1, 61))
    first, second = sheet(tmp_path, result, lang, Proposal(result, works, True, False, tuple(findings), 9, 1e9))
    assert [topic for topic in content._TOPICS if words(f"topic_{topic}", lang) not in first] == []
    assert words("after_fail", lang) in first and "$\\frac{1}{$(a))" in first
    assert "1,830,000" in second and "1,802,000" in second and words("ask", lang) in second  # Σ 1..60, and Σ 8..60


@pytest.mark.parametrize(("cost", "told"), [(250_000, "{:,}円です"), (25, "{:,}（単位は設計者にご確認ください）")])
def test_a_retrofit_tells_its_cost_in_yen_only_where_it_is(cli, toml_file, tmp_path, cost, told):
    path = toml_file(plain_house([20], [100], [{"id": "K", "curve": "10 kN", "count": 9, "cost": cost}]))
    plan = cli("retrofit", path, "--owner", tmp_path / "a.pdf", "--json").json["plans"][0]
    first, second = read(tmp_path / "a.pdf")
    assert told.format(cost * plan["picks"]["K"]) in first and f"{plan['picks']['K']}か所（1階）" in second
    assert words("now_fail") in first and words(f"after_{plan['verdict']}") in first


def test_an_attempt_that_falls_short_is_not_proposed(cli, toml_file, tmp_path):
    path = toml_file(plain_house([10], [100], [{"id": "K", "cost": 250_000}]))
    assert cli("retrofit", path, "--owner", tmp_path / "a.pdf", "--json").json["status"] == "none_exists"
    assert words("after_fail") in read(tmp_path / "a.pdf")[0]


@pytest.mark.parametrize("command", ["check", "retrofit"])
def test_a_wrong_ending_and_a_traced_drawing_are_refused_at_once(cli, toml_file, tmp_path, command):
    (drawing := tmp_path / "plan.pdf").write_bytes(b"the survey")
    traced = {"storey": 1, "file": drawing.name, "points": [0, 0, 100, 0], "at_mm": [0, 0, 5460, 0]}
    path = toml_file(buildings.building(*buildings.ring(), underlays=[traced]))
    for target in (tmp_path / "sheet.xlsx", drawing, path):
        run = cli(command, path, "--owner", target)
        assert (run.status, run.out) == (2, "") and target.name in run.err
    assert drawing.read_bytes() == b"the survey" and len(list(tmp_path.iterdir())) == 2


def test_several_houses_are_refused(cli, toml_file, tmp_path):
    path = toml_file(houses.box())
    run = cli("check", path, shutil.copy(path, tmp_path / "b.toml"), "--owner", tmp_path / "a.pdf")
    assert run.status == 2 and "--owner" in run.err and not (tmp_path / "a.pdf").exists()
