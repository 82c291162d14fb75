"""The report as a reviewer reads it."""

import re
import shutil
import subprocess
import zipfile

import pypdfium2
import pytest
from openpyxl import load_workbook

from genkai.common.text import LANGS, drift_text
from genkai.house.elements import ELEMENT_TYPES
from genkai.report.kinds import Kinds, mark_of
from tests.buildings import bay, building, floor, ring
from tests.houses import box, diagnose, hanging_wall, wall
from tests.report.made_up import example, zones
from tests.report.test_workbook import read, row, words


@pytest.fixture(scope="module")
def townhouse(tmp_path_factory):
    path = tmp_path_factory.mktemp("townhouse") / "report.xlsx"
    return path, read(example("townhouse"), path, "ja")


@pytest.fixture(scope="module")
def printed(townhouse):
    """Its pages, as LibreOffice prints them."""
    if (program := shutil.which("soffice")) is None:
        pytest.skip("LibreOffice (soffice) is not installed")
    path = townhouse[0]
    command = [program, f"-env:UserInstallation={(path.parent / 'profile').as_uri()}", "--headless", "--convert-to"]
    subprocess.run([*command, "pdf", "--outdir", path.parent, path], check=True, capture_output=True, timeout=600)
    return list(pypdfium2.PdfDocument(path.with_suffix(".pdf")))


