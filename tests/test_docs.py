"""What is generated from the schema is current, and the docs' links and examples hold."""

import re
from pathlib import Path

import openpyxl
import pytest

from genkai import check, load_house
from tools.generate import INTRODUCTION, reference_page

ROOT = Path(__file__).parent.parent
PAGES = sorted([*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md")])


def test_the_reference_page_is_current():
    assert (ROOT / "docs" / "house-file.md").read_text(encoding="utf-8") == reference_page()


def test_the_shipped_blank_is_current(cli, tmp_path):
    cli("new", tmp_path / "house.xlsx")
    shipped, fresh = (openpyxl.load_workbook(folder / "house.xlsx") for folder in (ROOT / "templates", tmp_path))
    assert {sheet.title: list(sheet.values) for sheet in shipped} == {
        sheet.title: list(sheet.values) for sheet in fresh
    }


def test_the_reference_pages_example_is_a_house(tmp_path):
    (tmp_path / "hut.toml").write_text(INTRODUCTION.split("```toml")[1].split("```")[0], encoding="utf-8")
    assert check(load_house(tmp_path / "hut.toml")).directions["X"].safety.verdict == "pass"


def test_the_buildings_example_passes(tmp_path):
    text = (ROOT / "docs" / "building.md").read_text(encoding="utf-8")
    (tmp_path / "hut.toml").write_text(text.split("```toml")[1].split("```")[0], encoding="utf-8")
    assert check(load_house(tmp_path / "hut.toml")).verdict == "pass"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_work_in_windows_powershell_5(page):
    assert re.findall(r".*&&.*", page.read_text(encoding="utf-8")) == []


def test_ci_runs_the_readmes_test_command():
    command = (ROOT / ".ci" / "run").read_text(encoding="utf-8").splitlines()[-1]
    assert "pytest" in command
    assert command in (ROOT / "README.md").read_text(encoding="utf-8").splitlines()
