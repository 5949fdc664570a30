"""Solids and cold fuels as amounts of formulas, with their enthalpies."""

from collections.abc import Mapping
from dataclasses import dataclass

from bfsim.materials.burden import MINOR_OXIDES, Burden
from bfsim.materials.heating import HEATS
from bfsim.materials.solids import GANGUE_OXIDES, ash_kmol_kg
from bfsim.thermo.enthalpy import STANDARD_C, enthalpy_mj, sensible_mj
from bfsim.thermo.formulas import added, elements_kmol, mass_kg, molar_mass, scaled
from bfsim.units import Value

Kmol = dict[str, Value]
# The mechanism lacks these.
_FORMATION_MJ_KMOL = {oxide: HEATS[f"formation, {oxide}"].value for oxide, _ in MINOR_OXIDES.values()}


def as_alumina(kg: Value) -> Kmol:
    """Matter with no data of its own warms like this."""
    return {"Al2O3": kg / molar_mass("Al2O3")}


@dataclass(frozen=True, eq=False)
class Solids:
    """Known compounds, and a mass of what the analyses do not list."""

    kmol: Kmol
    inert_kg: Value = 0.0

    def __add__(self, other: "Solids") -> "Solids":
        return Solids(added(self.kmol, other.kmol), self.inert_kg + other.inert_kg)

    def times(self, factor: Value) -> "Solids":
        return Solids(scaled(self.kmol, factor), self.inert_kg * factor)

    def enthalpy_mj(self, celsius: Value) -> Value:
        minor = {oxide: kmol for oxide, kmol in self.kmol.items() if oxide in _FORMATION_MJ_KMOL}
        known = {formula: kmol for formula, kmol in self.kmol.items() if formula not in minor}
        formation_mj = sum(kmol * _FORMATION_MJ_KMOL[oxide] for oxide, kmol in minor.items())
        warming_mj = sensible_mj(as_alumina(self.inert_kg + mass_kg(minor)), celsius)
        return enthalpy_mj(known, celsius) + formation_mj + warming_mj


@dataclass(frozen=True, eq=False)
class Cold:
    """A fuel at 25 °C: its formulas, and the enthalpy that its heating value implies."""

    kmol: Kmol
    enthalpy_mj: Value

    @classmethod
    def of(cls, kmol: Mapping[str, float], net_mj: float) -> "Cold":
        atoms = elements_kmol(kmol)
        burnt = {"CO2": atoms.get("C", 0), "H2O": atoms.get("H", 0) / 2, "SO2": atoms.get("S", 0)}
        return cls(dict(kmol), enthalpy_mj(burnt, STANDARD_C) + net_mj)

    def times(self, factor: Value) -> "Cold":
        return Cold(scaled(self.kmol, factor), self.enthalpy_mj * factor)


def ash_of(oxides: dict[str, float], fraction: float) -> Solids:
    """In a kg of fuel."""
    kmol = ash_kmol_kg(oxides, fraction)
    return Solids(kmol, fraction - mass_kg(kmol))


def iron_oxides_of(material: Burden) -> Kmol:
    """In a kg. Ferrous iron is magnetite as far as the ferric iron goes, and then wüstite."""
    kmol = material.kmol_kg()
    magnetite = min(kmol["FeO"], kmol["Fe2O3"])
    left = kmol["FeO"] - magnetite
    return {"Fe3O4": magnetite, "Fe2O3": kmol["Fe2O3"] - magnetite, "Fe0.95O": left, "Fe": 0.05 * left}


def other_solids_of(material: Burden) -> Solids:
    """All that a kg holds beside its iron oxides and its water."""
    kmol = material.kmol_kg()
    calcite = min(kmol["CO2"], kmol["CaO"])
    magnesite = kmol["CO2"] - calcite
    minerals = {"CaCO3": calcite, "MgCO3": magnesite, "CaO": kmol["CaO"] - calcite, "MgO": kmol["MgO"] - magnesite}
    rare = {formula: kmol[formula] for formula in ("Fe", "C", "S", *_FORMATION_MJ_KMOL) if kmol[formula]}
    return Solids({oxide: kmol[oxide] for oxide in GANGUE_OXIDES} | minerals | rare, max(0.0, 1 - mass_kg(kmol)))
