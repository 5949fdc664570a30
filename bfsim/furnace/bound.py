"""The peak of equilibrium methane over temperature, for all that the furnace is fed. Carbon may deposit freely."""

import itertools

import numpy as np

from bfsim.equilibrium.peaks import RESOLUTION_C, find_peaks, solves_per_peak
from bfsim.equilibrium.result import result_columns
from bfsim.equilibrium.solve import pick_engines
from bfsim.equilibrium.system import System
from bfsim.errors import EquilibriumError
from bfsim.furnace.feed import Feed
from bfsim.furnace.points import Points
from bfsim.units import Array, Mask

SCAN_C = np.arange(100.0, 701, 50)  # above it, any CH4 has all but gone
_ANCHORS = 24
_ANCHOR_RESOLUTION_C = 2.0
_WORST_FIT = 0.01
_MOST_HALVINGS = 3
_FEEDS_AT_ONCE = 1000


def peak_methane(
    points: Points,
    feed: Feed,
    column: str,
    *,
    wanted: Mask | None = None,
    engine: str = "auto",
    interpolate: bool = False,
) -> Array:
    """One result, such as CH4_dry_pct, at each wanted point's peak; NaN at the others.

    With `interpolate`, a few of the points are solved and the rest follow from a smooth fit, if that meets
    the solved ones within 1 %. A long log then needs neither millions of solves nor the compiled engine.
    """
    rows = np.arange(len(points)) if wanted is None else np.flatnonzero(wanted)
    values = np.full(len(points), np.nan)
    if rows.size:
        system, kmol = feed.arrange(points.case.chemistry, len(points))
        kmol, pressure = kmol[:, rows], np.broadcast_to(points.values.pressure_bar, len(points))[rows]
        values[rows] = _in_pieces(system, kmol, pressure, column, engine, _MOST_HALVINGS if interpolate else -1)
    return values


def _in_pieces(system: System, kmol: Array, pressure_bar: Array, column: str, engine: str, halvings: int) -> Array:
    """A log with and without injection is too wide for one fit, so it is halved by its hydrogen."""
    if halvings < 0 or len(pressure_bar) <= _ANCHORS or "H" not in system.elements:
        return _exact(system, kmol, pressure_bar, column, engine)
    if (fitted := _fitted(system, kmol, pressure_bar, column)) is not None:
        return fitted
    hydrogen = kmol[system.elements.index("H")] / kmol.sum(axis=0)
    is_lean, values = hydrogen <= np.sqrt(hydrogen.min() * hydrogen.max()), np.empty(len(hydrogen))
    for piece in (is_lean, ~is_lean):
        if piece.any():
            values[piece] = _in_pieces(system, kmol[:, piece], pressure_bar[piece], column, engine, halvings - 1)
    return values


def _exact(
    system: System, kmol: Array, pressure_bar: Array, column: str, engine: str, resolution_c: float = RESOLUTION_C
) -> Array:
    engines, parts = pick_engines(engine, len(pressure_bar) * solves_per_peak(SCAN_C)), []
    for start in range(0, len(pressure_bar), _FEEDS_AT_ONCE):
        at = slice(start, start + _FEEDS_AT_ONCE)
        peaks, _ = find_peaks(system, kmol[:, at], pressure_bar[at], SCAN_C, engines, resolution_c)
        if (peaks.status != "certified").any():
            raise EquilibriumError("The equilibrium peak could not be certified. Check the case's choice of species.")
        parts.append(result_columns(peaks, [column])[column])
    return np.concatenate(parts)


def _fitted(system: System, kmol: Array, pressure_bar: Array, column: str) -> Array | None:
    """Near the peak, graphite and magnetite are present, and the gas depends on two ratios and the pressure."""
    atoms = dict(zip(system.elements, kmol, strict=True))
    gas_oxygen = atoms["O"] - 4 / 3 * atoms["Fe"]
    if "H" not in atoms or min(atoms["H"].min(), gas_oxygen.min(), atoms["N"].min()) <= 0:
        return None
    x = np.log([atoms["H"] / atoms["N"], gas_oxygen / atoms["N"], pressure_bar])
    x = (x - x.mean(axis=1, keepdims=True)) / np.maximum(np.ptp(x, axis=1, keepdims=True), 1e-6)
    # Each anchor is the point farthest from those before, so that the extremes are among them.
    anchors, nearest = [], np.full(x.shape[1], np.inf)
    for _ in range(_ANCHORS):
        anchors.append(int(nearest.argmax()))
        nearest = np.minimum(nearest, ((x - x[:, [anchors[-1]]]) ** 2).sum(axis=0))
    terms = np.column_stack(
        [a * b for a, b in itertools.combinations_with_replacement([np.ones(x.shape[1]), *x], 2)] + [x[0] ** 3]
    )
    solved = _exact(system, kmol[:, anchors], pressure_bar[anchors], column, "auto", _ANCHOR_RESOLUTION_C)
    if solved.min() <= 0:
        return None
    fitted = np.exp(terms @ np.linalg.lstsq(terms[anchors], np.log(solved))[0])
    return np.asarray(fitted) if np.abs(fitted[anchors] / solved - 1).max() < _WORST_FIT else None
