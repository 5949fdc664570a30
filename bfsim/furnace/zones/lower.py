"""The furnace below its thermal reserve zone, whose balances set the coke, the blast and the burden (Rist's model)."""

from dataclasses import dataclass

from bfsim.furnace.case import Case
from bfsim.furnace.streams.matter import IRON_IN_WUSTITE, WUSTITE, Solids
from bfsim.furnace.streams.stream import Kmol, Stream
from bfsim.furnace.streams.tapped import metal_kmol, metal_stream, slag_of, slag_stream
from bfsim.furnace.zones.gas import passing_gases, reacting_kmol
from bfsim.thermo.enthalpy import enthalpy_mj, equilibrium_constant
from bfsim.thermo.formulas import elements_kmol, mass_kg, molar_mass
from bfsim.units import Value


def wustite_limit(reducer: str, temperature_c: Value) -> Value:
    """CO₂/(CO + CO₂), or H₂O/(H₂ + H₂O), in equilibrium with iron and wüstite.

    It is K / (1 + K), for Fe₀.₉₅O + CO = 0.95 Fe + CO₂ or the same with H₂, from the data of Sundman (1991).
    """
    product = {"CO": "CO2", "H2": "H2O"}[reducer]
    constant = equilibrium_constant({WUSTITE: -1, reducer: -1, "Fe": IRON_IN_WUSTITE, product: 1}, temperature_c)
    return constant / (1 + constant)


@dataclass(frozen=True, eq=False)
class LowerZone:
    metal: Kmol
    slag: Solids
    gas: Kmol  # that rises into the shaft
    rising: Stream  # the same gas, as a stream
    # The residuals. Each is zero in a furnace that balances.
    oxygen_surplus_kmol: Value
    heat_surplus_mj: Value
    metal_surplus_kg: Value
    lime_surplus_kg: Value


def lower_zone(case: Case, entering: Stream, limits: tuple[Value, Value]) -> LowerZone:
    """Share what enters between metal, slag and gas, and give the residuals of the zone's balances.

    `entering` is the sum of the solids from the shaft, the blast, and all that is injected at any level. `limits` are
    the wüstite limits w of CO and H₂ at the reserve temperature. With a shaft efficiency r, the gas leaves with

        CO₂ / (CO + CO₂) = r w(CO)        H₂O / (H₂ + H₂O) = r w(H₂)

    and holds all the carbon that the metal does not take, and all the hydrogen. That leaves four balances
    (Rist and Meysson, 1967; Peacey and Davenport, 1979):

        oxygen:    O entering = O in the slag + n(CO) + 2 n(CO₂) + n(H₂O)
        heat:      H entering = H(metal) + H(slag) + H(gas, reserve temperature) + the zone's share of the heat loss
        metal:     the metal weighs 1000 kg, with its `other_pct`
        basicity:  CaO = `target_basicity` × SiO₂ in the slag, by mass, if the case has a target

    Direct reduction and calcination need no terms of their own, as each enthalpy includes its heat of formation.
    """
    metal = metal_kmol(entering.atoms_kmol, case.hot_metal)
    slag = slag_of(entering.atoms_kmol, metal, entering.inert_kg)
    tapped_metal, tapped_slag = metal_stream(metal, case), slag_stream(slag, case)

    carbon, hydrogen = reacting_kmol(entering)
    carbon = carbon - metal["C"]
    co2 = carbon * (case.shaft_efficiency * limits[0])
    steam = hydrogen * (case.shaft_efficiency * limits[1])
    gas = {"CO": carbon - co2, "CO2": co2, "H2": hydrogen - steam, "H2O": steam} | passing_gases(entering)
    rising = Stream(
        "gas at the reserve zone",
        "reserve zone",
        elements_kmol(gas),
        enthalpy_mj(gas, case.reserve_temperature_c),
        case.reserve_temperature_c,
        methane_kmol=gas["CH4"],
    )

    leaving_mj = tapped_metal.enthalpy_mj + tapped_slag.enthalpy_mj + rising.enthalpy_mj + lower_heat_loss_mj(case)
    lime_kg, silica_kg = lime_and_silica_kg(slag)
    return LowerZone(
        metal=metal,
        slag=slag,
        gas=gas,
        rising=rising,
        oxygen_surplus_kmol=entering.kmol("O") - tapped_slag.kmol("O") - rising.kmol("O"),
        heat_surplus_mj=entering.enthalpy_mj - leaving_mj,
        metal_surplus_kg=mass_kg(metal) + 10 * case.hot_metal.other_pct - 1000,
        lime_surplus_kg=0.0 if case.target_basicity is None else lime_kg - case.target_basicity * silica_kg,
    )


def lower_heat_loss_mj(case: Case) -> Value:
    return case.heat_loss_mj_t * case.lower_heat_loss_pct / 100


def lime_and_silica_kg(slag: Solids) -> tuple[Value, Value]:
    """The slag's CaO and SiO₂. As in a works' analysis, the calcium of CaS counts as CaO."""
    return (slag.kmol["CaO"] + slag.kmol["CaS"]) * molar_mass("CaO"), slag.kmol["SiO2"] * molar_mass("SiO2")
