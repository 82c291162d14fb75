"""Deriving and checking a building in a running process, and ten times its bays."""

from measure import best_time, show

import genkai
from genkai.building.run import lay_out
from genkai.common.files.schema import stated_values
from genkai.common.resources import TEMPLATES_DIR
from genkai.diagnosis.checks.buckling import Buckling
from genkai.diagnosis.checks.uplift import check_uplift
from genkai.diagnosis.checks.wind import check_wind
from genkai.diagnosis.inputs import prepare


def terrace(house: genkai.House, count: int) -> genkai.House:
    """As many of the town house side by side, under roofs of their own."""
    lines = house.building.x_mm

    def moved(value: object, number: int) -> object:
        if isinstance(value, tuple):
            return [moved(item, number) for item in value]
        is_place = isinstance(value, str) and value[:1] == "X" and value[1:2].isdigit()
        return f"X{int(value[1]) + number * len(lines)}{value[2:]}" if is_place else value

    content = {name: stated_values(getattr(house, name)) for name in ("site", "building")} | stated_values(house)
    content["building"]["x_mm"] = [at + number * (lines[-1] + 500) for number in range(count) for at in lines]
    for table in ("bays", "columns", "floors", "roofs"):
        rows = [stated_values(row) for row in getattr(house, table)]
        content[table] = [{key: moved(it, n) for key, it in row.items()} for n in range(count) for row in rows]
    return genkai.House(**content, storeys=house.storeys, fills=house.fills)


def beside_the_earthquake(house: genkai.House):
    prepared, result = prepare(house, genkai.load_tables()), genkai.check(house)
    whole, built = prepared.structures[0], prepared.house.derived
    reached = {name: one.safety.reached_drifts for name, one in result.directions.items()}
    return lambda: (
        check_wind(whole, built, result.columns),
        Buckling(whole.setting, built).all(),
        check_uplift(whole, built, reached),
    )


if __name__ == "__main__":
    one = genkai.load_house(TEMPLATES_DIR / "townhouse.toml")
    ten = terrace(one, 10)
    small, large = (best_time(lambda house=house: genkai.check(house), 15) for house in (one, ten))
    show(
        f"Deriving and checking `townhouse` ({len(lay_out(one).bays)} bays), in a running process",
        1000 * small,
        "ms",
        50,
    )
    beside = best_time(beside_the_earthquake(one), 15)
    show("What wind, buckling and pull-out add to it", 100 * beside / (small - beside), "%", 20)
    show(f"Ten times the bays ({len(lay_out(ten).bays)})", large / small, "×", 12)
