"""The furnace below its reserve zone, whose oxygen and heat balances set the coke and the blast (Rist's model)."""

from dataclasses import dataclass

import numpy as np

from bfsim.base.forking import cached_property
from bfsim.furnace.charge import Charge, make_charge
from bfsim.furnace.points import Points
from bfsim.furnace.streams import Kmol, Solids, as_alumina
from bfsim.materials.burden import MINOR_OXIDES
from bfsim.thermo.enthalpy import STANDARD_C, enthalpy_mj, equilibrium_constant, temperature_at_c
from bfsim.thermo.formulas import added, elements_kmol, mass_kg, scaled
from bfsim.units import Value

WUSTITE, IRON_IN_WUSTITE = "Fe0.95O", 0.95
COKE_AT_TUYERES_C = 1500.0


def wustite_limit(reducer: str, temperature_c: Value) -> Value:
    """CO₂/(CO + CO₂), or H₂O/(H₂ + H₂O), in equilibrium with iron and wüstite."""
    product = {"CO": "CO2", "H2": "H2O"}[reducer]
    constant = equilibrium_constant({WUSTITE: -1, reducer: -1, "Fe": IRON_IN_WUSTITE, product: 1}, temperature_c)
    return constant / (1 + constant)


def inert_gases(atoms: Kmol) -> Kmol:
    return {"N2": atoms["N"] / 2, "Ar": atoms.get("Ar", 0.0), "He": atoms.get("He", 0.0)}


@dataclass(frozen=True, eq=False)
class LowerZone:
    points: Points
    charge: Charge
    # The change in coke that makes up for a unit of surplus oxygen, and of surplus heat.
    coke_per_surplus: tuple[Value, Value] = (0.0, 0.0)

    def coke_saved_kg(self, changed: Points) -> Value:
        """By a change that leaves the surpluses as linear in coke and air as they were, such as more injection."""
        oxygen, heat = LowerZone(
            changed, make_charge(changed, self.charge.coke_kg, self.charge.blast.dry_air)
        ).surpluses()
        return -(oxygen * self.coke_per_surplus[0] + heat * self.coke_per_surplus[1])

    @cached_property
    def solids_in(self) -> Solids:
        """The shaft has turned a share of the ore, equal to its efficiency, into wüstite."""
        efficiency, oxides = self.points.values.shaft_efficiency, self.charge.iron_oxides
        reduced = {WUSTITE: efficiency * elements_kmol(oxides)["Fe"] / IRON_IN_WUSTITE}
        return Solids(added(scaled(oxides, 1 - efficiency), reduced)) + self.charge.other_solids

    @cached_property
    def blown_in(self) -> Kmol:
        """The elements that react at the tuyeres."""
        return elements_kmol(
            self.charge.blast.kmol(self.points.case.air), self.charge.injectant.kmol, {"CH4": -self.charge.slip_kmol}
        )

    @cached_property
    def blown_in_mj(self) -> Value:
        hot_blast = enthalpy_mj(self.charge.blast.kmol(self.points.case.air), self.points.values.blast_temperature_c)
        return hot_blast + self.charge.injectant.enthalpy_mj + self.charge.coal_ash.enthalpy_mj(STANDARD_C)

    @cached_property
    def for_the_gas(self) -> Kmol:
        """The elements that metal and slag leave over."""
        taken = scaled(added(self.charge.metal, self.charge.slag.kmol), -1)
        return elements_kmol(self.blown_in, self.solids_in.kmol, self.charge.coal_ash.kmol, taken)

    @cached_property
    def gas(self) -> Kmol:
        """At the reserve zone, oxidised as far towards the wüstite limit as the shaft efficiency says."""
        carbon, hydrogen = self.for_the_gas["C"], self.for_the_gas["H"] / 2
        efficiency, reserve_c = self.points.values.shaft_efficiency, self.points.values.reserve_temperature_c
        carbon_oxidised = efficiency * wustite_limit("CO", reserve_c)
        hydrogen_oxidised = efficiency * wustite_limit("H2", reserve_c)
        active = {
            "CO": carbon * (1 - carbon_oxidised),
            "CO2": carbon * carbon_oxidised,
            "H2": hydrogen * (1 - hydrogen_oxidised),
            "H2O": hydrogen * hydrogen_oxidised,
        }
        return active | {"CH4": self.charge.slip_kmol} | inert_gases(self.for_the_gas)

    @property
    def heat_to_shaft_mj(self) -> Value:
        reserve_c = self.points.values.reserve_temperature_c
        return enthalpy_mj(self.gas, reserve_c) - self.solids_in.enthalpy_mj(reserve_c)

    @property
    def heat_loss_mj(self) -> Value:
        return self.points.values.heat_loss_mj_t * self.points.values.lower_heat_loss_pct / 100

    def surpluses(self) -> tuple[Value, Value]:
        """Of oxygen and of heat. Both are zero at the right coke and blast."""
        out_mj = (
            self.heat_to_shaft_mj
            + self.charge.products_mj(self.points.values.hot_metal_temperature_c)
            + self.heat_loss_mj
        )
        return self.for_the_gas["O"] - elements_kmol(self.gas)["O"], self.blown_in_mj - out_mj

    @cached_property
    def bosh_gas(self) -> Kmol:
        blown = self.blown_in
        return {"CO": blown["O"], "H2": blown["H"] / 2, "CH4": self.charge.slip_kmol} | inert_gases(blown)

    @property
    def tuyere_carbon_kmol(self) -> Value:
        """Coke carbon that the blast burns."""
        return self.blown_in["O"] - self.blown_in["C"]

    @cached_property
    def raft_c(self) -> Value:
        """Raceway adiabatic flame temperature: blast, injectants and hot coke become bosh gas and hot coal ash."""
        ash, coke_mj = self.charge.coal_ash, enthalpy_mj({"C": self.tuyere_carbon_kmol}, COKE_AT_TUYERES_C)
        # The ash's fits end below flame temperatures, so it warms like alumina throughout.
        ash_kmol = as_alumina(ash.inert_kg + mass_kg(ash.kmol))
        without_ash_mj = self.blown_in_mj + coke_mj - ash.enthalpy_mj(STANDARD_C)
        return temperature_at_c(self.bosh_gas | ash_kmol, without_ash_mj + enthalpy_mj(ash_kmol, STANDARD_C))

    @property
    def direct_reduction(self) -> Value:
        """The share of the iron's oxygen that solid carbon takes."""
        charge = self.charge
        gasified = charge.other_solids.kmol["C"] - charge.metal["C"] - self.tuyere_carbon_kmol
        minor_oxides = {
            oxide: charge.metal.get(element, 0.0) / count for element, (oxide, count) in MINOR_OXIDES.items()
        }
        for_others = 2 * charge.metal["Si"] + charge.slag.kmol["CaS"] + elements_kmol(minor_oxides)["O"]
        in_ash = 3 * (charge.other_solids + charge.coal_ash).kmol.get("Fe2O3", 0)
        return (gasified - for_others) / (elements_kmol(charge.iron_oxides)["O"] + in_ash)

    def faults(self) -> dict[str, Value]:
        """Where, and why, no furnace could run like this. Written so that NaN is a fault."""
        charge = self.charge
        sound = {
            "no coke rate and blast balance the heat": (charge.coke_kg > 0)
            & (charge.blast.dry_air + charge.blast.oxygen > 0),
            "the added oxygen is more than the furnace can burn": charge.blast.dry_air >= 0,
            "the blast has too little oxygen to burn the injectants": self.tuyere_carbon_kmol >= 0,
            "the scrap, HBI and fluxes bring more than a tonne of metal": charge.ore_factor > 0,
            "the slag is past target_basicity with none of the trimmed flux": charge.rates_kg.get(
                self.points.case.flux_to_trim or "", 0.0
            )
            >= 0,
            "the slag lacks silica for the metal or lime for the sulphur": (charge.slag.kmol["SiO2"] > 0)
            & (charge.slag.kmol["CaO"] >= 0),
            "the flame is no hotter than the hot metal": self.raft_c > self.points.values.hot_metal_temperature_c,
            "there is more reducing gas than the ore can use": self.direct_reduction >= 0,
        }
        return {cause: ~np.asarray(holds) for cause, holds in sound.items()}


