"""The checks beside the earthquake, for many plans of a building at once: wind, buckling and pull-out."""

from dataclasses import replace

import numpy as np

from genkai.building.plan import Built, Column, Roof
from genkai.common.units import DRIFTS, Array
from genkai.diagnosis.checks.buckling import Buckling
from genkai.diagnosis.checks.uplift import restraint_row
from genkai.diagnosis.checks.wind import wind_load, wind_ratios
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.storeys import DIRECTIONS
from genkai.studies.retrofit.fixings import left_unfixed
from genkai.studies.retrofit.linear import Linear
from genkai.studies.retrofit.measures import Brief
from genkai.studies.retrofit.terms import Rows, Terms
from genkai.studies.retrofit.variations import Variations


class Beside:
    """Wind and buckling need no response, so they are exact."""

    def __init__(self, brief: Brief, building: Variations, most: Rows) -> None:
        self._whole, built = brief.prepared.structures[0], brief.prepared.house.derived
        assert isinstance(built, Built)
        self._built, self._settings = built, brief.prepared.settings
        works = {at: measure.work for at, measure in enumerate(brief.measures) if measure.work}
        self._roofs = {
            at: work.after
            for at, work in works.items()
            if isinstance(work.before, Roof)
            and isinstance(work.after, Roof)
            and work.after.row.thickness_mm != work.before.row.thickness_mm
        }
        """The picks that change the outline."""
        self._demands: dict[bytes, dict[str, Array]] = {}

        rules, places = Buckling(self._whole.setting, built), {post.id: at for at, post in enumerate(built.posts)}
        snows, shares = np.array([(case.snow, case.strength) for case in rules.cases]).T
        loads = np.array([0 * snows, 1 + 0 * snows, 1 + 0 * snows, snows]) / shares
        checks = {check.post.id: check for check in rules.all()}
        spare, slender = np.zeros((len(places), len(snows))), np.zeros(len(places))
        of_spare, of_slender = -building.axial_changes @ loads, np.zeros((len(most), len(places)))
        for name, check in checks.items():
            spare[places[name]] = [check.strength_kn - check.force_kn(case) / case.strength for case in rules.cases]
            slender[places[name]] = check.slenderness > rules.most_slenderness
        for at, work in works.items():
            if isinstance(new := work.after, Column) and (old := checks.get(new.id)):
                larger = rules.check(replace(old.post, width_mm=new.width_mm, depth_mm=new.depth_mm)) or old
                of_spare[at, places[new.id]] += larger.strength_kn - old.strength_kn
                of_slender[at, places[new.id]] = (larger.slenderness > rules.most_slenderness) - slender[places[new.id]]
        is_weak = spare + np.tensordot(most, np.minimum(of_spare, 0), 1) < 0
        is_weak &= np.array([name in checks for name in places])[:, None]
        self._spare_kn = Linear(spare[is_weak], of_spare[:, is_weak])
        self.slender = Linear(np.array(slender.sum()), of_slender.sum(axis=1))
        """How many columns are too slender."""

    def faults(self, rows: Rows, direction: str, shear_kn: Linear, carried_kn: Linear, slack: float) -> Array:
        """How far each plan is from holding: zero if it does."""
        faults = np.clip(-self._spare_kn(rows) / 10 - slack, 0, 1).sum(axis=1)
        if self._whole.setting.house.site.wind_speed_m_s and len(rows):
            net = shear_kn(rows) - self._settings.p_delta * carried_kn(rows)[..., None] * DRIFTS
            states, which = np.unique(rows[:, list(self._roofs)], axis=0, return_inverse=True)
            demands = np.array([self._wind(state)[direction] for state in states])[which.ravel()]
            faults += np.maximum(1 - slack - wind_ratios(net, demands, self._settings.limits), 0).sum(axis=1)
        return np.asarray(faults)

    def _wind(self, state: Rows) -> dict[str, Array]:
        if (key := state.tobytes()) not in self._demands:
            new = {roof.id: roof for roof, count in zip(self._roofs.values(), state.tolist(), strict=True) if count}
            load = wind_load(self._whole, self._built, [new.get(roof.id, roof) for roof in self._built.plan.roofs])
            assert load is not None
            self._demands[key] = {name: load.demands_kn(name) for name in DIRECTIONS}
        return self._demands[key]


class Lifts:
    """The columns that no plan's fixings hold: those on stones, and those that are left unfixed.

    It takes each storey to its drift at the response. The diagnosis takes it at least that far, and so finds no less.
    """

    def __init__(self, brief: Brief, building: Variations, terms: Terms, before: Diagnosis, margin: float) -> None:
        built, tables = brief.prepared.house.derived, brief.prepared.tables
        assert isinstance(built, Built)
        plan, places = built.plan, {post.id: at for at, post in enumerate(built.posts)}
        stay = left_unfixed(before, margin)
        checks = [check for check in before.uplift if not check.fixing or check.lift.post.id in stay]
        watched = [places[check.lift.post.id] for check in checks]
        self.is_needed = bool(checks)

        answered = {item.subject: item.size for item in before.findings if item.code == "column_lifts" and item.answer}
        held = [one.lift.post.dead_kn + (answered.get(one.lift.post.id) or one.capacity_kn) for one in checks]
        self._held_kn = Linear(np.array(held), building.axial_changes[:, watched, 1])

        reach = np.diag([restraint_row(post, tables)["value"] for post in built.posts])
        for post in reversed(built.posts):
            for name, share in post.rests_on:
                reach[:, places[name]] += share * reach[:, places[post.id]]
        feeding = np.flatnonzero(reach[:, watched].any(axis=1))
        self._reach = reach[feeding][:, watched]
        """(column, watched column): how much of the one's difference lifts the other."""
        self._storeys = [built.posts[at].storey - 1 for at in feeding]

        bays, self._differences = {bay.id: bay for bay in plan.bays}, {}
        for direction in DIRECTIONS:
            units = [
                (curve, amount, bays[name])
                for curve, amount in building.structures[0].units
                if curve.element.direction == direction and (name := curve.element.id.rpartition("/")[0]) in bays
            ]
            values = np.zeros((len(units), len(places), len(DRIFTS)))
            for index, (curve, _, bay) in enumerate(units):
                lift = curve.shear_kn * plan.frame_height_mm(bay) / bay.length_mm
                values[index, [places[name] for name in bay.columns]] = lift, -lift
            parts = terms.coefficients([amount for _, amount, _ in units])
            base, effects = (np.tensordot(part, values[:, feeding], 1) for part in parts)
            self._differences[direction] = Linear(base, effects, terms=terms)

    def faults(self, rows: Rows, direction: str, drifts: Array, slack: float) -> Array:
        """``drifts`` is (plan, storey)."""
        differences, reached = self._differences[direction](rows), drifts[:, self._storeys]
        mix = np.stack([np.interp(drifts, (0, *DRIFTS), (0, *unit)) for unit in np.eye(len(DRIFTS))], axis=-1)
        at_end = np.abs((differences * mix[:, self._storeys]).sum(axis=-1))
        largest = np.maximum((np.abs(differences) * (reached[..., None] > DRIFTS)).max(axis=-1), at_end)
        excess = largest @ self._reach - self._held_kn(rows)
        return np.asarray(np.clip(excess / 100 - slack, 0, 1).sum(axis=1))
