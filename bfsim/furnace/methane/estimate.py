"""Methane in the top gas: what the balance holds, an estimate of what the shaft adds, and how wide that could be."""

from dataclasses import replace

import numpy as np

from bfsim.emissions.methane import FACTORS, PAPER_REFERENCE_C
from bfsim.furnace.methane.feed import feed_of
from bfsim.furnace.methane.peak import SOLVED, WORST_CHECK, PeakMethod, Peaks, peak_methane
from bfsim.furnace.points import Points
from bfsim.furnace.solver.faults import fault_numbers
from bfsim.furnace.solver.furnace import Furnace, solve_furnace
from bfsim.furnace.streams.injected import substances_kmol
from bfsim.furnace.streams.stream import Kmol
from bfsim.furnace.upstream.escapes import within_site_co
from bfsim.materials.gases import dry_kmol
from bfsim.materials.solids import Coke
from bfsim.thermo.formulas import molar_mass
from bfsim.units import Value, molar_volume_m3_kmol

HIGHEST_REPORTED_PCT = FACTORS["highest CH4 reported"].value
BEYOND_EXPERIENCE = (
    f"The estimate of CH4 passes {HIGHEST_REPORTED_PCT:g} %, the most that has been reported of a top gas. "
    "Do not rely on it without a measurement."
)
_MOST_ROUNDS, _SETTLED = 20, 1e-6


def is_calibrated(points: Points) -> bool:
    """Whether the approach to equilibrium was fitted to measured CH₄."""
    return "methane_approach" in points.case.calibrated and "methane_approach" not in points.arrays


def takes_part(points: Points) -> bool:
    """Whether secondary methane is inside the balance, with its heat and its hydrogen."""
    return is_calibrated(points) or points.case.secondary_methane == "inside"


def peaks_of(furnace: Furnace, method: PeakMethod = SOLVED) -> Peaks:
    """CH₄ at the equilibrium peak of all that the furnace is fed, in % of the dry gas; zero where it cannot run."""
    with np.errstate(all="ignore"):
        runs = np.broadcast_to(fault_numbers(furnace) == 0, len(furnace.points))
        peaks = peak_methane(furnace.points, feed_of(furnace), "CH4_dry_pct", method, runs)
    return replace(peaks, values=np.nan_to_num(peaks.values))


def solve_with_methane(points: Points, method: PeakMethod = SOLVED) -> tuple[Furnace, Peaks | None]:
    """Solve the furnace, with methanation if that takes part. The peaks are returned if they were needed for that.

    Methanation changes a recycled gas, and so the feed and its peak. A loop is therefore solved again until its peak
    has settled. A point whose peak does not settle counts as a loop with no steady state.
    """
    furnace = solve_furnace(points)
    if not takes_part(points):
        return within_site_co(furnace), None
    peaks = peaks_of(furnace, method)
    if not points.recycles:
        return within_site_co(replace(furnace, methane_peak_pct=peaks.values)), peaks
    for _ in range(_MOST_ROUNDS):
        furnace, used = within_site_co(solve_furnace(points, peaks.values)), peaks
        peaks = peaks_of(furnace, method)
        # A point that has ceased to run keeps the peak that it failed with.
        peaks = replace(peaks, values=np.where(peaks.values > 0, peaks.values, used.values))
        tolerance = np.where(peaks.is_interpolated | used.is_interpolated, WORST_CHECK, _SETTLED)
        has_settled = np.abs(peaks.values - used.values) <= tolerance * used.values
        if has_settled.all():
            break
    return replace(furnace, converged=furnace.converged & has_settled), used


def estimate_pct(furnace: Furnace, peak_pct: Value) -> Value:
    """The estimate of CH₄ in the dry top gas: x + `methane_approach` × (peak − x), if the peak is above x.

    x is the CH₄ that the balance holds. Where methanation takes part in the balance, x is the estimate already.
    """
    held_pct = 100 * furnace.top_gas["CH4"] / furnace.dry_gas_kmol
    if furnace.methane_peak_pct is not None:
        return held_pct
    return held_pct + furnace.case.methane_approach * np.maximum(peak_pct - held_pct, 0)


def lowest_pct(furnace: Furnace) -> Value:
    """The low end of the estimate's range: no methanation, and volatiles as lean as those of Kazakov's coke."""
    lean_kmol = furnace.unknowns["coke_kg"] * Coke().volatiles_kmol_kg()["CH4"]
    least_kmol = furnace.lower.gas["CH4"] + np.minimum(lean_kmol, furnace.charge.given_up.methane_kmol)
    return 100 * least_kmol / furnace.dry_gas_kmol


def highest_pct(furnace: Furnace, peak_pct: Value) -> Value:
    """The high end of the estimate's range: the peak, Kazakov's rich volatiles, or the most that has been published."""
    rich_kg_kg = FACTORS["CH4 in rich coke volatiles"].value / 1e3
    rich_kmol = furnace.unknowns["coke_kg"] * rich_kg_kg / molar_mass("CH4")
    most_kmol = furnace.lower.gas["CH4"] + np.maximum(rich_kmol, furnace.charge.given_up.methane_kmol)
    return np.maximum(np.maximum(100 * most_kmol / furnace.dry_gas_kmol, peak_pct), _highest_published_pct(furnace))


def _highest_published_pct(furnace: Furnace) -> Value:
    """The highest CH₄ published for a furnace on coal, rising to that for one on gas with the CH₄ that is injected."""
    points = furnace.points
    injected_kmol = sum((substances_kmol(points, row).get("CH4", 0.0) for row in points.injections), 0.0)
    rates_kmol = 0.0, FACTORS["gas rate of a furnace on gas"].value / molar_volume_m3_kmol(PAPER_REFERENCE_C)
    return np.interp(injected_kmol, rates_kmol, (FACTORS["highest CH4 reported with coal"].value, HIGHEST_REPORTED_PCT))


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
