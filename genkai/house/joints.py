"""The user's own values for a beam joint (差鴨居・足固めの仕口), with no folder of tables."""

from collections.abc import Iterator
from typing import Annotated

from genkai.common.files.kinds import TEXT, Number
from genkai.common.files.lists import Many
from genkai.common.files.schema import Column, Flaw, Row, Sheet, flaw
from genkai.common.units import DRIFTS
from genkai.house.elements import JOINTS
from genkai.house.grid import HAS_GRID


class JointRow(Row):
    joint: Annotated[str, Column(JOINTS, "仕口", "Joint", "差鴨居・足固めの仕口の種類", "The kind of joint")]
    beam_depth_mm: Annotated[
        float,
        Column(
            Number("mm", 50, 1000),
            "横架材せい",
            "Beam depth",
            "これ以上のせいに使います",
            "It holds for beams this deep or deeper",
        ),
    ]
    moments_knm: Annotated[
        tuple[float, ...],
        Column(
            Many(Number("kN·m", 0, 50)),
            "曲げモーメント",
            "Moments",
            "1/480 から 1/10 までの 10 個を ; 区切りで",
            "Of one joint, at the ten standard drifts",
        ),
    ]
    source: Annotated[
        str | None,
        Column(
            TEXT,
            "出典",
            "Source",
            "設計資料・試験報告書など。計算書に載ります",
            "The publication or test, printed in the report",
        ),
    ] = None

    def flaws(self) -> Iterator[Flaw]:
        if len(self.moments_knm) != len(DRIFTS):
            yield flaw("moments_knm", "house.unequal_lists", first=len(DRIFTS), second=len(self.moments_knm))


JOINT_VALUES = Sheet(
    JointRow,
    "仕口の値",
    "Joints",
    "任意。差鴨居・足固めの仕口の曲げモーメント",
    "Your own moments of beam joints",
    unique=None,
    needs=HAS_GRID,
)
