"""genkai history, as a user runs it."""

import statistics

import numpy as np
import openpyxl
import pytest

from genkai import House, InputError, check, load_house, run_history
from genkai.common.resources import TEMPLATES_DIR
from genkai.studies.history.workbook import write_report
from tests.houses import box, codes, house, wall
from tests.studies.history.made_up import at2, house_of, jma, plain, pulses, write

WALL = [11, 20, 32, 36, 36.5, 34.5, 31, 27, 21.5, 12.5]
THREE = house_of([60, 50, 40], [3000, 2800, 2600], [[WALL] * 2, [WALL] * 2, [WALL]])


@pytest.fixture
def record(tmp_path):
    return write(tmp_path, plain(pulses()), "pulses.csv")


def test_json_has_waves_then_records_and_their_medians(cli, toml_file, tmp_path, record):
    both = write(tmp_path, jma(8 * pulses(), pulses()[::-1]), "気象庁.csv")
    result = cli("history", toml_file(THREE), "--waves", 2, "--seed", 3, "--record", both, "--record", record, "--json")
    assert (result.status, result.err) == (0, "")
    for direction in result.json["directions"].values():
        runs = direction["runs"]
        assert [run["wave"] for run in runs] == [
            "matched-1",
            "matched-2",
            "気象庁.csv:NS",
            "気象庁.csv:EW",
            "pulses.csv",
        ]
        assert [run["collapsed"] for run in runs] == [0.1 in run["peak_drifts"] for run in runs]
        assert runs[2]["collapsed"] and not runs[4]["collapsed"]
        assert direction["median_drifts"] == [
            statistics.median(run["peak_drifts"][n] for run in runs) for n in range(3)
        ]
    assert result.json == run_history(House(**THREE), waves=2, seed=3, records=[both, record]).to_dict("ja")


@pytest.mark.parametrize("example", ["townhouse", "farmhouse", "machiya", "minka"])
def test_it_stands_beside_the_verdict_of_every_example(cli, record, example):
    path = TEMPLATES_DIR / f"{example}.toml"
    base, result = check(load_house(path)), cli("history", path, "--record", record, "--json", "--strict")
    assert (result.json["verdict"], result.status) == (base.verdict, int(base.verdict != "pass"))
    for name, direction in result.json["directions"].items():
        response = base.directions[name].safety.response
        assert direction["response_drifts"] == (response and list(response.drifts))
        assert len(direction["median_drifts"]) == len(base.weights.heights_mm) and min(direction["median_drifts"]) > 0
    assert ("zones_not_run" in [item["code"] for item in result.json["findings"]]) == bool(base.zones)


def test_the_terminal_shows_eleven_waves_and_what_they_rest_on(cli, toml_file):
    out = cli("history", toml_file(box()), "--lang", "en").out
    assert "matched-11" in out and "matched-12" not in out
    for words in ("Limit-capacity response", "Safety limit", "β = 0.07", "λ = 0.65", "Seed 0", "(ζ = 0%)", "(ζ = 5%)"):
        assert words in out


def test_each_damping_beside_it_is_what_that_setting_gives(tmp_path, record):
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables" / "history.csv").write_text("id,value,grade,source\ndamping,0.05,estimated,made up\n")
    usual, damped = (run_history(House(**THREE), tables, records=record) for tables in (None, tmp_path / "tables"))
    beside = usual.to_dict()["directions"]["X"]["by_damping"]
    assert [one["damping"] for one in beside] == [0, 0.02, 0.05]
    assert beside[2]["median_drifts"] == pytest.approx(damped.directions["X"].median_drifts)
    assert usual.largest_median(0) > usual.largest_median() > damped.largest_median()
    assert len(usual.runs_frame()) == 3 * 2 * 3


def test_scale_multiplies_every_motion(tmp_path, record):
    linear = House(**house_of([100], [3000], [[[2e4 / n for n in (480, 240, 120, 90, 60, 45, 30, 20, 15, 10)]]], [[0]]))
    whole, rare = (run_history(linear, waves=1, records=record, scale=scale) for scale in (None, 0.2))
    peaks = [np.array([run.peak for run in result.directions["X"].runs]) for result in (whole, rare)]
    assert peaks[1] == pytest.approx(0.2 * peaks[0])
    assert "waves_scaled" in codes(rare) and "waves_scaled" not in codes(whole)


def test_pgv_scales_records_alone(tmp_path, record):
    result = run_history(House(**box()), waves=1, records=[record, write(tmp_path, at2(3 * pulses()))], pgv_cm_s=50)
    wave, first, second = result.motions
    assert (wave.scale, first.pgv_cm_s, first.scale / second.scale) == pytest.approx((1, 50, 3))
    runs = result.directions["X"].runs
    assert runs[1].peak == pytest.approx(runs[2].peak, rel=1e-5)


