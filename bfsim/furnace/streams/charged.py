"""What is charged at the top: coke, ores, fluxes and scrap, and the dust that is blown out again."""

from dataclasses import dataclass, replace

import numpy as np

from bfsim.base.schema import remembered
from bfsim.furnace.case import Case
from bfsim.furnace.streams.matter import (
    IRON_IN_WUSTITE,
    WUSTITE,
    Solids,
    ash_of,
    fuel_enthalpy_mj,
    iron_oxides_of,
    other_solids_of,
)
from bfsim.furnace.streams.stream import Stream, mixed
from bfsim.materials.burden import Burden
from bfsim.materials.heating import HEATS
from bfsim.materials.iso6976 import net_kj_mol
from bfsim.materials.solids import Coke, water_kmol_kg
from bfsim.thermo.enthalpy import STANDARD_C, enthalpy_mj, enthalpy_mj_kmol, sensible_mj
from bfsim.thermo.formulas import added, elements_kmol, molar_mass, scaled
from bfsim.units import Value

_BOILING_C = 100.0


@dataclass(frozen=True, eq=False)
class Charged:
    """Something that is charged at the top, and how it divides on its way down the shaft."""

    dry: Stream  # as it is charged, without its moisture
    moisture: Stream
    descending: Stream  # the solids that reach the reserve zone, at that zone's temperature
    given_up: Stream  # the rest of the dry material's atoms and enthalpy, which the gas takes in the shaft
    cold_mj: Value  # the dry material's enthalpy at 25 °C
    oxide_iron_kmol: Value = 0.0  # the atoms of the burden's iron oxides, for the Rist diagram
    oxide_oxygen_kmol: Value = 0.0
    ash_oxygen_kmol: Value = 0.0  # in the iron oxide of its ash


def blended(name: str, *parts: tuple[Charged, Value]) -> Charged:
    """The sum of charged materials, each times its kg."""
    return Charged(
        dry=mixed(name, "top", *((part.dry, kg) for part, kg in parts)),
        moisture=mixed("moisture", "top", *((part.moisture, kg) for part, kg in parts)),
        descending=mixed(name, "reserve zone", *((part.descending, kg) for part, kg in parts)),
        given_up=mixed(name, "shaft", *((part.given_up, kg) for part, kg in parts)),
        cold_mj=sum(part.cold_mj * kg for part, kg in parts),
        oxide_iron_kmol=sum(part.oxide_iron_kmol * kg for part, kg in parts),
        oxide_oxygen_kmol=sum(part.oxide_oxygen_kmol * kg for part, kg in parts),
        ash_oxygen_kmol=sum(part.ash_oxygen_kmol * kg for part, kg in parts),
    )


def a_kg_of_burden(name: str, material: Burden, case: Case) -> Charged:
    """A kg of dry ore, flux, scrap or HBI.

    In the shaft it loses its water, and a share of its iron oxides equal to the shaft efficiency becomes wüstite.
    Its carbonates last until the lower zone.
    """
    oxides, others = remembered(material, iron_oxides_of), remembered(material, other_solids_of)
    in_oxides, water_kmol = elements_kmol(oxides), material.kmol_kg()["H2O"]
    iron, oxygen, efficiency = in_oxides.get("Fe", 0.0), in_oxides.get("O", 0.0), case.shaft_efficiency
    wustite_kmol = efficiency * iron / IRON_IN_WUSTITE
    prereduced = Solids(added(scaled(oxides, 1 - efficiency), {WUSTITE: wustite_kmol})) + others
    descending = prereduced.as_stream(name, "reserve zone", case.reserve_temperature_c)

    solids = Solids(oxides) + others

    def dry_mj(temperature_c: Value) -> Value:
        bound_water_mj_kmol = enthalpy_mj_kmol("H2O", temperature_c) - HEATS["release of combined water"].value
        return solids.enthalpy_mj(temperature_c) + water_kmol * bound_water_mj_kmol

    atoms = elements_kmol(solids.kmol, {"H2O": water_kmol})
    dry = Stream(name, "top", atoms, dry_mj(material.temperature_c), material.temperature_c, inert_kg=solids.inert_kg)
    to_the_gas = {"O": efficiency * oxygen - wustite_kmol + water_kmol, "H": 2 * water_kmol}
    return Charged(
        dry=dry,
        moisture=_moisture(water_kmol_kg(material.moisture_pct), material.temperature_c),
        descending=descending,
        given_up=Stream(name, "shaft", to_the_gas, dry.enthalpy_mj - descending.enthalpy_mj),
        cold_mj=dry_mj(STANDARD_C),
        oxide_iron_kmol=iron,
        oxide_oxygen_kmol=oxygen,
    )


