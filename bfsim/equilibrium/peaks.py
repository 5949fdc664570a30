"""The height and temperature of the equilibrium CH₄ maximum, for many feeds at once."""

import math

import numpy as np

from bfsim.equilibrium.result import result_columns
from bfsim.equilibrium.solve import Solution, make_problem, solve
from bfsim.equilibrium.system import System
from bfsim.units import Array, Mask, Value

# Kazakov's range. The peak lies between 250 and 550 °C, and nothing happens to CH4 above 700 °C.
DEFAULT_SCAN_C = np.concatenate([np.arange(100.0, 700, 25), np.arange(700.0, 1501, 200)])
RESOLUTION_C = 0.05
_FEW_FEEDS, _HALVINGS_AT_ONCE = 4, 4


def solves_per_peak(scan_c: Array) -> int:
    return len(scan_c) + 2 * _rounds(scan_c) + 1


def _rounds(scan_c: Array) -> int:
    return max(0, math.ceil(math.log2(min(np.diff(scan_c).max(), 1600) / RESOLUTION_C)))


def find_peaks(
    system: System,
    feed: Array,
    pressure_bar: Value,
    scan_c: Array,
    engines: tuple[str, ...],
    resolution_c: float = RESOLUTION_C,
) -> tuple[Solution, Mask]:
    """The state at each peak, and whether the peak is at an end of the scan.

    The bracket around the highest scanned point is halved again and again. Unlike a parabola, this also finds
    a maximum that sits on a kink, where a phase appears.
    """
    n_feeds = feed.shape[1]
    rows, pressure = np.arange(n_feeds), np.broadcast_to(pressure_bar, n_feeds)
    worst = np.zeros(n_feeds, dtype=np.int8)

    def methane_pct(temperature_c: Array) -> Array:
        width = temperature_c.shape[1]
        problem = make_problem(system, feed.repeat(width, axis=1), temperature_c.ravel(), pressure.repeat(width))
        order = np.arange(temperature_c.size).reshape(-1, width)
        order[1::2] = order[1::2, ::-1]
        solution = solve(problem, engines, order.ravel())
        np.maximum(worst, solution.status.codes.reshape(-1, width).max(axis=1), out=worst)
        return np.nan_to_num(result_columns(solution, ["CH4_pct"])["CH4_pct"]).reshape(-1, width)  # type: ignore[no-any-return]

    scanned = methane_pct(np.tile(scan_c, (n_feeds, 1)))
    best = scanned.argmax(axis=1)
    low, middle, high = (scan_c[(best + shift).clip(0, len(scan_c) - 1)] for shift in (-1, 0, 1))
    height = scanned[rows, best]
    # A call of the batch engine costs as much as hundreds of its points, so a few feeds take several halvings at once.
    at_once = _HALVINGS_AT_ONCE if engines[0] == "batch" and n_feeds <= _FEW_FEEDS else 1
    halvings = min(_rounds(scan_c), math.ceil(math.log2(max((high - low).max() / (2 * resolution_c), 1))))
    for done in range(0, halvings, at_once):
        parts = 2 ** min(at_once, halvings - done)
        ladder = np.hstack([np.linspace(low, middle, parts, endpoint=False).T, np.linspace(middle, high, parts + 1).T])
        new = [rung for rung in range(2 * parts) if rung % parts]
        # At an end of the scan one side has no width, and rounding must not make that side win.
        sides = np.where(ladder[:, new] == middle[:, None], -np.inf, methane_pct(ladder[:, new]))
        pick = np.where(sides.max(axis=1) > height, np.take(new, sides.argmax(axis=1)), parts)
        low, middle, high = (ladder[rows, pick + shift] for shift in (-1, 0, 1))
        height = np.maximum(height, sides.max(axis=1))
    peak = solve(make_problem(system, feed, middle, pressure), engines)
    # A hole anywhere on the curve could hide the true peak.
    holed = np.flatnonzero(worst)
    peak.amounts[:, holed] = np.nan
    peak.status[holed] = peak.status.categories[worst[holed]]
    return peak, np.minimum(middle - scan_c[0], scan_c[-1] - middle) < RESOLUTION_C