def test_a_weak_motion_earns_no_comfort(cli, toml_file, record):
    out = cli("history", toml_file(box()), "--record", record, "--scale", 0.1, "--lang", "en").out
    assert "far weaker than the very rare earthquake: 1 of 1" in out.splitlines()[1]


def test_gentle_records_cannot_hide_the_matched_waves(tmp_path):
    records = [write(tmp_path, plain(size * pulses()), f"{size}.csv") for size in (0.1, 0.2)]
    found = codes(run_history(House(**house_of([150], [3000], [[WALL]])), waves=1, records=records))
    assert "waves_past_limit" in found and "median_past_limit" not in found


def test_a_collapse_is_past_even_a_limit_of_a_tenth(cli, toml_file, record):
    path = toml_file(THREE | {"criteria": {"safety_drift": "1/10"}})
    out = cli("history", path, "--record", record, "--scale", 10, "--lang", "en").out
    assert "collapses under most" in out and "past the limit: 2 of 2" in out and "collapse *" in out


def test_a_storey_without_strength_collapses_at_once(record):
    content = THREE | {"elements": [row for row in THREE["elements"] if (row["storey"], row["direction"]) != (2, "Y")]}
    result = run_history(House(**content), records=record)
    x, y = (direction["runs"][0] for direction in result.to_dict()["directions"].values())
    assert (y["peak_drifts"], y["collapsed"], x["collapsed"]) == ([0, 0.1, 0], True, False)
    assert "collapses_at_once" in codes(result)


def test_p_delta_off_and_a_repeated_record_are_told(record):
    result = run_history(House(**THREE | {"analysis": {"p_delta": False}}), records=[record, record])
    assert {"without_p_delta", "record_repeated"} <= set(codes(result))


def test_progress_rises_to_the_end_and_can_cancel():
    seen = []
    run_history(House(**box()), waves=2, progress=seen.append)
    assert seen == sorted(seen) and (seen[0], seen[-1]) == (0, 100) and len(set(seen)) > 50

    def cancel(done):
        if done > 20:
            raise TimeoutError(done)

    with pytest.raises(TimeoutError, match=r"^2"):
        run_history(House(**box()), waves=2, progress=cancel)


@pytest.mark.parametrize(
    "words",
    ["--waves 0", "--waves 501", "--seed -1", "--scale 0", "--scale nan", "--pgv 50", "--pgv 50 --scale 2 --record a"],
)
def test_bad_options_are_named(cli, toml_file, words):
    result = cli("history", toml_file(box()), *words.split(), "--json")
    assert (result.status, result.out) == (2, "") and words.split()[0] in result.err


def test_all_bad_files_are_told_at_once(tmp_path):
    paths = [tmp_path / "missing.csv", write(tmp_path, plain(np.zeros(9)))]
    with pytest.raises(InputError) as error:
        run_history(House(**box()), records=paths, pgv_cm_s=50)
    assert [item.code for item in error.value.problems] == ["no_file", "no_velocity"]


@pytest.mark.parametrize(("lang", "content"), [("ja", THREE), ("en", house(wall()))], ids=["three", "no Y"])
def test_pictures_and_report(cli, toml_file, tmp_path, lang, content):
    record = write(tmp_path, plain(pulses()), "=1+$a$.csv")
    outputs = ["--plot", tmp_path / "plot", "--report", tmp_path / "report.xlsx"]
    result = cli("history", toml_file(content), "--record", record, *outputs, "--json", "--lang", lang)
    assert {path.name for path in (tmp_path / "plot").iterdir()} == {
        f"{name}.{kind}" for name in ("peaks", "drifts", "loops", "spectra") for kind in ("png", "svg")
    }
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value == record.name} == {"s"}
    assert pytest.approx(result.json["directions"]["X"]["median_drifts"][0]) in [cell.value for cell in cells]
    assert sum(len(sheet._images) for sheet in book) == 4


def test_the_reports_formulas_give_their_stored_values(tmp_path, libreoffice):
    records = [write(tmp_path, plain(size * pulses()), f"{size}.csv") for size in (1, 2, 3, 9)]
    write_report(run_history(House(**THREE), records=records), tmp_path / "report.xlsx", "ja")
    live, stored = (openpyxl.load_workbook(tmp_path / "report.xlsx", data_only=only) for only in (False, True))
    live.save(tmp_path / "bare.xlsx")
    again = openpyxl.load_workbook(libreoffice(tmp_path / "bare.xlsx"), data_only=True)
    places = [(sheet.title, one.coordinate) for sheet in live for row in sheet for one in row if one.data_type == "f"]
    assert len(places) > 40
    assert [again[name][at].value for name, at in places] == pytest.approx(
        [stored[name][at].value for name, at in places]
    )
