"""The balance at many operating points, as named columns."""

from collections.abc import Mapping
from functools import cache

import numpy as np
import pandas as pd

from bfsim.base.frames import Columns
from bfsim.emissions.gwp import DEFAULT_GWP, gwp_set
from bfsim.emissions.methane import methane_in_gas_t, split_methane
from bfsim.furnace.case import INJECTANTS, OFFSETS
from bfsim.furnace.charge import coke_carbon_kmol_kg, injected_solids
from bfsim.furnace.details import details
from bfsim.furnace.gas_use import mean_underburn_fraction
from bfsim.furnace.lower import LowerZone, solve_lower_zone
from bfsim.furnace.methane import (
    BEYOND_EXPERIENCE,
    HIGHEST_REPORTED_PCT,
    gas_with_estimate,
    graphite_free_pct,
    is_calibrated,
    methane_bound,
    methane_range_pct,
    solve_shaft,
)
from bfsim.furnace.points import Points
from bfsim.furnace.streams import Kmol
from bfsim.furnace.upper import TOO_COLD, Shaft, dry_kmol
from bfsim.thermo.formulas import molar_mass
from bfsim.units import Value

BASIS = (
    "Heat and mass balance: an estimate of the real top gas, per tonne of hot metal. top_ is vol % of dry gas, with "
    f"argon in N2. bound_CH4_dry_pct is the equilibrium peak if carbon deposits freely. CO2e uses {DEFAULT_GWP}."
)
# The balance works these out, or has no use for them.
NOT_INPUTS = (
    *OFFSETS.values(),
    *("coke_kg_t", "blast_m3_t", "blast_air_kg_t", "temperature_c", "reference_natural_gas_m3_t"),
    *("reference_coal_kg_t", "replacement_kg_per_m3_gas", "replacement_kg_per_kg_coal"),
)
# Flag → the case's key for that limit, and the result that it limits.
LIMITS = {
    "cold flame": ("min_raft_c", "raft_c"),
    "hot flame": ("max_raft_c", "raft_c"),
    "cold top": ("min_top_temperature_c", "top_temperature_c"),
    "hot top": ("max_top_temperature_c", "top_temperature_c"),
}


_FLAGS = tuple(
    ", ".join(name for bit, name in enumerate(LIMITS) if code >> bit & 1) for code in range(2 ** len(LIMITS))
)
_categories = cache(pd.CategoricalDtype)


def _labelled(codes: Value, labels: tuple[str, ...]) -> pd.Categorical:
    return pd.Categorical.from_codes(codes, dtype=_categories(labels))


def limit_margins_k(results: Mapping[str, Value], case_keys: Mapping[str, Value]) -> list[Value]:
    """How far inside each of LIMITS the results lie; negative beyond it."""
    return [
        results[name] - case_keys[key] if key.startswith("min") else case_keys[key] - results[name]
        for key, name in LIMITS.values()
    ]


def main_outputs(shaft: Shaft, gas: Kmol | None = None) -> dict[str, Value]:
    """What fits and searches need, unchecked for faults. The gas is the balance's own, unless another is given."""
    points, charge, gas = shaft.lower.points, shaft.lower.charge, gas or shaft.gas
    dry, dry_blast = dry_kmol(gas), charge.blast.dry_air + charge.blast.oxygen
    lost_kg, unburnt_kg = _escaping_kg(shaft, dry, 100 * gas["CH4"] / dry)
    # All the gas's carbon becomes CO2 sooner or later, except what escapes as methane.
    carbon_kmol = gas["CO"] + gas["CO2"] + gas["CH4"]
    co2_kg = (carbon_kmol - (lost_kg + unburnt_kg) / molar_mass("CH4")) * molar_mass("CO2")
    biogenic_kg = co2_kg * _biogenic_kmol(shaft.lower) / carbon_kmol
    return {
        "coke_kg_t": charge.coke_kg + charge.dust_coke_kg,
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
        "co2_kg_t": co2_kg - biogenic_kg,
        "biogenic_co2_kg_t": biogenic_kg,
        "ch4_loss_kg_t": lost_kg,
        "ch4_underburn_kg_t": unburnt_kg,
        "ch4_kg_t": lost_kg + unburnt_kg,
        "co2e_kg_t": co2_kg - biogenic_kg + (lost_kg + unburnt_kg) * gwp_set(DEFAULT_GWP).factors["CH4"],
    }


