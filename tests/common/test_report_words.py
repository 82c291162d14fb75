"""A report is read by a reviewer, who has the drawings and has never run the program."""

import re
import string

import openpyxl
import pytest

from genkai.common.errors import Location
from genkai.common.findings import Finding, finding_title, tell_once
from genkai.common.resources import TEMPLATES_DIR
from genkai.common.text import LANGS, catalogue
from tests.common.test_text import PACKAGE, SOURCE, TOPICS

COMMAND = (
    r"genkai (app|new|check|convert|expand|tables|retrofit|sensitivity|history|specimen|takedown|garden|foundation)\b"
)
FOR_THE_USER = re.compile(rf"{COMMAND}|--[a-z]|\[[a-z.]+\]|\b[a-z]{{2,}}_[a-z0-9_]+|\w\.(csv|toml)\b|TOML", re.ASCII)
COINAGES = re.compile("応答値?なし|任意曲線|曲線名|ソルバー|p・q ?なし|ユーザー設定|浮上り")
FINDING_TOPICS = [
    "finding",
    "building",
    "input",
    "takedown",
    "retrofit",
    "sensitivity",
    "history",
    "specimen",
    "garden",
    "foundation",
]
ERRORS_OF_THE_SAME_NAME = {"building.overlap", "garden.overlap", "input.too_many_columns", "specimen.no_column"}
FINDINGS = [
    f"{topic}.{code}"
    for topic in FINDING_TOPICS
    for code in catalogue("title")
    if code in catalogue(topic) and f"{topic}.{code}" not in ERRORS_OF_THE_SAME_NAME
]
PAPER = re.compile(r"(.*/)?(workbook|pictures|\w+_sheets|wording)\.py|drawing/.*|report/(sheets|owner)/.*")
NOT_ON_PAPER = ("app", "cli", "house", "input")


def words(key):
    """Both languages, without the placeholders."""
    topic, name = key.split(".")
    return ["".join(part for part, *_ in string.Formatter().parse(catalogue(topic)[name][lang])) for lang in LANGS]


def on_paper():
    """The entries that a module which writes a report or a drawing names, and the catalogues made for them."""
    paths = (path for path in PACKAGE.rglob("*.py") if PAPER.fullmatch(path.relative_to(PACKAGE).as_posix()))
    names = {
        (path.parent.name, name)
        for path in paths
        for name in re.findall(r'"([\w.]+)"', path.read_text(encoding="utf-8"))
    }
    for topic in (topic for topic in TOPICS if topic not in NOT_ON_PAPER):
        for name in catalogue(topic):
            is_whole = topic in ("report", "overview", "drawing", "names", "title")
            is_named = (topic, name) in names or any(f"{topic}.{name}" == named for _, named in names)
            if (is_whole or is_named) and not re.search("^help|^hint_|_hint$", name):
                yield f"{topic}.{name}"


def test_no_wording_of_a_report_holds_a_command_or_a_key():
    briefs = [f"finding.{name}" for name in catalogue("finding") if name.endswith("_brief")]
    keys = [*FINDINGS, *briefs, *on_paper()]
    assert len(keys) > 1000
    assert {key: found[0] for key in keys for text in words(key) if (found := FOR_THE_USER.search(text))} == {}


def test_a_finding_states_and_its_hint_asks():
    assert [key for key in FINDINGS if "ください" in words(key)[0]] == []


def test_no_coinage_is_left_anywhere():
    assert [
        f"{topic}.{name}" for topic in TOPICS for name, it in catalogue(topic).items() if COINAGES.search(it["ja"])
    ] == []


def test_every_finding_has_a_title_and_every_title_a_finding():
    raised = re.findall(r'(?:[Ff]inding|_listed)\(\s*"(\w+)",\s*(?:"(?:note|warning|failure)"|True)', SOURCE)
    raised += re.findall(r'log\.(?:note|warn)\([^"\n]+, "(\w+)"', SOURCE)
    assert len(raised) > 150 and set(raised) - set(catalogue("title")) == set()
    assert set(catalogue("title")) == {key.split(".")[1] for key in FINDINGS}


@pytest.mark.parametrize(("lang", "name"), [("ja", "1F/Y1/X1-X2 垂れ壁"), ("en", "1F/Y1/X1-X2 hanging wall")])
def test_the_user_is_told_how_to_act_and_the_reviewer_is_not(lang, name):
    cells = (Location(key="columns[1]"),)
    found = Finding("factor_above_one", "warning", {"factor": 2}, "1F/Y1/X1-X2/hanging", cells=cells)
    assert all(part in found.to_dict(lang)["message"] for part in ("/hanging", "columns[1]", "count"))
    assert found.statement(lang).startswith(name) and not re.search(r"columns|count", found.statement(lang))


def test_a_list_of_findings_names_parts_and_kinds_as_a_reviewer_knows_them():
    group = [Finding("thin_wall", "warning", {"least": 50, "factor": n / 10}, f"1F/Y{n}/X1-X2/wall") for n in (1, 2)]
    ((told, lines),) = tell_once(group, "ja", 9)
    assert told == group and lines[1] == "同様: 1F/Y2/X1-X2 壁（係数 0.2）"
    beside = Finding("fails_beside_drift", "warning", {"codes": ["column_buckles"]}, topic="history")
    assert "（柱の座屈）" in beside.statement("ja") and finding_title("column_buckles", "ja") == "柱の座屈"
    read = Finding("was_date", "note", {"where": Location("a/b.toml", key="curves[1]"), "value": "1/30"}, topic="input")
    assert read.statement("en").startswith("b.toml: ")


@pytest.mark.parametrize(
    ("command", "houses", "expected"),
    [("takedown", ["farmhouse"], "垂れ壁"), ("check", ["machiya", "minka"], "安全限界を超過")],
)
def test_a_written_report_holds_no_code_and_no_derived_id(cli, tmp_path, command, houses, expected):
    cli(command, *(TEMPLATES_DIR / f"{name}.toml" for name in houses), "--report", tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx", data_only=True)
    cells = (cell for sheet in book for row in sheet.values for cell in row if isinstance(cell, str))
    text = "\n".join(cell for cell in cells if not cell.endswith(".toml"))
    assert expected in text and re.findall(r"\dF/\S*/[a-z]{3}|[a-z]+_[a-z]+", text) == []
