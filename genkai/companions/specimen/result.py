"""The result of evaluating a series."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from genkai.common.errors import Location, refusal
from genkai.common.files.kinds import MAX_TEXT
from genkai.common.findings import Finding, finding_titles
from genkai.common.output.frames import Frame, frame
from genkai.common.text import Lang, default_lang, say
from genkai.common.version import __version__
from genkai.companions.specimen.characteristics import Specimen
from genkai.companions.specimen.curve import SeriesCurve
from genkai.companions.specimen.fasteners import LagScrew, bolt_tensions_kn
from genkai.companions.specimen.procedure import JOINT, WALL, WITHDRAWAL, Procedure, Rules
from genkai.companions.specimen.series import Series
from genkai.companions.specimen.settings import Settings
from genkai.design.table import DesignValue
from genkai.house.curves import SHEAR, Curve


@dataclass(frozen=True, eq=False)
class SpecimenResult:
    procedure: Procedure
    settings: Settings
    rules: Rules
    spec_drift: float | None
    specimens: tuple[Specimen, ...]
    series: Series
    curve: SeriesCurve | None
    lag_screw: LagScrew | None
    findings: tuple[Finding, ...]
    design_values: tuple[DesignValue, ...]
    files: tuple[str, ...]
    """Every file that was read."""

    @property
    def p0_kn(self) -> float | None:
        """短期基準せん断耐力, of a wall."""
        return self.series.base if self.procedure is WALL else None

    @property
    def m0_knm(self) -> float | None:
        """短期基準モーメント, of a joint."""
        return self.series.base if self.procedure is JOINT else None

    @property
    def pt_kn(self) -> float | None:
        """短期基準接合耐力, in withdrawal."""
        return self.series.base if self.procedure is WITHDRAWAL else None

    @property
    def allowable(self) -> float | None:
        """The design value times α, in the units of the procedure."""
        return None if self.series.base is None else self.series.base * self.settings.reduction

    @property
    def wall_multiplier(self) -> float | None:
        """壁倍率, unrounded."""
        if self.allowable is None or self.settings.length_mm is None:
            return None
        return self.allowable / (self.rules.unit_wall_kn_m * self.settings.length_mm / 1000)

    @property
    def face_ratio(self) -> float:
        """The moment at the joint's face over the moment as it was measured."""
        face, arm = self.settings.face_mm, self.settings.arm_mm
        return face / arm if face and arm else 1.0

    def bolt_tensions_kn(self, specimen: Specimen) -> tuple[float, ...]:
        """At its greatest moment."""
        return bolt_tensions_kn(specimen.values.peak * self.face_ratio, self.settings.bolts_mm)

    def to_curve(self, name: str | None = None, lang: Lang | None = None) -> Curve:
        """The curve for a house, with its provenance. Raises InputError if the series has none."""
        curve = self.curve
        if curve is None or curve.shears_kn is None:
            raise refusal(
                Location(key="--curve"), "specimen.no_curve" if curve is None else "specimen.needs_frame_height"
            )
        if max(curve.shears_kn) > SHEAR.high:
            raise refusal(Location(key="--curve"), "specimen.load_range", value=max(curve.shears_kn), unit="kN")
        return Curve(
            name=name or self.settings.curve_name or self.specimens[0].name,
            drifts=curve.drifts,
            shears_kn=tuple(math.floor(shear * 10_000 + 1e-6) / 10_000 for shear in curve.shears_kn),
            estimated=curve.estimated,
            source=self._provenance(curve, lang or default_lang()),
        )

    def to_dict(self, lang: Lang | None = None) -> dict[str, Any]:
        lang, series, curve = lang or default_lang(), self.series, self.curve
        named = self.procedure.named
        return {
            "format": 1,
            "kind": self.procedure.kind,
            "spec_drift": self.spec_drift,
            "specimens": [self._specimen(item, lang) for item in self.specimens],
            "k": series.k,
            "criteria": [named(vars(item)) for item in series.criteria],
            "governing": series.governing,
            "p0_kn": self.p0_kn,
            "m0_knm": self.m0_knm,
            "pt_kn": self.pt_kn,
            "alpha": self.settings.reduction,
            "ma_knm" if self.procedure is JOINT else "pa_kn": self.allowable,
            "length_mm": self.settings.length_mm,
            "wall_multiplier": self.wall_multiplier,
            "curve": curve
            and {
                "basis": curve.basis,
                "drifts": list(curve.drifts),
                **named({"mean": list(curve.means), "lower": curve.lowers and list(curve.lowers)}),
                "shears_kn": curve.shears_kn and list(curve.shears_kn),
                "estimated": curve.estimated,
            },
            "lag_screw": self.lag_screw and dict(vars(self.lag_screw)),
            "findings": [item.to_dict(lang) for item in self.findings],
        }

    def specimens_frame(self) -> Frame:
        return frame([{"name": item.name, **self.procedure.named(vars(item.values))} for item in self.specimens])

    def criteria_frame(self) -> Frame:
        return frame([self.procedure.named(vars(item)) for item in self.series.criteria])

    def loops_frame(self) -> Frame:
        records = [item.construction.record for item in self.specimens if item.construction]
        return frame(
            [{"name": item.name, **self.procedure.named(vars(loop))} for item in records for loop in item.loops]
        )

    def _specimen(self, specimen: Specimen, lang: Lang) -> dict[str, Any]:
        named, source, made = self.procedure.named, specimen.source, specimen.construction
        envelope = made.envelope.thinned() if made else None
        return {
            "name": specimen.name,
            "file": source.file,
            "sha256": source.sha256,
            "reading": source.reading.text(lang),
            "side": made and made.side,
            **named(vars(specimen.values)),
            **({"bolt_tensions_kn": list(self.bolt_tensions_kn(specimen))} if self.settings.bolts_mm else {}),
            "loops": [named(vars(loop)) for loop in made.record.loops] if made else [],
            "envelope": envelope and named({"drifts": envelope.drifts.tolist(), "loads": envelope.loads.tolist()}),
        }

    def _provenance(self, curve: SeriesCurve, lang: Lang) -> str:
        settings = self.settings
        parts = [basis_text(self, curve, lang), f"α = {settings.reduction:g}"]
        if settings.length_mm:
            parts.append(say("specimen.source_length", lang, length=settings.length_mm))
        if settings.frame_height_mm:
            parts.append(say("specimen.source_height", lang, height=settings.frame_height_mm))
        if warnings := dict.fromkeys(item.code for item in self.findings if item.severity == "warning"):
            parts.append(say("specimen.source_warnings", lang, codes=finding_titles(warnings, lang)))
        files = [
            f"{Path(item.source.file).name} ({say(f'specimen.side_{item.construction.side}', lang)}, "
            f"SHA-256 {item.source.sha256[:12]})"
            for item in self.specimens
            if item.construction
        ]
        text = say("specimen.source", lang, version=__version__, parts=parts, files=files)
        return text if len(text) <= MAX_TEXT else text[: MAX_TEXT - 1] + "…"


def basis_text(result: SpecimenResult, curve: SeriesCurve, lang: Lang) -> str:
    values = {"content": result.series.content, "confidence": result.rules.confidence, "k": result.series.k}
    return say(f"specimen.basis_{curve.basis}", lang, count=len(result.specimens), **values)
