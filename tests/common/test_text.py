import re
import string
from pathlib import Path

import pytest

import genkai
from genkai.common.text import LANGS, catalogue, drift_text, margin_text

PACKAGE = Path(genkai.__file__).parent
TOPICS = sorted(path.stem for path in (PACKAGE / "common" / "text").glob("*.toml"))
SOURCE = "".join(path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py"))


def placeholders(text):
    return {name for _, name, _, _ in string.Formatter().parse(text) if name}


@pytest.mark.parametrize("topic", TOPICS)
def test_both_languages_say_the_same_values(topic):
    for key, entry in catalogue(topic).items():
        assert set(entry) == set(LANGS), key
        assert placeholders(entry["ja"]) == placeholders(entry["en"]), key


def test_every_key_in_the_code_has_its_words():
    keys = re.findall(rf"""["']({"|".join(TOPICS)})\.(?!csv|toml|xlsx)(\w+)["']""", SOURCE)
    keys += [("finding", code) for code in re.findall(r'Finding\(\s*"(\w+)"', SOURCE)]
    known = {key for topic in TOPICS for key in catalogue(topic)}
    assert len(keys) > 300
    assert [(topic, key) for topic, key in keys if key not in (known if topic == "finding" else catalogue(topic))] == []


def test_rounding_never_shows_a_failure_as_a_pass():
    assert [margin_text(value) for value in (0.9996, 1, 1.15)] == ["0.99", "1.00", "1.15"]
    assert [drift_text(1 / n) for n in (29.99, 30, 119.99, 120.9, 480)] == ["1/29.9", "1/30", "1/119", "1/120", "1/480"]
