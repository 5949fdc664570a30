"""The balance's further results: burden and slag, replacement ratios, the Rist diagram and closure."""

import numpy as np

from bfsim.furnace.case import INJECTANTS
from bfsim.furnace.lower import IRON_IN_WUSTITE, LowerZone, wustite_limit
from bfsim.furnace.streams import Kmol
from bfsim.furnace.upper import Shaft, dry_kmol
from bfsim.materials.burden import MINOR_OXIDES
from bfsim.materials.gases import mole_fractions
from bfsim.materials.iso6976 import net_kj_mol
from bfsim.thermo.formulas import elements_kmol, mass_kg, molar_mass
from bfsim.units import Value, molar_volume_m3_kmol

REPLACEMENTS = dict(
    zip(
        INJECTANTS,
        (
            "replacement_kg_per_kg_coal",
            "replacement_kg_per_m3_gas",
            "replacement_kg_per_m3_coke_oven_gas",
            "replacement_kg_per_m3_hydrogen",
        ),
        strict=True,
    )
)


def details(shaft: Shaft, reported_gas: Kmol) -> dict[str, Value]:
    lower, points, primary = shaft.lower, shaft.lower.points, shaft.primary_gas
    element_error, energy_error = shaft.closure()
    return {
        **burden_and_products(lower),
        "bosh_gas_m3_t": sum(lower.bosh_gas.values()) * points.m3_kmol,
        "raft_aist_c": _aist_raft_c(lower),
        "top_water_kg_t": shaft.gas["H2O"] * molar_mass("H2O"),
        "top_net_mj_m3": net_mj(reported_gas) / (dry_kmol(reported_gas) * points.m3_kmol),
        "top_net_mj_t": net_mj(shaft.gas),
        "eta_h2": primary["H2O"] / (primary["H2"] + primary["H2O"]),
        "direct_reduction_pct": 100 * lower.direct_reduction,
        **{name: _coke_saved_kg(lower, key) for key, name in REPLACEMENTS.items()},
        **_rist_points(lower),
        "element_closure": element_error,
        "energy_closure": energy_error,
    }


def net_mj(gas: Kmol) -> Value:
    return sum(gas[name] * net_kj_mol({name: 100}) for name in ("CO", "H2", "CH4"))


def burden_and_products(lower: LowerZone) -> dict[str, Value]:
    case, charge, slag = lower.points.values, lower.charge, lower.charge.slag
    lime_kg = (slag.kmol["CaO"] + slag.kmol["CaS"]) * molar_mass("CaO")
    # What the metal holds beyond its analysis comes out of what the burden's analyses do not list.
    unlisted_kg = np.maximum(slag.inert_kg - 10 * case.hot_metal.other_pct, 0)
    return {
        "ore_kg_t": charge.ore_factor * case.stated_ore_kg_t + charge.dust_ore_kg,
        "flux_kg_t": sum(kg for name, kg in charge.rates_kg.items() if case.burden[name].kind == "flux"),
        "carbonate_kg_t": sum(kg * case.burden[name].kmol_kg()["CO2"] for name, kg in charge.rates_kg.items())
        * molar_mass("CaCO3"),
        "slag_kg_t": mass_kg(slag.kmol) + unlisted_kg,
        "basicity": lime_kg / (slag.kmol["SiO2"] * molar_mass("SiO2")),
        **{
            f"metal_{element}_pct": charge.metal.get(element, 0.0) * molar_mass(element) / 10
            for element in MINOR_OXIDES
        },
    }


def _coke_saved_kg(lower: LowerZone, key: str) -> Value:
    """By one more unit of an injectant."""
    return lower.coke_saved_kg(lower.points.with_more(key, 1.0))


def _rist_points(lower: LowerZone) -> dict[str, Value]:
    values, gas, ore = lower.points.values, lower.gas, elements_kmol(lower.charge.iron_oxides)
    carbon, hydrogen = gas["CO"] + gas["CO2"], gas["H2"] + gas["H2O"]
    reserve_c, reducing = values.reserve_temperature_c, carbon + hydrogen
    oxygen_at_limit = carbon * wustite_limit("CO", reserve_c) + hydrogen * wustite_limit("H2", reserve_c)
    oxygen_above_wustite = ore["O"] - ore["Fe"] / IRON_IN_WUSTITE
    return {
        "rist_slope": reducing / ore["Fe"],
        "rist_ore_y": ore["O"] / ore["Fe"],
        "rist_wustite_x": 1 + oxygen_at_limit / reducing,
        "rist_top_x": 1 + values.shaft_efficiency * (oxygen_at_limit + oxygen_above_wustite) / reducing,
    }


def _aist_raft_c(lower: LowerZone) -> Value:
    """The industry's regression, for comparison only. It has terms for coal and natural gas alone."""
    points, values, blast = lower.points, lower.points.values, lower.charge.blast
    dry = blast.dry_air + blast.oxygen
    blast_m3 = dry * molar_volume_m3_kmol(0)
    gas_kg = values.natural_gas_m3_t / points.m3_kmol * mass_kg(mole_fractions(values.natural_gas))
    oxygen_pct = 100 * blast.kmol(values.air)["O2"] / dry
    moisture_g_m3 = 1e3 * blast.water * molar_mass("H2O") / blast_m3
    of_blast = 1489 + 0.82 * values.blast_temperature_c - 5.705 * moisture_g_m3 + 52.778 * (oxygen_pct - 21)
    cooling = 100 * (18.1 * values.coal_kg_t + 50.66 * gas_kg) / blast_m3
    others = (
        values.hydrogen_m3_t + values.coke_oven_gas_m3_t + sum(fuel.rate_kg_t for fuel in values.injectants.values())
    )
    return np.where(others > 0, np.nan, of_blast - cooling)
