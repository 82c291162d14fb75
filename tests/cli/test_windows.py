"""Windows shells hand patterns to the program."""

import sys

import pytest

from genkai import cli


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "案[2]").mkdir()
    for name in ("h[1].xlsx", "h1.xlsx", "r1.xlsx", "$PATH.toml", "案[2]/a.csv", "案[2]/b.csv"):
        (tmp_path / name).touch()


@pytest.mark.parametrize("name", ["h[1].xlsx", "r[1].xlsx", "$PATH.toml", "none*.xlsx", "荷重 [kN]"])
def test_a_name_stays_as_typed(name):
    assert cli.expand_arguments(["check", name]) == ["check", name]


def test_stars_are_patterns_and_brackets_beside_them_are_not():
    assert cli.expand_arguments(["h*.xlsx", "h[?].xlsx"]) == ["h1.xlsx", "h[1].xlsx", "h[1].xlsx"]
    assert [name[-5:] for name in cli.expand_arguments(["案[2]/*.csv"])] == ["a.csv", "b.csv"]


def test_click_is_given_the_arguments_and_expands_nothing(monkeypatch):
    calls = []
    monkeypatch.setattr(cli, "build_app", lambda only: lambda *given, **keys: calls.append((given, keys)))
    monkeypatch.setattr(cli, "harden_streams", lambda: None)
    monkeypatch.setattr(cli.gc, "set_threshold", lambda count: None)
    monkeypatch.setattr(sys, "argv", ["genkai", "check", "h[1].xlsx", "r?.xlsx"])
    monkeypatch.setattr(sys, "platform", "win32")
    cli.main()
    assert calls == [((["check", "h[1].xlsx", "r1.xlsx"],), {"prog_name": "genkai", "windows_expand_args": False})]
