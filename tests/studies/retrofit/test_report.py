"""The retrofit's report, as a reviewer reads it."""

import re

import openpyxl
import pypdfium2
import pytest

import genkai
from genkai.common.resources import TEMPLATES_DIR
from genkai.common.text import catalogue
from genkai.studies.retrofit.workbook import write_report
from tests.studies.retrofit.problems import plain_house


@pytest.fixture(scope="module")
def machiya():
    return genkai.plan_retrofit(genkai.load_house(TEMPLATES_DIR / "machiya.toml"), time_limit_s=120)


def texts(sheet):
    return [cell for row in sheet.values for cell in row if isinstance(cell, str)]


def written(result, tmp_path, number=1):
    write_report(result, tmp_path / "plan.xlsx", "ja", number)
    return openpyxl.load_workbook(tmp_path / "plan.xlsx", data_only=True)


def test_the_first_page_is_of_the_chosen_plan_and_hides_nothing(machiya, tmp_path):
    number, plan = next((at, one) for at, one in enumerate(machiya.offered, 1) if one.diagnosis.verdict == "review")
    first = texts(written(machiya, tmp_path, number).worksheets[0])
    assert {"不適合", "要検討", f"{plan.cost:,.0f} 円", "二次資料\n補強後", "調整係数 p への依存"} <= set(first)
    assert "適合" not in first and f"{machiya.plans[0].cost:,.0f} 円" not in first
    warning = next(item for item in plan.findings if item.is_open)
    assert any(warning.statement("ja") in text for text in first)


def test_it_has_the_usual_parts_and_no_word_of_the_program(machiya, tmp_path):
    book = written(machiya, tmp_path)
    linked = {cell.value: cell.hyperlink.location for cell in book.worksheets[1]["A"] if cell.hyperlink}
    assert {"建物概要", "作成者", "補強前後の伏図（1階）", "補強前後の伏図（2階）", "参考文献"} <= set(linked)
    for title, location in linked.items():
        sheet, cell = location.split("!")
        assert book[sheet.strip("'")][cell].value == title
    everything = "\n".join(text for sheet in book for text in texts(sheet))
    assert re.findall(r"--[a-z]|\[\[|genkai [a-z]|[a-z]+_[a-z]+|応答なし", everything) == []


def test_no_note_on_the_search_names_an_option():
    keys = ("pass_proved", "pass_found", "pass_barred", "time_limit", "interrupted", "none_cheaper", "confirmed")
    assert [key for key in keys if re.search("--|genkai|codes", str(catalogue("retrofit")[key]))] == []


def test_no_page_is_nearly_blank(machiya, tmp_path, libreoffice):
    written(machiya, tmp_path)
    for page in pypdfium2.PdfDocument(libreoffice(tmp_path / "plan.xlsx", "pdf")):
        feet = [foot for item in page.get_objects() if 45 < (foot := item.get_bounds()[1]) < 785]
        assert min(feet) < 550  # a third of the way down


@pytest.mark.parametrize(("cost", "is_yen"), [(250_000, True), ("25万円", True), (25, False), (250, False)])
def test_costs_carry_yen_unless_they_may_be_in_another_unit(cli, toml_file, tmp_path, cost, is_yen):
    path = toml_file(plain_house([20], [100], [{"id": "K", "curve": "10 kN", "count": 9, "cost": cost}]))
    lines = cli("retrofit", path, "--report", tmp_path / "plan.xlsx").out.splitlines()
    assert [line.rstrip().endswith("円") for line in lines if line.startswith("合計")] == [is_yen]
    assert any("genkai check FILE --report" in line for line in lines)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    total = next(cell for cell in book.worksheets[2]["G"] if str(cell.value).startswith("=SUM("))
    assert ("円" in total.number_format) == is_yen
    assert any("単位の指定はなく" in text for text in texts(book.worksheets[0])) != is_yen
