"""A diagnosis as plain data: its JSON, and the rows of its data frames."""

from collections.abc import Iterator, Sequence
from typing import Any

from genkai.common.units import DRIFT_DENOMINATORS, STANDARD_DRIFTS
from genkai.diagnosis.assessment import Assessment, LevelResult
from genkai.diagnosis.checks.buckling import BucklingCheck
from genkai.diagnosis.checks.twist import Twist, TwistCheck
from genkai.diagnosis.checks.uplift import UpliftCheck
from genkai.diagnosis.checks.wind import Wind
from genkai.diagnosis.response import State
from genkai.diagnosis.storeys import DIRECTIONS, StoreyCurve


def parts(result: Assessment, zones: Sequence[Assessment], twists: Sequence[TwistCheck]) -> dict[str, Any]:
    content: dict[str, Any] = {
        "drifts": list(STANDARD_DRIFTS),
        **_assessment(result),
        "zones": [{"id": zone.zone, "verdict": zone.verdict, **_assessment(zone)} for zone in zones],
    }
    for storey, centre in zip(content["storeys"], result.weights.centres_mm, strict=True):
        storey["centre_mm"] = centre and list(centre)
    for check in twists:
        content["directions"][check.direction]["storeys"][check.storey - 1] |= _twist_check(check)
    return content


def of_building(wind: Wind | None, buckling: Sequence[BucklingCheck], uplift: Sequence[UpliftCheck]) -> dict[str, Any]:
    return {
        "wind": wind and {name: _wind(wind, name) for name in DIRECTIONS},
        "buckling": [
            {key: getattr(check.post, key) for key in ("id", "storey", "dead_kn", "live_kn", "snow_kn")}
            | {
                "slenderness": check.slenderness,
                "factor": check.factor,
                "case": (case := check.governing).name,
                "axial_kn": check.force_kn(case),
                "capacity_kn": case.strength * check.strength_kn,
                "ratio": check.ratio,
            }
            for check in buckling
        ],
        "uplift": list(map(uplift_entry, uplift)),
    }


def uplift_entry(check: UpliftCheck) -> dict[str, Any]:
    return {
        "id": check.lift.post.id,
        "storey": check.lift.post.storey,
        "direction": check.lift.direction,
        "lift_kn": check.lift.lift_kn,
        "dead_kn": check.lift.post.dead_kn,
        "tension_kn": check.lift.tension_kn,
        "fixing": check.fixing and check.fixing.id,
        "capacity_kn": check.capacity_kn,
        "needed_fixing": check.needed and check.needed.id,
    }


def _wind(wind: Wind, direction: str) -> dict[str, Any]:
    keys = ("area_m2", "shear_kn", "drift", "damage_capacity_kn", "extreme_kn", "capacity_kn")
    own = (check for check in wind.checks if check.direction == direction)
    return {
        "verdict": wind.verdict(direction),
        "pressure_n_m2": wind.load.pressure_n_m2,
        "storeys": [{"level": check.storey} | {key: getattr(check, key) for key in keys} for check in own],
    }


def _assessment(part: Assessment) -> dict[str, Any]:
    weights = part.weights
    return {
        "storeys": [
            {"level": index + 1, "height_mm": height, "weight_kn": weights.lumped_kn[index]}
            for index, height in enumerate(weights.heights_mm)
        ],
        "total_weight_kn": weights.total_kn,
        "elements": [
            {"id": item.element.id, "shear_kn": item.shear_kn.tolist(), "estimated": item.unit.is_estimated}
            for item in part.elements
        ],
        "directions": {
            name: {
                "storeys": list(map(_storey, direction.storeys)),
                **{level.name: _level(level) for level in direction.levels},
            }
            for name, direction in part.directions.items()
        },
        "columns": [
            {
                "id": check.id,
                "storey": check.column.storey,
                "direction": check.column.direction,
                "amplification": check.amplification,
                "drift": check.drift,
                "moment_knm": check.moment_knm,
                "stress_ratio": check.stress_ratio,
                "damage_stress_ratio": check.damage_stress_ratio,
                "breaking_drift": check.breaking_drift,
            }
            for check in part.columns
        ],
        "sliding": [
            {"direction": check.direction, "base_shear_kn": check.base_shear_kn, "resistance_kn": check.resistance_kn}
            for check in part.sliding
        ],
    }


