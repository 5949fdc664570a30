"""The best operating point within the furnace's limits."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from bfsim.errors import InputError, choose, warn
from bfsim.furnace.api import Balance, balance
from bfsim.furnace.case import INJECTANTS, Case
from bfsim.furnace.case_file import CaseLike, load_case
from bfsim.furnace.lower import solve_lower_zone
from bfsim.furnace.methane import shaft_of, solve_shaft
from bfsim.furnace.points import Points, is_plain_number
from bfsim.furnace.results import NOT_INPUTS, limit_margins_k, main_outputs
from bfsim.furnace.supply_chain import life_cycle_co2e_kg_t
from bfsim.operations.whatif import USUAL_RANGES, at_ends, compare_cases, main_injectant
from bfsim.units import Array, Value, as_float

OBJECTIVES = ("co2e", "life-cycle", "coke", "cost")
_MARGIN_K = 0.05  # so that the optimum is not flagged for rounding


def cost_per_t(case: Case, amounts: Mapping[str, Value]) -> Value:
    """Of fuel, oxygen and any carbon price. Whatever is used needs a price."""
    total = amounts["co2e_kg_t"] * case.prices.co2e_per_t / 1e3
    for key in ("coke_kg_t", *INJECTANTS, "oxygen_m3_t"):
        name = key.replace("_kg_t", "_per_t").replace("_m3_t", "_per_1000_m3")
        price = getattr(case.prices, name)
        if price is None and np.any(amounts[key] > 0):
            raise InputError(
                f"{case.name}: the cost needs prices.{name}. Add it to [prices], or give --set prices.{name}=…"
            )
        total = total + amounts[key] * (price or 0) / 1e3
    for name, fuel in case.injectants.items():
        if fuel.price_per_t is None and fuel.rate_kg_t:
            raise InputError(f"{case.name}: the cost needs injectants.{name}.price_per_t. Add it.")
        total = total + fuel.rate_kg_t * (fuel.price_per_t or 0) / 1e3
    return total


def optimise(case: CaseLike, objective: str = "co2e", /, **ranges: tuple[float, float]) -> Balance:
    """The balance with the least CO₂e, life-cycle CO₂e, coke or cost, within the case's flame and top limits.

    A search of 1024 Sobol points finds the region, and SLSQP then finds the point.

    Parameters
    ----------
    case
        A `Case`, a TOML file or a shipped name.
    objective
        "co2e", "life-cycle", "coke" or "cost", each per tonne of hot metal. The cost needs the case's `prices`.
    **ranges
        Each keyword frees a top-level number of the case between (low, high), in its own unit. By default they are
        the largest injectant and the blast oxygen, over the usual ranges of `operating_window`.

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
    ranges = ranges or {key: USUAL_RANGES[key] for key in (main_injectant(case), "blast_oxygen_pct")}
    start = at_ends(case, ranges)
    for key, (low, high) in ranges.items():
        if not is_plain_number(key) or key in (*NOT_INPUTS, "methane_approach") or not low < high:
            raise InputError(
                f"{key} = {low:g}:{high:g} cannot be freed. Give a top-level input of the balance, low before high."
            )
    lows, highs = np.array(list(ranges.values()), dtype=float).T

    def at(unit: Array) -> Points:
        return Points(start, dict(zip(ranges, (lows + np.atleast_2d(unit) * (highs - lows)).T, strict=True)))

    def judge(unit: Array, bound: Value | None = None) -> tuple[Array, Array, Any]:
        """The objective, the margins that must not be negative, and whether the furnace can run at all."""
        points = at(unit)
        with np.errstate(all="ignore"):
            shaft = solve_shaft(solve_lower_zone(points), bound)
            out = main_outputs(shaft) | {key: points.number(key) for key in INJECTANTS}
            margins = [margin - _MARGIN_K for margin in limit_margins_k(out, dict(points.values))]
            margins += [1e3 * shaft.lower.direct_reduction - _MARGIN_K, shaft.lower.charge.blast.dry_air - _MARGIN_K]
            sound = ~np.any(np.broadcast_arrays(*shaft.faults().values()), axis=0)
            if objective == "life-cycle":
                value = life_cycle_co2e_kg_t(shaft, out)
            else:
                value = cost_per_t(case, out) if objective == "cost" else out[f"{objective}_kg_t"]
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
    values, margins, sound = judge(trials, solve_shaft(solve_lower_zone(at(np.full(len(ranges), 0.25)))).bound_dry_pct)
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
            f"{case.name}: no point in these ranges keeps flame and top within their limits. Widen the ranges "
            f"or the limits."
        )
    best = np.array(min(inside, key=inside.__getitem__))
    for key, share in zip(ranges, best, strict=True):
        # None of an injectant, or plain air, is no arbitrary end.
        if share > 1 - 1e-6 or (share < 1e-6 and ranges[key][0] > (21 if key == "blast_oxygen_pct" else 0)):
            end = ranges[key][round(share)]
            warn(f"{key} stops at {end:g}, the end of the range searched, not at a limit of the furnace.")
    return balance(case, **{key: round(float(values[0]), 6) for key, values in at(best.clip(0, 1)).arrays.items()})


def compare_optimum(case: Case, best: Balance, freed: Iterable[str], objective: str) -> pd.DataFrame:
    """`compare_cases`, led by the freed keys that are no results, any cost, and the life cycle."""
    base = balance(case)
    extra = {key: (getattr(case, key), getattr(best.case, key)) for key in freed if key not in best}
    if objective.lower() == "cost":
        extra["cost_per_t"] = cost_per_t(case, base), cost_per_t(case, best)
    before, after = (as_float(life_cycle_co2e_kg_t(shaft_of(side.case), side)) for side in (base, best))
    extra["life_cycle_co2e_kg_t"] = before, after
    table = compare_cases(base, best)
    rows = pd.DataFrame([(key, *pair) for key, pair in extra.items()], columns=table.columns[:3]).astype(
        {"base": float}
    )
    table = pd.concat([rows.assign(difference=rows["other"] - rows["base"]), table], ignore_index=True)
    return table.rename(columns={"other": "best"})
