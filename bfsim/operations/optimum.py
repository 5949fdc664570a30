"""The best operating point within the furnace's limits."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from bfsim.errors import InputError, choose, warn
from bfsim.furnace.api import Balance, balance, solved
from bfsim.furnace.case import Case
from bfsim.furnace.case.file import CaseLike, load_case
from bfsim.furnace.case.keys import NOT_INPUTS, is_plain_number
from bfsim.furnace.methane.estimate import solve_with_methane
from bfsim.furnace.points import Points, value_of
from bfsim.furnace.results.lazy import Results
from bfsim.furnace.results.status import limit_margins_k
from bfsim.furnace.results.table import for_fitting, without_estimate
from bfsim.furnace.solver.faults import nitrogen_is_trapped
from bfsim.furnace.solver.furnace import solve_furnace
from bfsim.furnace.upstream.escapes import within_site_co
from bfsim.furnace.upstream.gas_use import heats_gas
from bfsim.furnace.upstream.supply_chain import life_cycle_co2e_kg_t, unburdened_gases
from bfsim.operations.costs import cost_per_t, unpriced
from bfsim.operations.whatif import at_ends, compare_cases, main_injectant, usual_range
from bfsim.units import Array, Value, as_float

OBJECTIVES = ("co2e", "life-cycle", "coke", "cost")
_MARGIN_K = 0.05  # so that the optimum is not flagged for rounding


def _objective(name: str, results: Results) -> Value:
    if name == "life-cycle":
        return life_cycle_co2e_kg_t(results.furnace, results)
    return cost_per_t(results.case, results) if name == "cost" else results[f"{name}_kg_t"]


def _margins(results: Results) -> list[Value]:
    """What must not be negative, each scaled to be of the size of a margin in kelvin.

    Beside the limits of flame and top, a furnace needs some direct reduction, no more added oxygen than its blast, and
    enough gas to heat what it injects and recycles.
    """
    furnace, case = results.furnace, results.case
    margins = limit_margins_k(for_fitting(results), vars(case))
    margins.append(1e3 * furnace.direct_reduction)
    if case.blast_oxygen_pct is None:
        margins.append(furnace.blast.dry_air)
    if furnace.points.case.upstream.gas_heating == "top_gas":
        margins.append(_heating_margin_mj(results) / 10)
    return [margin - _MARGIN_K for margin in margins]


def _heating_margin_mj(results: Results) -> Value:
    """The gas that heaters could still burn. A point that heats no gas has no such limit."""
    if not heats_gas(results.furnace):
        return 1e3
    use = results.gas_use
    return np.where(use.gas_heating_mj > 0, use.stoves_most_mj - use.wanted_by_stoves_mj, 1e3)


def optimise(case: CaseLike, objective: str = "co2e", /, **ranges: tuple[float, float]) -> Balance:
    """The balance with the least CO₂e, life-cycle CO₂e, coke or cost, among the points with no flag.

    A search of 1024 Sobol points finds the region, and SLSQP then finds the point.

    Parameters
    ----------
    case
        A `Case`, a TOML file or a shipped name.
    objective
        "co2e", "life-cycle", "coke" or "cost", each per tonne of hot metal. The cost needs the case's `prices`.
    **ranges
        Each keyword frees a number of the case between (low, high), in its own unit: one at the top level, or one
        such as `**{"recycle.tuyere_m3_t": (0, 700)}`. By default they are the largest injectant
        and the blast oxygen, over the usual ranges of `operating_window`.

    Returns
    -------
    Balance
        Its `case` holds the best values. A warning names any that stops at an end of its range.

    Raises
    ------
    InputError
        If a key cannot be freed, a price is missing, or no point keeps within the limits.

    Notes
    -----
    "co2e" is the furnace's own, and "life-cycle" the total of `life_cycle` under AR5. Secondary methane counts in the
    search only if it was calibrated; otherwise its estimate is added to the result afterwards.

    Examples
    --------
    >>> round(optimise("typical-gas", "coke", natural_gas_m3_t=(50, 220)).coke_kg_t, -1)
    410.0
    """
    from scipy.optimize import minimize
    from scipy.stats import qmc

    case, objective = load_case(case), choose("objective", objective, OBJECTIVES)
    ranges = ranges or {key: usual_range(case, key) for key in (main_injectant(case), "blast_oxygen_pct")}
    start = at_ends(case, ranges)
    for key, (low, high) in ranges.items():
        if not is_plain_number(key) or key in (*NOT_INPUTS, "methane_approach") or not low < high:
            raise InputError(
                f"{key} = {low:g}:{high:g} cannot be freed. Give an input of the balance that is at the top level, or "
                "a rate, temperature or share in gases, recycle or capture. Put low before high."
            )
    lows, highs = np.array(list(ranges.values()), dtype=float).T

    def at(unit: Array) -> Points:
        return Points(start, dict(zip(ranges, (lows + np.atleast_2d(unit) * (highs - lows)).T, strict=True)))

    def judge(unit: Array, peak_pct: Value | None = None) -> tuple[Array, Array, Any]:
        """The objective, the margins that must not be negative, and whether the furnace can run at all."""
        points = at(unit)
        furnace = solve_with_methane(points)[0] if peak_pct is None else within_site_co(solve_furnace(points, peak_pct))
        results = without_estimate(furnace)
        with np.errstate(all="ignore"):
            value, margins = _objective(objective, results), _margins(results)
            sound = np.broadcast_to((results.fault_numbers == 0) & ~nitrogen_is_trapped(furnace), len(points))
        return (
            np.broadcast_to(value, len(points)),
            np.array([np.broadcast_to(m, len(points)) for m in margins]) / 100,
            sound,
        )

    seen: dict[tuple[float, ...], tuple[Array, Array, Any]] = {}

    def exactly(unit: tuple[float, ...]) -> tuple[Array, Array, Any]:
        if unit not in seen:
            seen[unit] = judge(np.array(unit))
        return seen[unit]

    # A coarse search, with at most one methane bound, finds the right corner; SLSQP then finds the point.
    trials = qmc.Sobol(len(ranges), rng=0).random(1024)
    values, margins, sound = judge(trials, solve_with_methane(at(np.full(len(ranges), 0.25)))[0].methane_peak_pct)
    scale = (np.abs(values[sound]).mean() if np.any(sound) else 0) or 1.0
    minimize(
        lambda unit: 100 * exactly(tuple(unit))[0][0] / scale,
        trials[np.argmin(np.where(sound, values / scale - 10 * margins.clip(max=0).sum(axis=0), np.inf))],
        method="SLSQP",
        bounds=[(0, 1)] * len(ranges),
        constraints={"type": "ineq", "fun": lambda unit: exactly(tuple(unit))[1][:, 0]},
        # The bound is found to 0.05 °C, so finer steps would see only that rounding.
        options={"eps": 1e-3, "ftol": 1e-5, "maxiter": 30},
    )
    # Its last point may lie just outside a limit, so take the best of those inside.
    inside = {
        unit: value[0]
        for unit, (value, margins, sound) in seen.items()
        if np.all(sound) and margins.min() > -_MARGIN_K / 200
    }
    if not inside:
        raise InputError(
            f"{case.name}: no point in these ranges keeps flame and top within their limits, with gas enough "
            "for any heating. Widen the ranges or the limits."
        )
    best = np.array(min(inside, key=inside.__getitem__))
    for key, share in zip(ranges, best, strict=True):
        # None of an injectant, or plain air, is no arbitrary end.
        if share > 1 - 1e-6 or (share < 1e-6 and ranges[key][0] > (21 if key == "blast_oxygen_pct" else 0)):
            end = ranges[key][round(share)]
            warn(f"{key} stops at {end:g}, the end of the range searched, not at a limit of the furnace.")
    result = balance(case, **{key: round(float(values[0]), 6) for key, values in at(best.clip(0, 1)).arrays.items()})
    left_out = {"cost": unpriced(case, result), "life-cycle": unburdened_gases(solved(result).furnace)}
    for note in left_out.get(objective, ()):
        warn(f"{case.name}: {note}")
    return result


def compare_optimum(case: Case, best: Balance, freed: Iterable[str], objective: str) -> pd.DataFrame:
    """`compare_cases`, led by the freed keys that are no results, any cost, and the life cycle."""
    base = balance(case)
    extra = {key: (value_of(case, key), value_of(best.case, key)) for key in freed if key not in best}
    if objective.lower() == "cost":
        extra["cost_per_t"] = cost_per_t(case, base), cost_per_t(best.case, best)
    before, after = (as_float(life_cycle_co2e_kg_t(solved(side).furnace, side)) for side in (base, best))
    extra["life_cycle_co2e_kg_t"] = before, after
    table = compare_cases(base, best)
    rows = pd.DataFrame([(key, *pair) for key, pair in extra.items()], columns=table.columns[:3]).astype(
        {"base": float}
    )
    table = pd.concat([rows.assign(difference=rows["other"] - rows["base"]), table], ignore_index=True)
    return table.rename(columns={"other": "best"})
