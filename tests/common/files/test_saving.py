import errno
import os

import pytest

from genkai import InputError
from genkai.common.files.saving import check_target, write_file


@pytest.mark.parametrize(
    ("step", "fault", "outcome", "words"),
    [
        ("fsync", OSError(errno.ENOSPC, "No space left on device"), InputError, "No space left"),
        ("replace", PermissionError(errno.EACCES, "Access is denied"), InputError, "Excel"),
        ("fsync", KeyboardInterrupt(), KeyboardInterrupt, None),
    ],
)
def test_a_fault_leaves_the_old_file_whole_and_nothing_beside_it(tmp_path, monkeypatch, step, fault, outcome, words):
    def fail(*_):
        raise fault

    (tmp_path / "report.xlsx").write_bytes(b"old")
    monkeypatch.setattr(os, step, fail)
    with pytest.raises(outcome, match=words):
        write_file(tmp_path / "report.xlsx", b"new")
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("report.xlsx", b"old")]


def test_an_input_is_known_under_another_name(tmp_path):
    (tmp_path / "house.xlsx").write_bytes(b"mine")
    os.link(tmp_path / "house.xlsx", tmp_path / "link.xlsx")
    with pytest.raises(InputError) as raised:
        check_target(tmp_path / "link.xlsx", [tmp_path / "house.xlsx"])
    assert raised.value.problems[0].code == "target_is_input"