def _storey(curve: StoreyCurve) -> dict[str, Any]:
    return {
        "level": curve.level,
        "shear_kn": curve.shear_kn.tolist(),
        "net_shear_kn": curve.net_shear_kn.tolist(),
        "damping": curve.damping.tolist(),
        "by_type": {name: shear.tolist() for name, shear in curve.by_type.items()},
        "lines": [
            {"line": line.name, "position_mm": line.position_mm, "shear_kn": line.shear_kn.tolist()}
            for line in curve.lines
        ],
    }


def _twist_check(check: TwistCheck) -> dict[str, Any]:
    def described(twist: Twist | None) -> dict[str, Any] | None:
        if twist is None:
            return None
        return {
            "drift": twist.drift,
            "rigidity_centre_mm": twist.rigidity_centre_mm,
            "eccentricity_mm": twist.eccentricity_mm,
            "lines": [
                {"line": line.name, "position_mm": line.position_mm, "drift": drift}
                for line, drift in zip(twist.lines, twist.line_drifts, strict=False)
            ],
            "edges": [{"position_mm": at, "drift": factor * twist.drift} for at, factor in twist.edges],
        }

    return {
        "eccentricity": check.elastic and check.elastic.ratio,
        "eccentricity_at_response": check.at_response and check.at_response.ratio,
        "twist": described(check.elastic),
        "twist_at_response": described(check.at_response),
    }


def _level(level: LevelResult) -> dict[str, Any]:
    return {
        "verdict": level.verdict,
        "limit": level.limit,
        "margin": level.margin,
        "margin_without_pq": level.margin_without_pq,
        "margin_with_lower_estimates": level.margin_with_lower_estimates,
        "margin_without_p": level.margin_without_p,
        "margin_without_columns": level.margin_without_columns,
        "breaking_column": level.breaking_column,
        "governing_storey": level.governing_storey,
        "estimated_shares": list(level.estimated_shares),
        "secondary_shares": list(level.secondary_shares),
        "response": level.response and _state(level.response),
    }


def _state(state: State) -> dict[str, Any]:
    return {
        "drifts": list(state.drifts),
        "period_s": state.period_s,
        "damping": state.damping,
        "effective_mass_t": state.effective_mass_t,
        "base_shear_kn": state.base_shear_kn,
    }


def summary_rows(parts: Sequence[Assessment]) -> Iterator[dict[str, Any]]:
    for part in parts:
        for direction in part.directions.values():
            for level in direction.levels:
                for index, share in enumerate(level.estimated_shares):
                    yield {
                        "zone": part.zone,
                        "direction": direction.name,
                        "level": level.name,
                        "storey": index + 1,
                        "drift": level.response and level.response.drifts[index],
                        "limit": level.limit,
                        "margin": level.margin,
                        "verdict": level.verdict,
                        "estimated_share": share,
                    }


def element_rows(result: Assessment) -> Iterator[dict[str, Any]]:
    for item in result.elements:
        row = {key: getattr(item.element, key) for key in ("id", "type", "storey", "direction", "line")}
        shears = {f"1/{n}": shear for n, shear in zip(DRIFT_DENOMINATORS, item.shear_kn.tolist(), strict=True)}
        yield row | {"estimated": item.unit.is_estimated} | shears


def curve_rows(result: Assessment) -> Iterator[dict[str, Any]]:
    for curve in (curve for direction in result.directions.values() for curve in direction.storeys):
        for index, drift in enumerate(STANDARD_DRIFTS):
            yield {
                "direction": curve.direction,
                "storey": curve.level,
                "drift": drift,
                "shear_kn": curve.shear_kn[index],
                "net_shear_kn": curve.net_shear_kn[index],
                "damping": curve.damping[index],
            }
