"""Two Kyoto houses of the 1930s that were pulled sideways in 1995.

They are SI and TU of NAKAJI Hiroyuki's doctoral thesis (github.com/n12i/mythesis). Weights, heights and loads are his.
The walls are read off his plans, and their 60 mm of mud is our assumption.
"""

import numpy as np
import pytest

from tests.houses import AT, diagnose, house, wall

HOUSES = {
    "SI": [(2750, 107.9, [*[950] * 11, *[1900] * 4, 2850, 3800]), (2250, 79.4, [*[950] * 13, *[1900] * 3])],
    "TU": [
        (2650, 130.4, [900, 910, 950, *[960] * 4, 1120, 1170, *[1210] * 3, 1600, 1920, 2970]),
        (2300, 98.1, [950, 950, *[960] * 4, 1000, 1030, 1040, 1490, 2010, 2970]),
    ],
}
MEASURED_KN = {
    ("SI", 1): (63.4, 75.0, np.nan),
    ("SI", 2): (55.0, 64.8, 74.2),
    ("TU", 1): (48.5, 70.1, 95.6),
    ("TU", 2): (63.7, 78.6, 104.3),
}
"""At 1/120, 1/60 and 1/30, which SI's ground storey did not reach."""
RATIOS = [(1.61, 1.66, np.nan), (1.17, 1.30, 1.00), (1.40, 1.24, 0.77), (0.91, 0.93, 0.61)]


def net_shears(name, storey):
    storeys = list(enumerate(HOUSES[name], start=1))
    walls = [wall(f"{n}-{i}", storey=n, length_mm=one) for n, (*_, lengths) in storeys for i, one in enumerate(lengths)]
    rows = [{"level": level, "height_mm": height, "weight_kn": weight} for level, (height, weight, _) in storeys]
    curve = diagnose(house(*walls, storeys=rows, module_mm=950)).directions["X"].storeys[storey - 1]
    return curve.net_shear_kn[[AT[120], AT[60], AT[30]]]


@pytest.mark.parametrize(("name", "storey"), MEASURED_KN)
def test_the_storey_shears_are_the_tables_by_hand(name, storey):
    lengths = np.array(HOUSES[name][storey - 1][2]) / 1000
    narrow, wide = lengths[lengths < 1.425].sum(), lengths[lengths >= 1.425].sum()
    carried = sum(weight for _, weight, _ in HOUSES[name][storey - 1 :])
    gross = 0.06 * (narrow * np.array([48, 70, 65]) + wide * np.array([86, 98, 84]))
    assert net_shears(name, storey) == pytest.approx(gross - carried / np.array([120, 60, 30]))


def test_genkai_is_above_the_measured_load_early_and_not_at_1_30():
    ratios = np.array([net_shears(*place) / measured for place, measured in MEASURED_KN.items()])
    assert ratios == pytest.approx(np.array(RATIOS), abs=0.007, nan_ok=True)
    assert (ratios[:, 0] > 1).sum() == 3
    assert np.nanmax(ratios[:, 2]) < 1.005
