"""The shaft: the gas from the reserve zone finishes its work on the burden, and becomes top gas."""

from dataclasses import dataclass

import numpy as np

from bfsim.base.forking import cached_property
from bfsim.furnace.lower import LowerZone, inert_gases
from bfsim.furnace.streams import Kmol, Solids, as_alumina
from bfsim.materials.heating import HEATS
from bfsim.thermo.enthalpy import STANDARD_C, enthalpy_mj, equilibrium_constant, sensible_mj, temperature_at_c
from bfsim.thermo.formulas import added, elements_kmol, scaled
from bfsim.units import Value

TOO_COLD = "the gas has too little heat to warm and dry the burden"
_METHANATION = {"CO": -1, "H2": -3, "CH4": 1, "H2O": 1}


def dry_kmol(gas: Kmol) -> Value:
    return sum(kmol for name, kmol in gas.items() if name != "H2O")


def at_shift_equilibrium(atoms: Kmol, temperature_c: Value) -> Kmol:
    """CO, CO₂, H₂ and H₂O that hold these atoms, with CO₂ × H₂ = K × CO × H₂O."""
    carbon, hydrogen = atoms["C"], atoms["H"] / 2
    oxidised = atoms["O"] - carbon  # CO2 + H2O
    constant = equilibrium_constant({"CO": -1, "H2O": -1, "CO2": 1, "H2": 1}, temperature_c)
    # That is a x² + b x − c = 0 in x = CO2. This form of the root holds at K = 1 too.
    a = 1 - constant
    b = hydrogen - oxidised + constant * (carbon + oxidised)
    c = constant * carbon * oxidised
    with np.errstate(invalid="ignore"):
        co2 = 2 * c / (b + np.sqrt(b**2 + 4 * a * c))
    steam = oxidised - co2
    return {"CO": carbon - co2, "CO2": co2, "H2": hydrogen - steam, "H2O": steam}


@dataclass(frozen=True, eq=False)
class Shaft:
    lower: LowerZone
    bound_dry_pct: Value = 0.0  # with none, no secondary methane takes part

    @property
    def volatile_methane_kmol(self) -> Value:
        return self.lower.charge.volatiles.kmol.get("CH4", 0.0)

    @cached_property
    def primary_gas(self) -> Kmol:
        """Before any secondary methane. The burden's moisture leaves too high up to take part in the shift."""
        lower, charge = self.lower, self.lower.charge
        methane = charge.slip_kmol + self.volatile_methane_kmol
        given_up = added(charge.iron_oxides, charge.other_solids.kmol, scaled(lower.solids_in.kmol, -1))
        atoms = elements_kmol(
            lower.gas, charge.volatiles.kmol, given_up, {"H2O": charge.combined_water_kmol, "CH4": -methane}
        )
        shifted = at_shift_equilibrium(atoms, lower.points.values.shift_temperature_c)
        return shifted | {"CH4": methane} | inert_gases(atoms)

    @cached_property
    def secondary_methane_kmol(self) -> Value:
        """By CO + 3 H₂ → CH₄ + H₂O, until the dry gas has gone the stated part of the way to its bound."""
        gas, dry = self.primary_gas, dry_kmol(self.primary_gas)
        start = gas["CH4"] / dry
        share = start + self.lower.points.values.methane_approach * np.maximum(self.bound_dry_pct / 100 - start, 0)
        # Each kmol that forms takes three out of the dry gas.
        wanted = (share - start) * dry / (1 + 3 * share)
        return np.minimum(wanted, np.minimum(gas["H2"] / 3, gas["CO"]).clip(min=0))

    @cached_property
    def gas(self) -> Kmol:
        """The wet top gas."""
        return added(
            self.primary_gas,
            scaled(_METHANATION, self.secondary_methane_kmol),
            {"H2O": self.lower.charge.moisture_kmol},
        )

    @property
    def charged_mj(self) -> Value:
        """Of all that goes in at the top, at 25 °C."""
        charge = self.lower.charge
        solids = (Solids(charge.iron_oxides) + charge.other_solids).enthalpy_mj(STANDARD_C)
        moisture = enthalpy_mj({"water": charge.moisture_kmol}, STANDARD_C)
        combined_mj_kmol = enthalpy_mj({"H2O": 1.0}, STANDARD_C) - HEATS["release of combined water"].value
        dust = enthalpy_mj(self.dust, STANDARD_C)
        return solids + charge.volatiles.enthalpy_mj + moisture + charge.combined_water_kmol * combined_mj_kmol + dust

    @property
    def dust(self) -> Kmol:
        """It leaves as it came, but as hot as the gas."""
        return as_alumina(self.lower.points.values.dust_kg_t)

    @cached_property
    def temperature_c(self) -> Value:
        loss = self.lower.points.values.heat_loss_mj_t - self.lower.heat_loss_mj
        return temperature_at_c(self.gas | self.dust, self.charged_mj + self.lower.heat_to_shaft_mj - loss)

    def faults(self) -> dict[str, Value]:
        sound = {
            "the gas cannot reduce the ore to wüstite": (self.primary_gas["CO"] > 0)
            & (self.primary_gas["H2"] >= -1e-12),
            TOO_COLD: self.temperature_c > STANDARD_C,
        }
        return self.lower.faults() | {cause: ~np.asarray(holds) for cause, holds in sound.items()}

    def closure(self) -> tuple[Value, Value]:
        """Around the whole furnace: the worst element's relative error, and energy's relative to the blast's heat."""
        lower, charge, points = self.lower, self.lower.charge, self.lower.points
        blast = charge.blast.kmol(points.case.air)
        inputs = elements_kmol(
            *(charge.iron_oxides, charge.other_solids.kmol, charge.volatiles.kmol),
            {"H2O": charge.moisture_kmol + charge.combined_water_kmol},
            *(blast, charge.injectant.kmol, charge.coal_ash.kmol),
        )
        outputs = elements_kmol(self.gas, charge.metal, charge.slag.kmol)
        errors = [np.abs(outputs[element] - kmol) / np.maximum(np.abs(kmol), 1e-3) for element, kmol in inputs.items()]
        out_mj = enthalpy_mj(self.gas | self.dust, self.temperature_c) + charge.products_mj(
            points.values.hot_metal_temperature_c
        )
        gap_mj = self.charged_mj + lower.blown_in_mj - out_mj - points.values.heat_loss_mj_t
        blast_mj = sensible_mj(blast, points.values.blast_temperature_c)
        return np.max(np.broadcast_arrays(*errors), axis=0), np.abs(gap_mj / blast_mj)
