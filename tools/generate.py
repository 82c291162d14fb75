"""Writes what follows from the house schema: its reference page and the blank workbook. A test holds them current."""

from pathlib import Path

from genkai import House
from genkai.cli.forms import write_blank
from genkai.common.files.reference import reference_tables

ROOT = Path(__file__).parent.parent
INTRODUCTION = """\
# The house file

Every key of a house, with its heading in the workbook. [Files](files.md) says how values may be typed;
[the building](building.md) and [the method](method.md) say what they do.
`python tools/generate.py` writes this page from the schema.

```toml
format = 1
name = "A made-up hut"
base = "sill"

[site]
zone_factor = 1.0
soil_class = 2

[[storeys]]
level = 1
height_mm = 2870
weight_kn = 30

[[elements]]
id = "W1"
type = "mud_wall"
storey = 1
direction = "X"
length_mm = 1820
thickness_mm = 60
count = 4
```

"""


def reference_page() -> str:
    return INTRODUCTION + reference_tables(House)


if __name__ == "__main__":
    (ROOT / "docs" / "house-file.md").write_text(reference_page(), encoding="utf-8")
    write_blank("house", ROOT / "templates" / "house.xlsx", "ja", overwrite=True)
