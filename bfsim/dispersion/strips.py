"""A source as each receptor sees it: strips across the wind, which are finer the nearer they are."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bfsim.dispersion.inputs import NEAREST_M, Source
from bfsim.units import Array, Indices, Value

_STRIPS = 64
_RECEPTORS_AT_ONCE = 4096
_LINE_WIDTH_M = 1e-3
Side = tuple[Array, Array]  # along and across the wind


class Strips(NamedTuple):
    """A row for each of the receptors that lie downwind, and a column for each strip."""

    receptors: Indices
    distance_m: Array
    offset_m: Array
    width_m: Array | None  # None for a point
    share: Value  # of the emission


def to_wind_frame(east_m: Value, north_m: Value, from_deg: Value) -> tuple[Value, Value]:
    """Downwind, and to the left of the wind."""
    sin, cos = np.sin(np.radians(from_deg)), np.cos(np.radians(from_deg))
    return -east_m * sin - north_m * cos, east_m * cos - north_m * sin


def from_wind_frame(along_m: Value, across_m: Value, from_deg: Value) -> tuple[Value, Value]:
    """East and north."""
    sin, cos = np.sin(np.radians(from_deg)), np.cos(np.radians(from_deg))
    return across_m * cos - along_m * sin, -along_m * cos - across_m * sin


def strips(source: Source, along_m: Array, across_m: Array, from_deg: Value) -> Iterator[Strips]:
    """The receptors are given from the source's centre."""
    if not source.length_m:
        is_beyond = np.hypot(along_m, across_m) >= source.nearest_m * (1 - 1e-9)
        seen = np.flatnonzero((along_m >= NEAREST_M * (1 - 1e-9)) & is_beyond)
        yield Strips(seen, along_m[seen, None], across_m[seen, None], None, 1.0)
        return
    turn = np.radians(np.broadcast_to(from_deg - source.bearing_deg, along_m.shape))
    width_m = max(source.width_m, _LINE_WIDTH_M)
    length = -source.length_m * np.cos(turn), -source.length_m * np.sin(turn)
    width = -width_m * np.sin(turn), width_m * np.cos(turn)
    half_depth_m = (np.abs(length[0]) + np.abs(width[0])) / 2
    downwind = np.flatnonzero(along_m + half_depth_m > NEAREST_M)
    for start in range(0, len(downwind), _RECEPTORS_AT_ONCE):
        seen = downwind[start : start + _RECEPTORS_AT_ONCE]
        along, half = along_m[seen, None], half_depth_m[seen, None]
        sides = [(side[0][seen, None], side[1][seen, None]) for side in (length, width)]
        nearest, farthest = np.maximum(along - half, NEAREST_M), along + half
        edges_m = nearest * (farthest / nearest) ** np.linspace(0, 1, _STRIPS + 1)
        share = -np.diff(_share_upwind_of(along - edges_m, sides))
        distance_m, depth_m = (edges_m[:, 1:] + edges_m[:, :-1]) / 2, np.diff(edges_m)
        (centre_1, chord_1), (centre_2, chord_2) = (
            _chord(along - distance_m + quarter * depth_m, sides) for quarter in (-0.25, 0.25)
        )
        # A slanting strip is wider than its chord.
        strip_m = np.hypot((chord_1 + chord_2) / 2, 2 * (centre_2 - centre_1))
        yield Strips(seen, distance_m, across_m[seen, None] - (centre_1 + centre_2) / 2, strip_m, share)


def _share_upwind_of(along_m: Array, sides: list[Side]) -> Array:
    """The rectangle's area is spread along the wind as a trapezium."""
    first, second = (np.abs(side[0]) for side in sides)
    long_m, short_m = np.maximum(first, second), np.maximum(np.minimum(first, second), 1e-12)
    from_the_end_m = np.maximum((long_m + short_m) / 2 - np.abs(along_m), 0)
    on_the_slope_m = np.minimum(from_the_end_m, short_m)
    beyond = (on_the_slope_m**2 / (2 * short_m) + from_the_end_m - on_the_slope_m) / long_m
    return np.asarray(np.where(along_m < 0, beyond, 1 - beyond))


def _chord(along_m: Array, sides: list[Side]) -> tuple[Array, Array]:
    """The centre and the length of a cut across the wind."""
    low, high = np.full(along_m.shape, -np.inf), np.full(along_m.shape, np.inf)
    for along, across in sides:
        # Inside the rectangle, |point · side| ≤ |side|² / 2.
        slant = np.where(np.abs(across) < 1e-15, 1e-15, across)
        middle, half = -along_m * along / slant, (along**2 + across**2) / (2 * np.abs(slant))
        low, high = np.maximum(low, middle - half), np.minimum(high, middle + half)
    return (low + high) / 2, np.maximum(high - low, 0)
