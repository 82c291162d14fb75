"""The loop rule against four cyclic tests of mud walls: the energy of each cycle.

Give the folder with No3a.dat, No3b.dat, No4a.dat and No4b.dat, from doctor/BearingWall/tsuchikabe/ of NAKAJI Hiroyuki's
github.com/n12i/mythesis. They hold the load in kgf, then the drift.
"""

import sys
from collections import Counter
from itertools import pairwise, product
from pathlib import Path

import numpy as np

import genkai
from genkai.common.units import DRIFTS, GRAVITY, Array
from genkai.studies.history.loops import Loops
from genkai.studies.history.settings import resolve_settings

WALLS = ("No3a", "No3b", "No4a", "No4b")
AMPLITUDES = np.array([480, 240, 120, 60, 30, 15, 10])


def cycles(drifts: Array) -> dict[tuple[int, int], slice]:
    """By the amplitude's denominator and the turn. A cycle runs from one upward crossing of zero to the next."""
    far = np.flatnonzero(np.abs(drifts) > 0.001)
    rises = far[1:][np.diff(np.sign(drifts[far])) > 0]
    starts = [0, *(np.flatnonzero(drifts[:rise] <= 0)[-1] for rise in rises), len(drifts) - 1]
    found, turns = {}, Counter[int]()
    for first, last in pairwise(starts):
        part = slice(first, last + 1)
        if drifts[part].min() < -drifts[part].max() / 2:  # else the wall is only being brought back
            n = int(AMPLITUDES[np.abs(np.log(AMPLITUDES * drifts[part].max())).argmin()])
            turns[n] += 1
            found[n, turns[n]] = part
    return found


def energies(path: Path, rules: list[tuple[float, float]]) -> dict[tuple[int, int], Array]:
    """kN × mrad of each cycle: measured, then by each β and λ on the wall's own first-cycle envelope."""
    loads, drifts = (np.loadtxt(path, skiprows=1) * (GRAVITY / 1000, 1)).T
    parts = cycles(drifts)
    firsts = [part for (_, turn), part in parts.items() if turn == 1]
    sides = []
    for sign in (1, -1):
        tips = [part.start + (sign * drifts[part]).argmax() for part in firsts]
        sides.append(np.interp(DRIFTS, [0, *sign * drifts[tips]], [0, *sign * loads[tips]]))
    springs = np.array([np.outer((0, 1 - beta, beta), np.mean(sides, axis=0)) for beta, _ in rules])
    shears = np.empty((len(drifts), len(rules)))
    for slip in {slip for _, slip in rules}:
        kinds = [index for index, rule in enumerate(rules) if rule[1] == slip]
        loops = Loops(springs, kinds, slip)
        shears[:, kinds] = [loops.move_to(np.full(len(kinds), drift)) for drift in drifts]
    forces = np.column_stack([loads, shears])
    return {key: 1000 * np.diff(drifts[at]) @ (forces[at][1:] + forces[at][:-1]) / 2 for key, at in parts.items()}


def main() -> None:
    settings = resolve_settings(genkai.load_tables())
    rules = [(settings.friction_share, settings.slip_ratio), *product(np.arange(1, 21) / 100, np.arange(21) / 20)]
    walls = [energies(Path(sys.argv[1]) / f"{name}.dat", rules) for name in WALLS]
    for turn in (1, 2):
        means = [np.mean([wall[n, turn] for wall in walls], axis=0) for n in AMPLITUDES[1:]]
        print(f"| cycle {turn} |", " | ".join(f"{mean[0]:.0f} / {mean[1]:.0f}" for mean in means), "|")
    fitted = np.array([energy for wall in walls for (n, _), energy in wall.items() if n <= 120])
    errors = np.sqrt((np.log(fitted[:, 1:] / fitted[:, :1]) ** 2).mean(axis=0))
    for index in (0, int(errors.argmin())):
        beta, slip = rules[index]
        print(f"β = {beta:g}, λ = {slip:g}: rms error of the logarithm {errors[index]:.3f}, over {len(fitted)} cycles")


if __name__ == "__main__":
    main()