def _escaping_kg(shaft: Shaft, dry_gas_kmol: Value, methane_pct: Value) -> tuple[Value, Value]:
    points = shaft.lower.points
    methane_kg = methane_in_gas_t(1, dry_gas_kmol * points.m3_kmol, methane_pct, points.values.volume_reference_c)
    return split_methane(methane_kg, points.values.escape_rates[0], mean_underburn_fraction(shaft))


def _biogenic_kmol(lower: LowerZone) -> Value:
    """In the gas. Injectants burn at the tuyeres, so the carbon in the metal is the coke's."""
    coke, charge = lower.points.case.coke, lower.charge
    injected = sum(fuel.kmol_kg()["C"] * kg * fuel.biogenic_pct / 100 for fuel, kg in injected_solids(lower.points))
    in_coke = charge.coke_kg * coke_carbon_kmol_kg(coke)
    return injected + (in_coke - charge.metal["C"]) * coke.biogenic_pct / 100


def balance_columns(
    points: Points, *, engine: str = "auto", interpolate: bool = False, keep_cold: bool = False
) -> Columns:
    """Every output. A point that is impossible has the cause in `status`, and NaN for its results.

    With `keep_cold`, one whose only fault is a top that is too cold keeps all but that temperature.
    """
    with np.errstate(all="ignore"):
        lower = solve_lower_zone(points)
        bound = methane_bound(lower, engine=engine, interpolate=interpolate)
        shaft = solve_shaft(lower, bound)
        gas = gas_with_estimate(shaft, bound)
        outputs = main_outputs(shaft, gas)
        outputs |= _methane_columns(shaft, bound, outputs) | details(shaft, gas)
        faults = shaft.faults()
    status = np.select(
        [np.broadcast_to(fault, len(points)) for fault in faults.values()], np.arange(1, len(faults) + 1)
    )
    is_cold = keep_cold & (status == 1 + list(faults).index(TOO_COLD))
    sound = np.where((status == 0) | is_cold, 1.0, np.nan)
    breaches = [margin * sound < 0 for margin in limit_margins_k(outputs, dict(points.values))]
    outputs["top_temperature_c"] = np.where(is_cold, np.nan, outputs["top_temperature_c"])
    return {
        **{key: np.broadcast_to(points.number(key), len(points)) for key in INJECTANTS},
        "status": _labelled(status, ("ok", *(f"impossible: {cause}" for cause in faults))),
        "flags": _labelled(sum(breach << bit for bit, breach in enumerate(breaches)), _FLAGS),
        **{name: values * sound for name, values in outputs.items()},
        "methane_approach_is": _labelled(np.full(len(points), int(is_calibrated(points))), ("assumed", "calibrated")),
    }


def methane_notes(columns: Mapping[str, Value]) -> set[str]:
    return {BEYOND_EXPERIENCE} if np.any(columns["top_CH4_pct"] > HIGHEST_REPORTED_PCT) else set()


def _methane_columns(shaft: Shaft, bound: Value, outputs: Mapping[str, Value]) -> dict[str, Value]:
    points, dry, estimate = shaft.lower.points, dry_kmol(shaft.gas), outputs["top_CH4_pct"]
    volatiles, slip = 100 * shaft.volatile_methane_kmol / dry, 100 * shaft.lower.charge.slip_kmol / dry
    low, high = methane_range_pct(shaft, bound)
    columns: dict[str, Value] = {}
    for end, pct in (("low", np.minimum(low, estimate)), ("high", np.maximum(high, estimate))):
        emitted_kg = sum(_escaping_kg(shaft, dry, pct))
        # What escapes as methane does not become CO2.
        net_potential = gwp_set(DEFAULT_GWP).factors["CH4"] - molar_mass("CO2") / molar_mass("CH4")
        co2e_kg = outputs["co2e_kg_t"] + (emitted_kg - outputs["ch4_kg_t"]) * net_potential
        columns |= {f"top_CH4_{end}_pct": pct, f"ch4_{end}_kg_t": emitted_kg, f"co2e_{end}_kg_t": co2e_kg}
    return columns | {
        "top_CH4_volatiles_pct": volatiles,
        "top_CH4_slip_pct": slip,
        "top_CH4_secondary_pct": np.where(
            estimate > (volatiles + slip) * (1 + 1e-12), estimate - volatiles - slip, 0.0
        ),
        "bound_CH4_dry_pct": bound,
        "graphite_free_CH4_dry_pct": graphite_free_pct(shaft.gas),
        "methane_approach": points.values.methane_approach,
    }
