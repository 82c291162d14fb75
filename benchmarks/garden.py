"""genkai garden, on a made-up survey of 24 roofs of 70 m²."""

import random
import tempfile
from itertools import pairwise, product
from pathlib import Path

from measure import GENKAI, run, show

from genkai.common.files.writer import write_document
from genkai.companions.garden.model import Survey


def made_up_survey(count: int = 24) -> Survey:
    """L-shaped roofs with five grids each, nearly all of different sizes, four areas and 40 items."""
    rng = random.Random(1)
    roofs, grids, areas, items = [], [], [], []
    for roof in (f"R{number}" for number in range(count)):
        xs = [0, rng.randrange(2800, 4000, 5), 7320, 10_980]
        ys = [0, rng.randrange(3500, 3700, 5), 7800]
        outline = [(0, 0), (xs[3], 0), (xs[3], ys[1]), (xs[2], ys[1]), (xs[2], ys[2]), (0, ys[2])]
        roofs.append({"id": roof, "outline_mm": outline})
        bays = list(product(pairwise(xs), pairwise(ys)))[:-1]
        for ((x0, x1), (y0, y1)), spec in zip(bays, ("lawn", "shrubs", "vegetables", "deck", None), strict=True):
            grids.append({"roof": roof, "start_mm": (x0, y0), "end_mm": (x1, y1), "direction": rng.choice("XY")})
            if spec:
                corners = [(x0, y0), (x1, y0), (x1, rng.randrange(y0 + 300, y1)), (x0, y0 + 900)]
                areas.append({"roof": roof, "spec": spec, "outline_mm": corners})
            for _ in range(8):
                place = (rng.randrange(x0, x1), rng.randrange(y0, y1))
                items.append({"roof": roof, "position_mm": place, "weight_n": 10 + round(rng.expovariate(1 / 80))})
    return Survey(roofs=roofs, grids=grids, areas=areas, items=items)


def main() -> None:
    show("`garden limits`", run([*GENKAI, "garden", "limits"], repeats=3)[0], "s")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "survey.xlsx"
        write_document(made_up_survey(), path)
        command = [*GENKAI, "garden", "survey", path]
        seconds, megabytes = run(command, repeats=3)
        show("`garden survey`, 24 roofs of 70 m² in a workbook", seconds, "s", 5)
        show("`garden survey`, peak memory", megabytes, "MB", 500)
        for option, target, limit in (("--report", "report.xlsx", 4), ("--plot", "plots", 11)):
            seconds, megabytes = run([*command, option, Path(folder) / target], repeats=1)
            show(f"`garden survey {option}`", seconds, "s", limit)
            show(f"`garden survey {option}`, peak memory", megabytes, "MB", 500)


if __name__ == "__main__":
    main()
