from dataclasses import replace

from genkai.common.findings import Finding, tell_once
from tests.houses import box, diagnose, wall
from tests.report.test_workbook import read


def told(group, most=9):
    return [lines for _, lines in tell_once(group, "en", most, to_user=True)]


def test_findings_that_differ_in_their_subject_alone_are_one_sentence():
    group = [Finding("left_out", "note", subject=name) for name in "ABC"]
    assert told(group) == [["A, B, C: its count or factor is 0, so it is left out of the strength."]]
    assert told(group, 2)[0][0].startswith("A, B, …: ")


def test_others_are_told_by_the_worst():
    where = {"storey": 1, "direction": "X"}
    group = [
        Finding("column_over_allowable", "warning", where | {"ratio": ratio}, name, size=ratio)
        for name, ratio in (("A", 1.1), ("B", 1.3), ("C", 1.2))
    ]
    assert told(group) == [[group[1].text("en"), "Likewise: A X (ratio 1.10), C X (ratio 1.20)"]]
    assert len(told([replace(item, answer=reason) for item, reason in zip(group, "aab", strict=True)])) == 2


def test_the_terminal_tells_once_what_the_json_keeps_apart(cli, toml_file):
    thin = [wall(f"thin{n}", length_mm=910, thickness_mm=40, factor=0.3 + n / 10, position_mm=3000) for n in range(6)]
    path = toml_file(box(*thin))
    out, found = cli("check", path, "--lang", "en").out, cli("check", path, "--json").json["findings"]
    assert out.count("Give the grounds") == 1 and all(item["id"] in out for item in thin)
    assert [item["subject"] for item in found] == [item["id"] for item in thin]


def test_a_long_list_of_rows_goes_on_in_the_report(tmp_path):
    names = [f"a-wall-that-is-left-out-{n}" for n in range(100)]
    rows = read(diagnose(box(*(wall(name, count=0) for name in names))), tmp_path / "r.xlsx")["10 Findings, references"]
    texts = [cells[-1] for cells in rows if "element left out" in cells]
    assert max(map(len, texts)) <= 900
    assert " ".join(texts).startswith(", ".join(names) + ": its count")
