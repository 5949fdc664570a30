"""Methane in the top gas: what the balance gives, an estimate of what the shaft adds, and how wide that could be."""

from functools import reduce

import numpy as np

from bfsim.emissions.methane import FACTORS
from bfsim.furnace.bound import peak_methane
from bfsim.furnace.case import Case
from bfsim.furnace.feed import feed_with
from bfsim.furnace.lower import LowerZone, solve_lower_zone
from bfsim.furnace.points import Points
from bfsim.furnace.streams import Kmol
from bfsim.furnace.upper import Shaft, dry_kmol
from bfsim.materials.solids import Coke
from bfsim.thermo.formulas import molar_mass
from bfsim.units import Array, Value

HIGHEST_REPORTED_PCT = FACTORS["highest CH4 reported"].value
BEYOND_EXPERIENCE = (
    f"The estimate of CH4 passes {HIGHEST_REPORTED_PCT:g} %, the most that has been reported of a top gas. "
    "Do not rely on it without a measurement."
)


def is_calibrated(points: Points) -> bool:
    return "methane_approach" in points.case.calibrated and "methane_approach" not in points.arrays


def takes_part(points: Points) -> bool:
    """Whether secondary methane is inside the balance, with its heat and its hydrogen."""
    return is_calibrated(points) or points.case.secondary_methane == "inside"


def methane_bound(lower: LowerZone, *, engine: str = "auto", interpolate: bool = False) -> Array:
    """Dry % at the equilibrium peak, where carbon deposits freely; zero where the furnace cannot run."""
    points, charge = lower.points, lower.charge
    sound = ~np.broadcast_to(reduce(np.logical_or, lower.faults().values()), len(points))
    feed = feed_with(points, charge.coke_kg, charge.blast, charge.rates_kg)
    peak = peak_methane(points, feed, "CH4_dry_pct", wanted=sound, engine=engine, interpolate=interpolate)
    return np.nan_to_num(peak)


def solve_shaft(lower: LowerZone, bound_dry_pct: Value | None = None, *, interpolate: bool = False) -> Shaft:
    """The balance itself, which needs the bound only if secondary methane takes part."""
    if not takes_part(lower.points):
        return Shaft(lower)
    return Shaft(lower, methane_bound(lower, interpolate=interpolate) if bound_dry_pct is None else bound_dry_pct)


def shaft_of(case: Case) -> Shaft:
    return solve_shaft(solve_lower_zone(Points(case)))


def gas_with_estimate(shaft: Shaft, bound_dry_pct: Value) -> Kmol:
    """The gas to report. An estimate takes its carbon from CO and CO₂ alike, so volume, H₂ and their ratio stay."""
    gas = shaft.gas
    if takes_part(shaft.lower.points):
        return gas
    to_the_bound = np.maximum(bound_dry_pct / 100 * dry_kmol(gas) - gas["CH4"], 0)
    secondary = shaft.lower.points.values.methane_approach * to_the_bound
    kept = 1 - secondary / (gas["CO"] + gas["CO2"])
    return gas | {"CO": kept * gas["CO"], "CO2": kept * gas["CO2"], "CH4": gas["CH4"] + secondary}


def methane_range_pct(shaft: Shaft, bound_dry_pct: Value) -> tuple[Value, Value]:
    """From no methanation and lean coke volatiles, to the full approach and rich ones. A case's own may widen it."""
    charge, dry = shaft.lower.charge, dry_kmol(shaft.gas)
    lean = charge.coke_kg * Coke().volatiles_kmol_kg()["CH4"]
    rich = charge.coke_kg * FACTORS["CH4 in rich coke volatiles"].value / 1e3 / molar_mass("CH4")
    least = charge.slip_kmol + np.minimum(lean, shaft.volatile_methane_kmol)
    most = charge.slip_kmol + np.maximum(rich, shaft.volatile_methane_kmol)
    return 100 * least / dry, np.maximum(100 * most / dry, bound_dry_pct)


def graphite_free_pct(gas: Kmol) -> Value:
    """The dry % of CH₄ that this wet gas tends to as it cools, if no carbon can deposit.

    Methanation and the shift go on until the CO and H₂, the hydrogen or the carbon runs out.
    """
    carbon_oxides, hydrogen = gas["CO"] + gas["CO2"], gas["H2"] + gas["H2O"]
    reducers = gas["CO"] + gas["H2"]
    formed = np.minimum(reducers / 4, np.minimum(hydrogen / 2, carbon_oxides))
    # Reducers are left over as CO where hydrogen ran out, and as H2 where carbon did.
    hydrogen_left = np.where(formed == carbon_oxides, reducers - 4 * formed, 0.0)
    return 100 * (gas["CH4"] + formed) / (dry_kmol(gas) - gas["H2"] + hydrogen_left)
