"""The peak of equilibrium methane over temperature, for all that the furnace is fed. Carbon may deposit freely."""

import itertools
from dataclasses import dataclass, replace

import numpy as np

from bfsim.equilibrium.peaks import find_peaks, solves_per_peak
from bfsim.equilibrium.result import result_columns
from bfsim.equilibrium.solve import pick_engines
from bfsim.equilibrium.system import System
from bfsim.errors import EquilibriumError
from bfsim.furnace.methane.feed import Feed
from bfsim.furnace.points import Points
from bfsim.units import Array, Indices, Mask

SCAN_C = np.arange(100.0, 701, 50)  # above it, any CH4 has all but gone
WORST_CHECK = 0.002  # by how much an interpolated peak may miss a solved one that the fit did not see
_ANCHORS, _CHECKS = 28, 12
_ANCHOR_RESOLUTION_C = 1.0
_MOST_HALVINGS = 5
_FEEDS_AT_ONCE = 1000


@dataclass(frozen=True)
class PeakMethod:
    """How peaks are to be found. With no `engines`, they are chosen by the size of the job."""

    engines: tuple[str, ...] = ()
    may_interpolate: bool = False


SOLVED, INTERPOLATED = PeakMethod(), PeakMethod(may_interpolate=True)


@dataclass(frozen=True, eq=False)
class Peaks:
    values: Array  # NaN at a point that was not wanted
    is_interpolated: Mask


@dataclass(frozen=True, eq=False)
class _Feeds:
    """Feeds whose peaks are wanted, and which result of them."""

    system: System
    kmol: Array  # elements × points
    pressure_bar: Array
    column: str
    engines: tuple[str, ...]

    def take(self, rows: Indices | Mask) -> "_Feeds":
        return _Feeds(self.system, self.kmol[:, rows], self.pressure_bar[rows], self.column, self.engines)


def peak_methane(
    points: Points, feed: Feed, column: str, method: PeakMethod = SOLVED, wanted: Mask | None = None
) -> Peaks:
    """One result, such as CH4_dry_pct, at each wanted point's peak.

    Where the method and the case allow it, a few points are solved and the rest follow from a smooth fit. The fit is
    used only if it meets further solved points, which it has not seen, within WORST_CHECK.
    """
    rows = np.arange(len(points)) if wanted is None else np.flatnonzero(wanted)
    peaks = Peaks(np.full(len(points), np.nan), np.zeros(len(points), dtype=bool))
    if rows.size:
        # No solution is stable at these temperatures.
        system, kmol = feed.arrange(replace(points.case.chemistry, solutions=False), len(points))
        pressure_bar = np.broadcast_to(points.values.pressure_bar, len(points))
        feeds = _Feeds(system, kmol, pressure_bar, column, method.engines).take(rows)
        if method.may_interpolate and points.case.methane_peaks == "interpolated":
            peaks.values[rows], peaks.is_interpolated[rows] = _in_pieces(feeds, _MOST_HALVINGS)
        else:
            peaks.values[rows] = _solved(feeds)
    return peaks


def _solved(feeds: _Feeds, **resolution: float) -> Array:
    engines = feeds.engines or pick_engines("auto", len(feeds.pressure_bar) * solves_per_peak(SCAN_C))
    parts = []
    for start in range(0, len(feeds.pressure_bar), _FEEDS_AT_ONCE):
        at = slice(start, start + _FEEDS_AT_ONCE)
        peaks, _ = find_peaks(feeds.system, feeds.kmol[:, at], feeds.pressure_bar[at], SCAN_C, engines, **resolution)
        if (peaks.status != "certified").any():
            raise EquilibriumError("The equilibrium peak could not be certified. Check the case's choice of species.")
        parts.append(result_columns(peaks, [feeds.column])[feeds.column])
    return np.concatenate(parts)


def _in_pieces(feeds: _Feeds, halvings: int) -> tuple[Array, Mask]:
    """The peaks, and which are interpolated. Feeds too varied for one fit are halved along their widest coordinate."""
    count, coordinates = len(feeds.pressure_bar), _coordinates(feeds)
    if halvings < 0 or count <= 2 * (_ANCHORS + _CHECKS) or coordinates is None:
        return _solved(feeds), np.zeros(count, dtype=bool)
    if (fitted := _checked_fit(feeds, coordinates)) is not None:
        return fitted, np.ones(count, dtype=bool)
    widest = coordinates[np.ptp(coordinates, axis=1).argmax()]
    is_low = widest <= (widest.min() + widest.max()) / 2
    values, is_interpolated = np.empty(count), np.empty(count, dtype=bool)
    for piece in (is_low, ~is_low):
        if piece.any():
            values[piece], is_interpolated[piece] = _in_pieces(feeds.take(piece), halvings - 1)
    return values, is_interpolated


def _coordinates(feeds: _Feeds) -> Array | None:
    """The three numbers on which a feed's peak depends; None if some feed has none such.

    Near the peak, graphite holds the spare carbon and magnetite the iron. The gas is then fixed by its hydrogen, the
    oxygen that magnetite leaves it, its inert gases and the pressure.
    """
    atoms = dict(zip(feeds.system.elements, feeds.kmol, strict=True))
    if not {"H", "O", "Fe"} <= atoms.keys():
        return None
    hydrogen, oxygen = atoms["H"] / 2, (atoms["O"] - 4 / 3 * atoms["Fe"]) / 2
    inert = atoms.get("N", 0.0) / 2 + atoms.get("Ar", 0.0) + atoms.get("He", 0.0)
    if min(hydrogen.min(), oxygen.min()) <= 0:
        return None
    return np.log([hydrogen / oxygen, 1 + inert / oxygen, feeds.pressure_bar])


def _checked_fit(feeds: _Feeds, coordinates: Array) -> Array | None:
    """Fit ln(peak) as a cubic in the coordinates. Returns None if it misses any of the points kept back to check it."""
    low, span = coordinates.min(axis=1, keepdims=True), np.ptp(coordinates, axis=1, keepdims=True)
    x = (coordinates - low) / np.maximum(span, 1e-6) - 0.5
    # The later of the spread points lie in the widest gaps between the earlier ones, where a fit is at its worst.
    # Evenly spaced rows check for a change in the feeds that the coordinates do not show.
    spread = _spread_out(x, _ANCHORS + _CHECKS // 2)
    rows = np.concatenate([spread, np.linspace(0, x.shape[1] - 1, _CHECKS // 2).astype(int)])
    solved = _solved(feeds.take(rows), resolution_c=_ANCHOR_RESOLUTION_C)
    if solved.min() <= 0:
        return None
    factors = itertools.combinations_with_replacement([np.ones(x.shape[1]), *x], 3)
    terms = np.array([first * second * third for first, second, third in factors])
    coefficients = np.linalg.lstsq(terms[:, rows[:_ANCHORS]].T, np.log(solved[:_ANCHORS]), rcond=1e-6)[0]
    fitted = np.exp(np.einsum("t,tp->p", coefficients, terms))
    return np.asarray(fitted) if np.abs(fitted[rows] / solved - 1).max() < WORST_CHECK else None


def _spread_out(x: Array, count: int) -> list[int]:
    """Choose points, each the farthest from those before it, so that the extremes are among them."""
    chosen, nearest = [], ((x - x.mean(axis=1, keepdims=True)) ** 2).sum(axis=0)
    for number in range(count):
        chosen.append(int(nearest.argmax()))
        distance = ((x - x[:, [chosen[-1]]]) ** 2).sum(axis=0)
        nearest = np.minimum(nearest, distance) if number else distance
    return chosen
