"""The blast, however the case states it."""

from dataclasses import dataclass

import numpy as np

from bfsim.furnace.points import Points, or_zero
from bfsim.materials.gases import mole_fractions
from bfsim.thermo.formulas import added, mass_kg, molar_mass, scaled
from bfsim.units import Value


@dataclass(frozen=True, eq=False)
class Blast:
    """kmol per tonne of hot metal."""

    dry_air: Value
    oxygen: Value
    water: Value

    def kmol(self, air: dict[str, float]) -> dict[str, Value]:
        return added(scaled(mole_fractions(air), self.dry_air), {"O2": self.oxygen, "H2O": self.water})


def blast_with(points: Points, dry_air_kmol: Value) -> Blast:
    """The blast that goes with an amount of air. It is linear in that amount."""
    if points.values.blast_oxygen_pct is None:
        tied = or_zero(points.values.oxygen_m3_per_m3_gas) * points.values.natural_gas_m3_t
        tied = tied + or_zero(points.values.oxygen_m3_per_kg_coal) * points.values.coal_kg_t
        oxygen = (or_zero(points.values.oxygen_m3_t) + tied) / points.m3_kmol
    else:
        enrichment = np.maximum(points.values.blast_oxygen_pct - points.case.air["O2"], 0)
        oxygen = dry_air_kmol * enrichment / (100 - points.values.blast_oxygen_pct)
    if points.values.blast_moisture_pct is None:
        water_kg_kmol = or_zero(points.values.blast_moisture_g_m3) / 1e3 * points.m3_kmol
        water = (dry_air_kmol + oxygen) * water_kg_kmol / molar_mass("H2O")
    else:
        water = dry_air_kmol * points.values.blast_moisture_pct / (100 - points.values.blast_moisture_pct)
    return Blast(dry_air_kmol, oxygen, water + points.values.steam_kg_t / molar_mass("H2O"))


def stated_blast(points: Points) -> Blast | None:
    """The blast from `blast_m3_t` or `blast_air_kg_t`, if the case has either."""
    if points.values.blast_m3_t is None and points.values.blast_air_kg_t is None:
        return None
    none, one = blast_with(points, 0.0), blast_with(points, 1.0)
    if points.values.blast_m3_t is not None:
        air = (points.values.blast_m3_t / points.m3_kmol - none.oxygen) / (1 + one.oxygen - none.oxygen)
    else:
        air_kg_kmol, water_kg_kmol = mass_kg(mole_fractions(points.case.air)), molar_mass("H2O")
        moist_kg_kmol = air_kg_kmol + (one.water - none.water) * water_kg_kmol
        with_oxygen_kg = none.water * water_kg_kmol - points.values.steam_kg_t
        air = (points.values.blast_air_kg_t - with_oxygen_kg) / moist_kg_kmol
    return blast_with(points, air)
