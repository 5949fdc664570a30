"""Air demand, flue gas and adiabatic flame temperature."""

from collections.abc import Mapping

import cantera as ct

from bfsim.equilibrium.chemistry import Chemistry
from bfsim.errors import InputError
from bfsim.materials.fuel import Fuel
from bfsim.materials.gases import AIR, dry_kmol, mole_fractions
from bfsim.thermo.enthalpy import STANDARD_C, sensible_mj
from bfsim.thermo.formulas import added, mass_kg, scaled
from bfsim.units import ATMOSPHERE_BAR, PA_PER_BAR, ZERO_CELSIUS_K

_PRODUCTS = {"C": ("CO2", 1), "H": ("H2O", 0.5), "S": ("SO2", 1), "N": ("N2", 0.5), "Ar": ("Ar", 1), "He": ("He", 1)}


def air_demand_kmol_kg(fuel: Fuel) -> float:
    """Dry air that just burns a kg to CO₂, H₂O and SO₂."""
    kmol = fuel.elements_kmol_kg()
    oxygen = kmol.get("C", 0) + kmol.get("H", 0) / 4 + kmol.get("S", 0) - kmol.get("O", 0) / 2
    if oxygen <= 1e-12 or fuel.heating_mj_kg()[1] <= 0:
        raise InputError(f"{fuel.name}: needs no air or gives no heat, so it is not a fuel. Check its composition.")
    return oxygen / (AIR["O2"] / 100)


def flue_gas_kmol_kg(fuel: Fuel, excess_air_pct: float) -> dict[str, float]:
    """Complete combustion in dry air."""
    kmol, least = fuel.elements_kmol_kg(), air_demand_kmol_kg(fuel)
    products = {gas: share * kmol.get(element, 0) for element, (gas, share) in _PRODUCTS.items()}
    air = scaled(mole_fractions(AIR), least * (1 + excess_air_pct / 100))
    return added(products, air | {"O2": least * excess_air_pct / 100 * AIR["O2"] / 100})


def excess_air_for_pct(fuel: Fuel, flue_O2_dry_pct: float) -> float:
    """The excess air that leaves this much oxygen in the dry flue gas."""
    least_dry = float(dry_kmol(flue_gas_kmol_kg(fuel, 0)))
    return 100 * least_dry * flue_O2_dry_pct / (AIR["O2"] - flue_O2_dry_pct) / air_demand_kmol_kg(fuel)


def flame_temperature_c(
    fuel: Fuel, excess_air_pct: float, air_temperature_c: float, fuel_temperature_c: float
) -> float:
    """At 1 atm, with dissociation and without the heat that ash takes."""
    air = scaled(mole_fractions(AIR), air_demand_kmol_kg(fuel) * (1 + excess_air_pct / 100))
    heat_mj = fuel.heating_mj_kg()[1] + sensible_mj(air, air_temperature_c)
    if fuel.composition:
        heat_mj += sensible_mj(fuel.kmol_kg(), fuel_temperature_c)
    elif fuel_temperature_c != STANDARD_C:
        raise InputError(f"{fuel.name}: only a gas can be preheated. Leave fuel_temperature_c at {STANDARD_C:g}.")
    return _burnt_temperature_c(flue_gas_kmol_kg(fuel, excess_air_pct), heat_mj)


def _burnt_temperature_c(flue_kmol: Mapping[str, float], heat_mj: float) -> float:
    system = Chemistry().system(("C", "H", "O", "N", "S", "Ar", "He"))
    gas = ct.Solution(thermo="ideal-gas", species=[species.source for species in system.species[system.gas]])
    gas.TPX = STANDARD_C + ZERO_CELSIUS_K, ATMOSPHERE_BAR * PA_PER_BAR, dict(flue_kmol)
    gas.HP = gas.h + 1e6 * heat_mj / mass_kg(flue_kmol), None
    gas.equilibrate("HP")
    return float(gas.T - ZERO_CELSIUS_K)