def solve_lower_zone(points: Points) -> LowerZone:
    """Both surpluses are linear in coke and air, so three trials give the exact answer."""
    coke_kg, air_kmol = 400.0, 50.0

    def surpluses(coke_kg: float, air_kmol: float) -> tuple[Value, Value]:
        return LowerZone(points, make_charge(points, coke_kg, air_kmol)).surpluses()

    oxygen, heat = surpluses(coke_kg, air_kmol)
    oxygen_at_double_coke, heat_at_double_coke = surpluses(2 * coke_kg, air_kmol)
    oxygen_at_double_air, heat_at_double_air = surpluses(coke_kg, 2 * air_kmol)
    oxygen_from_coke, heat_from_coke = oxygen_at_double_coke - oxygen, heat_at_double_coke - heat
    oxygen_from_air, heat_from_air = oxygen_at_double_air - oxygen, heat_at_double_air - heat
    # Cramer's rule, for the shares of more coke and air that bring both surpluses to zero.
    determinant = oxygen_from_coke * heat_from_air - oxygen_from_air * heat_from_coke
    more_coke = (heat * oxygen_from_air - oxygen * heat_from_air) / determinant
    more_air = (oxygen * heat_from_coke - heat * oxygen_from_coke) / determinant
    charge = make_charge(points, coke_kg * (1 + more_coke), air_kmol * (1 + more_air))
    return LowerZone(points, charge, (-coke_kg * heat_from_air / determinant, coke_kg * oxygen_from_air / determinant))
