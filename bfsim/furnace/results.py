"""The balance at many operating points, as named columns."""

from collections.abc import Mapping
from functools import reduce

import numpy as np
import pandas as pd

from bfsim.base.frames import Columns
from bfsim.emissions.gwp import DEFAULT_GWP, gwp_set
from bfsim.emissions.methane import methane_in_gas_t, split_methane
from bfsim.furnace.bound import peak_methane
from bfsim.furnace.case import INJECTANTS
from bfsim.furnace.feed import feed_with
from bfsim.furnace.lower import IRON_IN_WUSTITE, LowerZone, solve_lower_zone, wustite_limit
from bfsim.furnace.points import Points
from bfsim.furnace.upper import Shaft, dry_kmol
from bfsim.materials.gases import mole_fractions
from bfsim.materials.iso6976 import net_kj_mol
from bfsim.thermo.formulas import elements_kmol, mass_kg, molar_mass
from bfsim.units import Array, Value, molar_volume_m3_kmol

BASIS = (
    "Heat and mass balance: an estimate of the real top gas, per tonne of hot metal. top_ is vol % of dry gas, "
    f"with argon in N2. bound_CH4_dry_pct is the equilibrium bound. CO2e uses {DEFAULT_GWP}."
)
# The balance works these out, or has no use for them.
NOT_INPUTS = (
    *("coke_kg_t", "blast_m3_t", "blast_air_kg_t", "temperature_c", "reference_natural_gas_m3_t"),
    *("reference_coal_kg_t", "replacement_kg_per_m3_gas", "replacement_kg_per_kg_coal"),
)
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
# Flag → the case's key for that limit, and the result that it limits.
LIMITS = {
    "cold flame": ("min_raft_c", "raft_c"),
    "hot flame": ("max_raft_c", "raft_c"),
    "cold top": ("min_top_temperature_c", "top_temperature_c"),
    "hot top": ("max_top_temperature_c", "top_temperature_c"),
}


def limit_margins_k(results: Mapping[str, Value], case_keys: Mapping[str, Value]) -> list[Value]:
    """How far inside each of LIMITS the results lie; negative beyond it."""
    return [
        results[name] - case_keys[key] if key.startswith("min") else case_keys[key] - results[name]
        for key, name in LIMITS.values()
    ]


def methane_bound(lower: LowerZone, *, engine: str = "auto", interpolate: bool = False) -> Array:
    """Dry %, or zero where the furnace cannot run."""
    points, charge = lower.points, lower.charge
    sound = ~np.broadcast_to(reduce(np.logical_or, lower.faults().values()), len(points))
    feed = feed_with(points, charge.coke_kg, charge.blast, charge.ore_factor)
    return np.nan_to_num(
        peak_methane(points, feed, "CH4_dry_pct", wanted=sound, engine=engine, interpolate=interpolate)
    )


def main_outputs(shaft: Shaft) -> dict[str, Value]:
    """What fits and searches need. It is not checked for faults."""
    points, charge, gas = shaft.lower.points, shaft.lower.charge, shaft.gas
    dry, dry_blast = dry_kmol(gas), charge.blast.dry_air + charge.blast.oxygen
    outputs = {
        "coke_kg_t": charge.coke_kg,
        "blast_m3_t": dry_blast * points.m3_kmol,
        "oxygen_m3_t": charge.blast.oxygen * points.m3_kmol,
        "blast_oxygen_pct": 100 * charge.blast.kmol(points.case.air)["O2"] / dry_blast,
        "raft_c": shaft.lower.raft_c,
        "top_temperature_c": shaft.temperature_c,
        "top_gas_m3_t": dry * points.m3_kmol,
        **{f"top_{name}_pct": 100 * gas[name] / dry for name in ("CO", "CO2", "H2")},
        "top_N2_pct": 100 * (gas["N2"] + gas["Ar"] + gas["He"]) / dry,
        "top_CH4_pct": 100 * gas["CH4"] / dry,
        "eta_co": gas["CO2"] / (gas["CO"] + gas["CO2"]),
    }
    methane_kg = methane_in_gas_t(1, outputs["top_gas_m3_t"], outputs["top_CH4_pct"], points.values.volume_reference_c)
    lost, unburnt = split_methane(methane_kg, *points.values.escape_rates)
    # All the gas's carbon becomes CO2 sooner or later, except what escapes as methane.
    co2 = (gas["CO"] + gas["CO2"] + gas["CH4"] - (lost + unburnt) / molar_mass("CH4")) * molar_mass("CO2")
    co2e = co2 + (lost + unburnt) * gwp_set(DEFAULT_GWP).factors["CH4"]
    return outputs | {
        "co2_kg_t": co2,
        "ch4_loss_kg_t": lost,
        "ch4_underburn_kg_t": unburnt,
        "ch4_kg_t": lost + unburnt,
        "co2e_kg_t": co2e,
    }


