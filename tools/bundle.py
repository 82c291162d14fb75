"""Builds a folder that runs without Python, for the system that it is built on. Run: python tools/bundle.py [FOLDER]

It needs the extra ``bundle``: python -m pip install ".[bundle]"
"""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = ROOT / "genkai"

START = """\
import multiprocessing
import sys

multiprocessing.freeze_support()  # underlays are read, and houses compared, in processes of their own
from genkai.cli import main

sys.argv += ["app"] * (len(sys.argv) == 1)
main()
"""
# What libraries import by name, and what they would bring along from a developer's environment.
HIDDEN = ("engineio.async_drivers.asgi", *(f"matplotlib.backends.backend_{name}" for name in ("agg", "svg", "pdf")))
UNWANTED = ("nicegui.testing", "tkinter", "IPython", "pytest", "hypothesis", "playwright", "mypy", "PySide6", "PyQt5")
UNWANTED += ("tables",)  # pandas would take our folder of that name for PyTables


def modules(package: Path) -> Iterator[str]:
    """All of them: our commands, outputs and design tables are imported by name, and so are NiceGUI's elements."""
    for path in sorted(package.rglob("*.py")):
        name = ".".join(path.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__")
        if not name.startswith(UNWANTED):
            yield name


def compiled_tomli() -> list[str]:
    """It imports from C, where PyInstaller does not look, a module whose name changes with each release."""
    files = (file for file in metadata.files("tomli") or () if file.suffix in (".py", ".so", ".pyd"))
    return [".".join((*file.parts[:-1], file.name.partition(".")[0])).removesuffix(".__init__") for file in files]


def try_out(program: Path, folder: str) -> None:
    """With no Python on PATH."""
    for command in ("new house.xlsx --example townhouse", "check house.xlsx --report report.xlsx --plot pictures"):
        subprocess.run(
            [program, *command.split()],
            cwd=folder,
            env=os.environ | {"PATH": ""},
            stdout=subprocess.DEVNULL,
            check=True,
        )


def data() -> Iterator[tuple[Path, Path]]:
    """Each file or folder, and where the wheel has it."""
    for path in sorted(PACKAGE.rglob("*")):
        if path.is_file() and path.suffix not in (".py", ".pyc"):
            yield path, path.parent.relative_to(ROOT)
    for name in ("tables", "templates"):
        yield ROOT / name, Path("genkai", "_data", name)


def main() -> None:
    import nicegui
    from PyInstaller.__main__ import run

    target = Path(sys.argv[1] if sys.argv[1:] else ROOT / "dist").resolve()
    with tempfile.TemporaryDirectory() as scratch:
        (start := Path(scratch) / "start.py").write_text(START, encoding="utf-8")
        run(
            [
                *(str(start), "--name=genkai", "--onedir", "--noconfirm", "--log-level=WARN", f"--paths={ROOT}"),
                *(f"--distpath={target}", f"--workpath={scratch}", f"--specpath={scratch}"),
                *("--collect-data=nicegui", "--collect-data=matplotlib_fontja", "--collect-data=ezdxf"),
                *(
                    f"--hidden-import={name}"
                    for name in (*modules(PACKAGE), *modules(Path(nicegui.__file__).parent), *compiled_tomli(), *HIDDEN)
                ),
                *(f"--exclude-module={name}" for name in UNWANTED),
                *(f"--add-data={source}{os.pathsep}{folder}" for source, folder in data()),
            ]
        )
        try_out(target / "genkai" / "genkai", scratch)
    for name in ("LICENSE", "README.ja.md"):
        shutil.copy(ROOT / name, target / "genkai")
    print(target / "genkai")


if __name__ == "__main__":
    main()
