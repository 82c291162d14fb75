"""How long the drawings take. Run: python benchmarks/drawing.py"""

import tempfile

from measure import best_time, show

import genkai
from genkai.building.plan import plan_of
from genkai.common.output.pictures import save_pictures
from genkai.common.resources import TEMPLATES_DIR
from genkai.drawing.figure import Picture
from genkai.drawing.plan import plan_sheet
from genkai.drawing.run import overlay_of, sheets_of
from genkai.drawing.svg import svg_text


def measure(name: str, folder: str) -> None:
    result = genkai.check(genkai.load_house(TEMPLATES_DIR / f"{name}.toml"))
    plan, overlay = plan_of(result.house), overlay_of(result, "ja")

    def write() -> None:
        save_pictures(folder, {key: Picture(sheet) for key, sheet in sheets_of(result, "ja").items()})

    seconds = best_time(lambda: svg_text(plan_sheet(plan, 1, "ja", overlay)), 50)
    show(f"one plan as SVG text, {name}", 1000 * seconds, "ms")
    show(f"all {len(sheets_of(result, 'ja'))} drawings as PNG and SVG, {name}", best_time(write, 3), "s", 2)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name in ("townhouse", "farmhouse"):
            measure(name, folder)


if __name__ == "__main__":
    main()
