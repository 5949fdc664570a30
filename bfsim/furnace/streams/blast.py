"""The blast, however the case states it."""

from dataclasses import dataclass

import numpy as np

from bfsim.furnace.points import Points
from bfsim.furnace.streams.stream import Kmol
from bfsim.materials.gases import mole_fractions
from bfsim.thermo.formulas import added, mass_kg, molar_mass, scaled
from bfsim.units import Value


@dataclass(frozen=True, eq=False)
class Blast:
    """The three parts of the blast, in kmol per tonne of hot metal."""

    dry_air: Value
    oxygen: Value  # added to the air
    water: Value  # moisture and steam

    @property
    def dry_kmol(self) -> Value:
        return self.dry_air + self.oxygen

    def kmol(self, air_pct: dict[str, float]) -> Kmol:
        """The kmol of each gas in the blast."""
        return added(scaled(mole_fractions(air_pct), self.dry_air), {"O2": self.oxygen, "H2O": self.water})


def blast_of(points: Points, dry_kmol: Value) -> Blast:
    """Divide a dry blast into air and added oxygen, and add its water. Each part is linear in the dry blast.

    For a stated share x of oxygen, the added oxygen is blast × (x − x_air) / (1 − x_air).
    """
    case = points.values
    if case.blast_oxygen_pct is None:
        stated_m3 = case.tied_oxygen_m3_t if case.oxygen_m3_t is None else case.oxygen_m3_t
        oxygen = stated_m3 / points.m3_kmol
    else:
        enrichment_pct = np.maximum(case.blast_oxygen_pct - case.air["O2"], 0)
        oxygen = dry_kmol * (enrichment_pct / (100 - case.air["O2"]))
    return moist_blast(points, dry_kmol - oxygen, oxygen)


def moist_blast(points: Points, dry_air_kmol: Value, oxygen_kmol: Value) -> Blast:
    """This air and oxygen, with the case's moisture and steam."""
    case = points.values
    water_kmol = case.steam_kg_t / molar_mass("H2O")
    if case.blast_moisture_pct is not None:
        water_kmol = water_kmol + dry_air_kmol * case.blast_moisture_pct / (100 - case.blast_moisture_pct)
    elif case.blast_moisture_g_m3 is not None:
        dry_m3 = (dry_air_kmol + oxygen_kmol) * points.m3_kmol
        water_kmol = water_kmol + dry_m3 * case.blast_moisture_g_m3 / 1e3 / molar_mass("H2O")
    return Blast(dry_air_kmol, oxygen_kmol, water_kmol)


def stated_blast(points: Points) -> Blast | None:
    """The blast from `blast_m3_t` or `blast_air_kg_t`, if the case has either."""
    case = points.values
    if case.blast_m3_t is not None:
        return blast_of(points, case.blast_m3_t / points.m3_kmol)
    if case.blast_air_kg_t is None:
        return None

    def moist_air_kg(dry_kmol: float) -> Value:
        blast = blast_of(points, dry_kmol)
        return blast.dry_air * mass_kg(mole_fractions(case.air)) + blast.water * molar_mass("H2O") - case.steam_kg_t

    # The mass is linear in the dry blast, so two trials give the blast that has the stated mass.
    at_none, at_one = moist_air_kg(0.0), moist_air_kg(1.0)
    return blast_of(points, (case.blast_air_kg_t - at_none) / (at_one - at_none))
