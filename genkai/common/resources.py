"""Where the shipped tables and templates are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
# A wheel carries them inside the package; a checkout keeps them beside it.
_DATA = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent

TABLES_DIR = _DATA / "tables"
TEMPLATES_DIR = _DATA / "templates"
