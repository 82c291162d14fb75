import json
import os
import subprocess
import sys

import openpyxl
import pytest

import genkai
from genkai.common.files import watching
from genkai.common.resources import TEMPLATES_DIR
from tests.houses import box, element, wall

MACHIYA = TEMPLATES_DIR / "machiya.toml"


def run(*arguments, **environment):
    return subprocess.run(
        [sys.executable, "-m", "genkai", *arguments], capture_output=True, env=os.environ | environment
    )


def test_the_machiya_fails_across_its_frontage(cli):
    result = cli("check", MACHIYA, "--json")
    assert (result.status, result.json["verdict"]) == (0, "fail")
    assert [result.json["directions"][axis]["safety"]["verdict"] for axis in "XY"] == ["fail", "pass"]
    assert result.json["directions"]["X"]["storeys"][0]["eccentricity"] > 0.15
    assert len(result.json["elements"]) >= 100
    assert result.json == genkai.check(genkai.load_house(MACHIYA)).to_dict()


def test_the_verdict_comes_first_in_either_language(cli, monkeypatch):
    assert cli("check", MACHIYA).out.startswith("判定: 不適合")
    assert cli("check", MACHIYA, "--lang", "en").out.startswith("Verdict: fail")
    monkeypatch.setenv("GENKAI_LANG", "en")
    assert cli("check", MACHIYA).out.startswith("Verdict: fail")


def test_strict(cli, toml_file):
    assert cli("check", toml_file(box()), "--strict").status == 0
    assert cli("check", toml_file(box(base="stone")), "--strict").status == 1
    assert cli("check", toml_file(box(base="stone"))).status == 0


def test_every_problem_is_told_at_once(cli, toml_file):
    rows = [
        wall("a", length_mm=1.82, storey=2),
        wall("a", thikness_mm=60),
        element("curve", curve="nothing"),
        wall("b", thickness_mm=30),
    ]
    result = cli("check", toml_file(box(*rows, site={"soil_class": 5})), "--json", "--lang", "en")
    assert (result.status, result.out) == (2, "")
    places = [line.split(".toml ")[1].split(":")[0] for line in result.err.splitlines()[1:]]
    assert sorted(places) == [
        "elements[5](a).length_mm",
        "elements[5](a).storey",
        "elements[6](a).id",
        "elements[6](a).thikness_mm",
        "elements[7](E).curve",
        "elements[8](b).thickness_mm",
        "site.soil_class",
        "site.zone_factor",
    ]


@pytest.mark.parametrize("name", ["blank.xlsx", "blank.toml"])
def test_a_blank_says_what_to_fill_in(cli, tmp_path, name):
    cli("new", tmp_path / name)
    result = cli("check", tmp_path / name)
    assert result.status == 2
    assert all(words in result.err for words in ("地震地域係数", "地盤種別", "耐震要素がありません", "階がありません"))


def test_forty_alike_do_not_bury_the_one_that_matters(cli, toml_file):
    thin = [wall(f"thin{n}", thickness_mm=40, factor=0.1, position_mm=3000) for n in range(40)]
    out = cli("check", toml_file(box(*thin, weight_kn=400)), "--lang", "en").out
    assert out.index("safety_limit_exceeded") < out.index("thin_wall  40 alike")
    assert len(out.splitlines()) < 40


def test_a_users_text_stays_text(cli, toml_file):
    path = toml_file(box(name="[bold red]x[/] :smile: \x1b[2J\x9b"))
    assert "[bold red]x[/] :smile: \\x1b[2J\\x9b" in cli("check", path).out
    assert cli("check", path, "--json").json["name"].endswith("\x1b[2J\x9b")


def test_a_cp932_console(toml_file):
    path = toml_file(box(name="60 m² ✓ 𠮷田邸"))
    assert "60 m2 v ?田邸" in run("check", path, PYTHONIOENCODING="cp932").stdout.decode("cp932")
    assert (
        json.loads(run("check", path, "--json", PYTHONIOENCODING="cp932").stdout.decode("utf-8"))["name"]
        == "60 m² ✓ 𠮷田邸"
    )


def test_check_loads_no_heavy_library():
    imports = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "genkai", "check", MACHIYA], capture_output=True, check=True
    )
    loaded = {line.rpartition("|")[2].strip() for line in imports.stderr.decode().splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"pandas", "scipy", "matplotlib", "shapely", "xlsxwriter", "openpyxl"}


def test_no_command_overwrites_an_input_or_without_force(cli, tmp_path):
    path = tmp_path / "house.xlsx"
    cli("new", path, "--example", "minka")
    before = path.read_bytes()
    assert cli("new", path).status == 2
    assert cli("convert", MACHIYA, path).status == 2
    assert cli("convert", path, path, "--force").status == 2
    assert cli("check", path, "--report", path).status == 2
    assert cli("check", MACHIYA, path, "--report", path).status == 2
    assert cli("check", MACHIYA, "--report", path).status == 2  # another house, not this run's input
    assert path.read_bytes() == before
    assert cli("convert", MACHIYA, path, "--force").status == 0


def test_several_houses_and_one_bad_file(cli, toml_file, tmp_path):
    paths = [toml_file(box(name="=1+1"), "a.toml"), tmp_path / "missing.toml", tmp_path / "~$a.xlsx", MACHIYA]
    result = cli("check", *paths, "--json", "--report", tmp_path / "all.xlsx")
    assert result.status == 2
    assert [house["verdict"] for house in result.json["houses"]] == ["pass", None, "fail"]
    assert "missing.toml" in result.err
    rows = list(openpyxl.load_workbook(tmp_path / "all.xlsx").active.iter_rows(min_row=4, max_row=6))
    assert [row[2].value for row in rows] == ["適合", "入力エラー", "不適合"]
    assert (rows[0][1].value, rows[0][1].data_type) == ("=1+1", "s")
    assert cli("check", paths[0], MACHIYA, "--strict").status == 1
    assert "適合 1、要検討 0、不適合 1" in cli("check", paths[0], MACHIYA).out


def test_many_houses_keep_their_order_across_processes(toml_file):
    paths = [toml_file(box(weight_kn=40 + n) if n != 50 else {"format": 9}, f"{n}.toml") for n in range(101)]
    result = run("check", *paths, "--json")
    margins = [house["margin"] for house in json.loads(result.stdout)["houses"]]
    assert (result.returncode, margins.pop(50)) == (2, None)
    assert margins == sorted(margins, reverse=True)


def test_watch_runs_again_after_each_save_and_outlives_a_bad_one(cli, toml_file, monkeypatch):
    path = toml_file(box())
    saves = [path.unlink, None, lambda: toml_file({"format": 99}), None, lambda: toml_file(box(weight_kn=300)), None]

    def sleep(_):
        if not saves:
            raise KeyboardInterrupt
        (saves.pop(0) or str)()

    monkeypatch.setattr(watching.time, "sleep", sleep)
    result = cli("check", path, "--watch", "--lang", "en")
    assert [line.split()[1] for line in result.out.splitlines() if line.startswith("Verdict")] == ["pass", "fail"]
    assert "Update genkai" in result.err
    assert "not found" not in result.err