def a_kg_of_coke(case: Case) -> Charged:
    """A kg of dry coke. Its carbon counts as graphite, and its volatiles leave in the shaft, with their CH₄ intact."""
    coke, (fixed, volatiles, volatiles_mj) = case.coke, remembered(case.coke, _parts_of_coke)
    biogenic = coke.biogenic_pct / 100
    in_volatiles = elements_kmol(volatiles)
    # The gas holds no sulphur, so that of the volatiles goes down with the rest.
    if sulphur := in_volatiles.pop("S", 0.0):
        fixed += Solids({"S": sulphur})
    descending = fixed.as_stream("coke", "reserve zone", case.reserve_temperature_c)

    def dry_mj(temperature_c: Value) -> Value:
        return fixed.enthalpy_mj(temperature_c) + volatiles_mj + sensible_mj(volatiles, temperature_c)

    atoms, enthalpy = added(descending.atoms_kmol, in_volatiles), dry_mj(coke.temperature_c)
    methane_kmol = volatiles.get("CH4", 0.0)
    return Charged(
        dry=Stream("coke", "top", atoms, enthalpy, coke.temperature_c, biogenic * atoms["C"], inert_kg=fixed.inert_kg),
        moisture=_moisture(coke.moisture_kmol_kg(), coke.temperature_c),
        descending=replace(descending, biogenic_kmol=biogenic * descending.kmol("C")),
        given_up=Stream("coke", "shaft", in_volatiles, enthalpy - descending.enthalpy_mj, methane_kmol=methane_kmol),
        cold_mj=dry_mj(STANDARD_C),
        ash_oxygen_kmol=3 * fixed.kmol.get("Fe2O3", 0.0),
    )


def _parts_of_coke(coke: Coke) -> tuple[Solids, dict[str, float], float]:
    """Of a kg of coke: the solids, the kmol of each volatile, and the volatiles' enthalpy at 25 °C."""
    volatiles = coke.volatiles_kmol_kg()
    heating_value_mj = net_kj_mol(coke.volatiles_mol_pct()) * sum(volatiles.values())
    fixed = Solids(coke.fixed_kmol_kg()) + ash_of(coke.ash, coke.ash_pct / 100)
    return fixed, volatiles, fuel_enthalpy_mj(elements_kmol(volatiles), heating_value_mj)


def _moisture(kmol: float, material_c: Value) -> Stream:
    """Liquid water, as warm as the material that it comes with, up to its boiling point."""
    temperature_c = np.minimum(material_c, _BOILING_C)
    enthalpy = enthalpy_mj({"water": kmol}, temperature_c)
    return Stream("moisture", "top", {"H": 2 * kmol, "O": kmol}, enthalpy, temperature_c)


def coke_carbon_kmol_kg(coke: Coke) -> float:
    """All the carbon in a kg of dry coke, that of its volatiles included."""
    fixed, volatiles, _ = remembered(coke, _parts_of_coke)
    return float(elements_kmol(fixed.kmol, volatiles)["C"])


def dust_coke_kg(case: Case) -> Value:
    """The coke fines that hold the flue dust's carbon, in kg/t. The rest of the dust is ore."""
    carbon_in_coke = remembered(case.coke, coke_carbon_kmol_kg) * molar_mass("C")
    return case.dust_kg_t * case.dust_C_pct / 100 / carbon_in_coke
