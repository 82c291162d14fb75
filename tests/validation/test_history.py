"""Reference peaks of the time history."""

import json
from pathlib import Path

import pytest

from tests.studies.history.made_up import house_of, plain, pulses, write

CASES = json.loads((Path(__file__).parent / "history.json").read_text(encoding="utf-8"))["cases"]


@pytest.mark.parametrize("case", CASES, ids=[case["about"] for case in CASES])
def test_reference_peaks(case, cli, toml_file, tmp_path):
    record = write(tmp_path, plain(pulses(**case["motion"]), case["motion"]["step_s"]), "pulses.csv")
    directions = cli("history", toml_file(house_of(**case)), "--record", record, "--json").json["directions"]
    peaks = pytest.approx(case["peak_drifts"], rel=0.01)
    for name in "XY":
        assert directions[name]["runs"] == [
            {"wave": "pulses.csv", "peak_drifts": peaks, "collapsed": case["collapsed"]}
        ]
        assert directions[name]["median_drifts"] == peaks
