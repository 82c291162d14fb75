"""The rules of docs/architecture.md that the layer contract cannot state."""

import pickle
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import genkai
from genkai.common.resources import TEMPLATES_DIR
from genkai.gravity.takedown import run as takedown
from genkai.house.elements import ELEMENT_TYPES

PACKAGE = Path(genkai.__file__).parent
SOURCES = {path.relative_to(PACKAGE).as_posix(): path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py")}
TOOLS = [
    f"genkai.{path.parent.parent.name}.{path.parent.name}"
    for layer in ("studies", "companions")
    for path in (PACKAGE / layer).glob("*/__init__.py")
]


def test_no_source_file_passes_400_lines():
    assert [name for name, text in SOURCES.items() if text.count("\n") > 400] == []


@pytest.mark.parametrize("home", TOOLS)
def test_studies_and_companions_have_the_same_files(home):
    for name in ("run", "result", "wording"):
        import_module(f"{home}.{name}")
    for name, function in (("terminal", "show"), ("workbook", "write_report"), ("pictures", "drawings")):
        assert callable(getattr(import_module(f"{home}.{name}"), function))


def test_an_element_type_is_named_only_where_it_is_told():
    homes = ("house/elements.py", "diagnosis/elements/", "report/sheets/formulas.py", "building/elements.py")
    asking = [
        name
        for name, text in SOURCES.items()
        for kind, model in ELEMENT_TYPES.items()
        if not name.startswith(homes) and (f'== "{kind}"' in text or f", {model.__name__})" in text)
    ]
    assert asking == []


def test_every_promised_name_is_there():
    assert [name for name in genkai.__all__ if not callable(getattr(genkai, name))] == []


def test_a_house_with_candidates_pickles():
    house = genkai.load_house(TEMPLATES_DIR / "machiya.toml")
    assert pickle.loads(pickle.dumps(house.candidates)) == house.candidates != ()


def test_a_check_and_its_report_take_the_loads_down_once(monkeypatch, tmp_path):
    calls = []
    for name in ("weigh_framing", "carry"):
        real = getattr(takedown, name)
        monkeypatch.setattr(takedown, name, lambda *given, name=name, real=real: calls.append(name) or real(*given))
    genkai.write_report(genkai.check(genkai.load_house(TEMPLATES_DIR / "minka.toml")), tmp_path / "report.xlsx")
    assert calls == ["weigh_framing", "carry"]


def test_check_loads_no_heavy_library():
    script = "import sys, genkai; genkai.check(genkai.load_house(sys.argv[1])); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script, TEMPLATES_DIR / "machiya.toml"], text=True).split()
    assert "numpy" in loaded and not {"pandas", "scipy", "shapely", "matplotlib"} & set(loaded)