def test_the_townhouse_takes_35_pages_at_most_and_none_is_nearly_blank(printed):
    assert len(printed) <= 35
    for number, page in enumerate(printed, start=1):
        inked = (page.render(scale=0.5, grayscale=True).to_numpy() < 250).any(axis=1).ravel()
        body = inked[len(inked) // 14 : -len(inked) // 14].nonzero()[0]  # without its header and footer
        assert body[-1] - body[0] > 0.25 * len(inked), number


def test_the_contents_give_the_printed_pages(townhouse, printed):
    texts = [re.sub(r"\s", "", page.get_textpage().get_text_range()) for page in printed]
    lines = [cells for cells in townhouse[1]["目次・建物概要"] if len(cells) == 2 and isinstance(cells[1], int)]
    assert len(lines) > 20 and lines[-1] == ["参考文献", len(printed)]
    footers = [text for number, text in enumerate(texts, start=1) if f"{number}/{len(printed)}" in text]
    assert len(footers) == len(printed)
    for title, number in lines[1:]:  # without a Japanese font, only the section's number is sure to print as text
        assert not title[0].isdigit() or title.split()[0] in texts[number - 1], title


def test_a_reviewer_meets_no_key_command_or_coinage(townhouse):
    text = "\n".join([*townhouse[1], *map(words, townhouse[1].values())])
    assert re.findall(r"\b[a-z]+_[a-z_]+\b|genkai [a-z]+|--[a-z]+|/(?:hanging|waist|wall|tenon|roof)", text) == []
    assert re.findall("応答なし|任意曲線|6 ?層|ソルバー", text) == []


def test_every_element_is_listed_by_its_name_on_the_drawing(townhouse):
    result, rows = example("townhouse"), townhouse[1]["5a 耐震要素"]
    places = {cells[0]: cells[-1].split("、") for cells in rows if len(cells) == 12}
    kinds = Kinds(result, "ja")
    for item in result.elements:
        assert item.element.id.rpartition("/")[0] in places[kinds[None, item.element.id].mark]
    counted = sum(cells[4] for cells in townhouse[1]["5c 要素の配置"] if len(cells) == 17 and cells[0] != "通り")
    assert counted == sum(item.element.count for item in result.elements)


def test_a_building_has_its_drawings_and_a_house_of_rows_none(townhouse, tmp_path):
    pictures = [name for name in zipfile.ZipFile(townhouse[0]).namelist() if name.endswith(".png")]
    assert len(pictures) == 2 + 2 + 2  # plans, sheets of elevations, tributary areas
    assert "Drawings" not in read(diagnose(box()), tmp_path / "r.xlsx")


def test_a_drift_reads_the_same_on_every_sheet(townhouse):
    drift = example("townhouse").directions["Y"].safety.response.drifts[0]
    book = load_workbook(townhouse[0], data_only=True, read_only=True)
    shown = {
        (sheet.title, f"1/{cell.value:g}")
        for sheet in book
        for cells in sheet.iter_rows()
        for cell in cells
        if isinstance(cell.value, float) and '"1/"' in cell.number_format and abs(cell.value - 1 / drift) < 0.1
    }
    assert {text for _, text in shown} == {drift_text(drift)} and len(shown) >= 4


def test_alike_elements_are_worked_once(tmp_path):
    alike = [hanging_wall(name, direction, position_mm=0) for name, direction in zip("ABC", "XXY", strict=True)]
    result = diagnose(box(*alike, hanging_wall("D", position_mm=0, thickness_mm=70)))
    rows = read(result, tmp_path / "r.xlsx")["5b Small walls"]
    assert [cells[0] for cells in rows if cells and str(cells[0]).startswith("Small")] == [
        "Small1　A, B, C",
        "Small2　D",
    ]


def test_a_kind_has_one_curve_in_every_zone():
    for result in (diagnose(zones()), example("minka"), example("farmhouse")):
        kinds = Kinds(result, "en")
        for zone, item in ((part.zone, item) for part in result.parts for item in part.elements):
            first = kinds[zone, item.element.id].first
            assert item.shear_kn == pytest.approx(first.unit.shear_kn * item.multiplier)
            assert item.frame_height_mm == first.frame_height_mm


@pytest.mark.parametrize("lang", LANGS)
def test_no_mark_begins_with_another(lang):
    marks = [mark_of(name, lang).casefold() for name in ELEMENT_TYPES]
    assert not [(one, other) for one in marks for other in marks if one is not other and one.startswith(other)]


def test_an_area_is_what_its_arithmetic_gives(tmp_path):
    content = building(*ring(), *ring(2), storeys=2, floors=[floor(2, "X1-Y1 X4-Y1 X4-Y2 X3-Y2 X2-Y3 X1-Y3")])
    for result in (diagnose(content), example("townhouse"), example("farmhouse")):
        for load in (item.load for item in result.weights.items):
            worked = eval(load.memo.replace("×", "*").replace("−", "-"), {"__builtins__": {}})
            assert worked == pytest.approx(load.area_m2 or load.weight_kn, rel=1e-5)


def test_alike_loads_share_a_row(tmp_path):
    rows = read(diagnose(building(*ring())), tmp_path / "r.xlsx")["3 Loads"]
    frames = row(rows, 1, "wall", "wall frame")
    assert frames[:3] == ["Y1/X1~X4, Y3/X1~X4, X1/Y1~Y3, X4/Y1~Y3", "1.82 × 3", 10]
    assert frames[6] == pytest.approx(10 * 1.82 * 3 * 0.150)


def test_the_first_page_owns_up_to_members_without_values(tmp_path):
    content = building(*ring(), bay("Y2", "X1 X2 X3", lintel="小根ほぞ込み栓打ち", lintel_mm=300))
    (told,) = row(read(diagnose(content), tmp_path / "r.xlsx")["1 Summary"], "Members counted as zero")
    assert told.endswith(": 2 (1F/Y2/X1-X2, 1F/Y2/X2-X3)")
    assert row(read(diagnose(box()), tmp_path / "r.xlsx")["1 Summary"], "Members counted as zero") == ["none"]


def test_the_first_page_says_whether_the_pass_needs_p(tmp_path):
    def told(content):
        return row(read(diagnose(content), tmp_path / "r.xlsx")["1 Summary"], "Need for the factor p")[0]

    for count in range(1, 8):  # the least that passes has less to spare than p's 0.8 gives
        if diagnose(box(count=count)).margin >= 1:
            break
    assert 1 <= diagnose(box(count=count)).margin < 1 / 0.8
    assert told(box(count=count)).startswith("These pass only with p")
    assert told(box(count=8)) == "What passes also passes with p = 1."
    assert told(box(analysis={"use_pq": False})) == "The factors p and q are not used."


def test_the_first_page_lists_what_could_not_be_judged(townhouse, tmp_path):
    assert "偏心率（判定不能）" in row(townhouse[1]["1 概要"], "判定できなかった検討")[0]
    rows = read(diagnose(box(wall("unplaced"))), tmp_path / "r.xlsx")["1 Summary"]
    assert row(rows, "Checks not judged") == ["Eccentricity (not checked)"]
