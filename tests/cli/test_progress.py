import pytest

from genkai.cli.running import Run


@pytest.mark.parametrize(("taken_s", "is_shown"), [(-600, False), (3, True)])
def test_a_late_bar_shows_only_in_a_run_that_has_been_slow(monkeypatch, capsys, taken_s, is_shown):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    run = Run("en")
    run.started -= taken_s
    with run.progress("cli.drawing", 2, late=True) as done:
        done(1)
    assert ("Drawing" in capsys.readouterr().err) == is_shown
