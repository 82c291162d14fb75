"""The earthquake's demand (建築基準法施行令 82条の5, 平12建告1457). Its figures are in ``tables/spectrum.csv``."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from genkai.common.units import Array
from genkai.design.tables import Tables
from genkai.house.conditions import Site


@dataclass(frozen=True)
class Spectrum:
    figures: Mapping[str, float]
    zone_factor: float
    soil_class: int | None
    gs: tuple[float, ...] = ()
    """Given by the user, at ``gs_periods_s``. It takes the place of the soil class."""
    gs_periods_s: tuple[float, ...] = ()

    def bedrock_acceleration(self, period_s: Array) -> Array:
        """S0 of the very rare earthquake, m/s² (令82条の5)."""
        zero, plateau = self.figures["s0_zero"], self.figures["s0_plateau"]
        rising = zero + (plateau - zero) / self.figures["s0_rise_s"] * period_s
        falling = plateau * self.figures["s0_corner_s"] / period_s
        return np.minimum(np.minimum(rising, plateau), falling)

    def soil_amplification(self, period_s: Array) -> Array:
        """Gs of the safety level: as given but not under its floor, or else by the soil class."""
        if self.gs:
            return np.maximum(np.interp(period_s, self.gs_periods_s or (0.0,), self.gs), self.figures["gs_least"])
        return self.class_amplification(period_s)

    def class_amplification(self, period_s: Array) -> Array:
        """Gs by the simplified method (平12建告1457 第10). The damage level never takes less."""
        if self.soil_class is None:
            return np.full_like(period_s, self.figures["gs_short"])
        short, long = self.figures["gs_short"], self.figures[f"gs{self.soil_class}_long"]
        if self.soil_class == 1:
            return np.maximum(np.minimum(short * self.figures["gs1_corner_s"] / period_s, short), long)
        return np.minimum(np.maximum(short / self.figures["gs_corner_s"] * period_s, short), long)

    def total_damping(self, hysteretic: Array) -> Array:
        """h, with the initial damping and the cap."""
        return np.minimum(self.figures["max_damping"], self.figures["base_damping"] + hysteretic)

    def damping_reduction(self, damping: Array) -> Array:
        """Fh, the spectrum's reduction for damping (平12建告1457 第9)."""
        return self.figures["fh_numerator"] / (1 + self.figures["fh_slope"] * damping)

    def storey_factor(self, period_s: Array, storeys: int) -> Array:
        """p (平12建告1457)."""
        return 1 - self.figures[f"p_drop_{storeys}"] * np.minimum(period_s / self.figures["p_corner_s"], 1)

    def mass_factor(self, mass_ratio: Array) -> Array:
        """q, from the effective mass over the whole mass (平12建告1457)."""
        return np.maximum(1, self.figures["q_mass_ratio"] / mass_ratio)


def site_spectrum(site: Site, tables: Tables) -> Spectrum:
    """The site must have its zone factor, and a soil class or Gs."""
    assert site.zone_factor is not None
    figures = {row.id: row["value"] for row in tables["spectrum"]}
    return Spectrum(figures, site.zone_factor, site.soil_class, site.gs or (), site.gs_periods_s or ())
