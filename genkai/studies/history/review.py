"""What there is to say about the motions, and about the answer."""

from collections.abc import Iterator, Sequence

import numpy as np

from genkai.common.findings import Finding
from genkai.studies.history.motion import Motion
from genkai.studies.history.records import finding
from genkai.studies.history.result import History, Runs
from genkai.studies.history.settings import Settings

_OF_DRIFT = ("damage_limit_exceeded", "safety_limit_exceeded", "no_strength", "no_stiffness")
_END_S = 1.0
_RUNAWAY = 3  # shaking alone leaves the ground with at most twice its peak velocity


def record_findings(records: Sequence[Motion], settings: Settings) -> Iterator[Finding]:
    """Of the records as they were read, before any scale."""
    for index, motion in enumerate(records):
        samples, peak = motion.samples_m_s2, motion.pga_m_s2
        if peak > settings.peak_most_m_s2:
            yield finding("record_peak_large", "warning", motion.name, peak=peak, most=settings.peak_most_m_s2)
        elif peak < settings.peak_least_m_s2:
            yield finding("record_peak_small", "warning", motion.name, peak=peak, least=settings.peak_least_m_s2)
        if np.abs(samples[-round(_END_S / motion.step_s) :]).max() > peak / 2:
            yield finding("record_ends_strong", "warning", motion.name)
        if 100 * abs(mean := float(samples.mean())) * motion.duration_s > _RUNAWAY * motion.pgv_cm_s:
            yield finding("record_offset", "warning", motion.name, mean=mean)
        if any(motion.step_s == one.step_s and np.array_equal(samples, one.samples_m_s2) for one in records[:index]):
            yield finding("record_repeated", "warning", motion.name)


def result_findings(result: History) -> Iterator[Finding]:
    base, limit = result.base, result.limit
    for name, one in result.directions.items():
        if not one.stick.stands:
            storey = int(one.stick.stiffness_kn_m.argmin()) + 1
            yield finding("collapses_at_once", "warning", direction=name, storey=storey)
            continue
        if one.collapses:
            yield finding("runs_collapse", "warning", direction=name, count=one.collapses, total=len(one.runs))
        matched = Runs(tuple(run for run in one.runs if run.shaking.motion.is_matched) or one.runs)
        for storey, (drift, of_waves) in enumerate(zip(one.median_drifts, matched.median_drifts, strict=True), start=1):
            if result.is_past(drift):
                yield finding("median_past_limit", "warning", direction=name, storey=storey, drift=drift, limit=limit)
            elif result.is_past(of_waves):
                yield finding("waves_past_limit", "warning", direction=name, storey=storey, drift=of_waves, limit=limit)
    if beside := [item.code for item in base.findings if item.severity == "failure" and item.code not in _OF_DRIFT]:
        yield finding("fails_beside_drift", "warning", codes=list(dict.fromkeys(beside)))
    for motion, ratio in result.weak_motions.items():
        if not motion.is_matched:
            yield finding("record_weak", "note", motion.name, ratio=ratio)
    if (first := result.motions[0]).is_matched and first.scale != 1:
        yield finding("waves_scaled", "note", scale=first.scale, limit=base.settings.damage_drift)
    if base.zones:
        yield finding("zones_not_run", "note", zones=[zone.zone for zone in base.zones])
    if base.sliding:
        yield finding("base_held", "note")
    if not base.settings.p_delta:
        yield finding("without_p_delta", "note")