def balance_columns(points: Points, *, engine: str = "auto", interpolate: bool = False) -> Columns:
    """Every output. A point that is impossible has the cause in `status`, and NaN for its results."""
    with np.errstate(all="ignore"):
        lower = solve_lower_zone(points)
        shaft = Shaft(lower, methane_bound(lower, engine=engine, interpolate=interpolate))
        outputs = main_outputs(shaft) | _methane_routes(shaft) | _details(shaft)
        faults = shaft.faults()
    status = np.select(
        [np.broadcast_to(fault, len(points)) for fault in faults.values()], np.arange(1, len(faults) + 1)
    )
    sound = np.where(status == 0, 1.0, np.nan)
    breaches = [margin * sound < 0 for margin in limit_margins_k(outputs, dict(points.values))]
    labels = [", ".join(name for bit, name in enumerate(LIMITS) if code >> bit & 1) for code in range(2 ** len(LIMITS))]
    calibrated = "methane_approach" in points.case.calibrated and "methane_approach" not in points.arrays
    return {
        **{key: np.broadcast_to(points.number(key), len(points)) for key in INJECTANTS},
        "status": pd.Categorical.from_codes(status, ["ok", *(f"impossible: {cause}" for cause in faults)]),
        "flags": pd.Categorical.from_codes(sum(breach << bit for bit, breach in enumerate(breaches)), labels),
        **{name: values * sound for name, values in outputs.items()},
        "methane_approach_is": pd.Categorical.from_codes(
            np.full(len(points), int(calibrated)), ["assumed", "calibrated"]
        ),
    }


def _methane_routes(shaft: Shaft) -> dict[str, Value]:
    routes = {
        "volatiles": shaft.volatile_methane_kmol,
        "slip": shaft.lower.charge.slip_kmol,
        "secondary": shaft.secondary_methane_kmol,
    }
    columns = {f"top_CH4_{route}_pct": 100 * kmol / dry_kmol(shaft.gas) for route, kmol in routes.items()}
    return columns | {
        "bound_CH4_dry_pct": shaft.bound_dry_pct,
        "methane_approach": shaft.lower.points.values.methane_approach,
    }


def _details(shaft: Shaft) -> dict[str, Value]:
    lower, points, charge, gas = shaft.lower, shaft.lower.points, shaft.lower.charge, shaft.gas
    case, slag, primary = points.case, charge.slag.kmol, shaft.primary_gas
    heat_mj = sum(gas[name] * net_kj_mol({name: 100}) for name in ("CO", "H2", "CH4"))
    ore, reducing = elements_kmol(charge.iron_oxides), sum(lower.gas[name] for name in ("CO", "CO2", "H2", "H2O"))
    limit = sum(
        (lower.gas[a] + lower.gas[b]) * wustite_limit(a, points.values.reserve_temperature_c)
        for a, b in (("CO", "CO2"), ("H2", "H2O"))
    )
    element_error, energy_error = shaft.closure()
    return {
        "ore_kg_t": charge.ore_factor * case.stated_ore_kg_t,
        "slag_kg_t": mass_kg(slag) + np.maximum(charge.slag.inert_kg - 10 * case.hot_metal.other_pct, 0),
        "basicity": (slag["CaO"] + slag["CaS"]) * molar_mass("CaO") / (slag["SiO2"] * molar_mass("SiO2")),
        "bosh_gas_m3_t": sum(lower.bosh_gas.values()) * points.m3_kmol,
        "raft_aist_c": _aist_raft_c(lower),
        "top_water_kg_t": gas["H2O"] * molar_mass("H2O"),
        "top_net_mj_m3": heat_mj / (dry_kmol(gas) * points.m3_kmol),
        "eta_h2": primary["H2O"] / (primary["H2"] + primary["H2O"]),
        "direct_reduction_pct": 100 * lower.direct_reduction,
        **{
            name: charge.coke_kg - solve_lower_zone(points.with_values(**{key: points.number(key) + 1})).charge.coke_kg
            for key, name in REPLACEMENTS.items()
        },
        "rist_slope": reducing / ore["Fe"],
        "rist_ore_y": ore["O"] / ore["Fe"],
        "rist_wustite_x": 1 + limit / reducing,
        "rist_top_x": 1 + points.values.shaft_efficiency * (limit + ore["O"] - ore["Fe"] / IRON_IN_WUSTITE) / reducing,
        "element_closure": element_error,
        "energy_closure": energy_error,
    }


def _aist_raft_c(lower: LowerZone) -> Value:
    """The industry's regression, for comparison only. It has no term for hydrogen or coke-oven gas."""
    points, blast = lower.points, lower.charge.blast
    dry = blast.dry_air + blast.oxygen
    blast_m3 = dry * molar_volume_m3_kmol(0)
    gas_kg = points.values.natural_gas_m3_t / points.m3_kmol * mass_kg(mole_fractions(points.case.natural_gas))
    oxygen_pct, moisture_g_m3 = (
        100 * blast.kmol(points.case.air)["O2"] / dry,
        1e3 * blast.water * molar_mass("H2O") / blast_m3,
    )
    celsius = 1489 + 0.82 * points.values.blast_temperature_c - 5.705 * moisture_g_m3 + 52.778 * (oxygen_pct - 21)
    celsius = celsius - 100 * (18.1 * points.values.coal_kg_t + 50.66 * gas_kg) / blast_m3
    return np.where(points.values.hydrogen_m3_t + points.values.coke_oven_gas_m3_t > 0, np.nan, celsius)
