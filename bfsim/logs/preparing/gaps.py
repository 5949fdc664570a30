"""Give each row of a log the values that lie beside it: across short gaps, and from tags that are logged less often."""

import numpy as np
import pandas as pd

from bfsim.logs.reading.joining import DAILY_H
from bfsim.units import Array, Mask, Value

SHORT_GAP_H = 3.0  # or two of the tag's own intervals, if that is longer
_SLOW_BELOW = 0.4  # of the rows have a value


def elapsed_h(times: pd.Series) -> Array:
    """The hours from the first of these times to each."""
    return np.asarray((times - times.iloc[0]) / pd.Timedelta(hours=1))


def from_neighbours(at_h: Array, values: Value, known: Mask) -> Array:
    """The known values, with straight lines between them."""
    known = np.asarray(known & np.isfinite(values))
    if not known.any():
        return np.full(len(at_h), np.nan)
    return np.asarray(np.where(known, values, np.interp(at_h, at_h[known], np.asarray(values)[known])))


def gap_h(at_h: Array, known: Mask) -> Array:
    """For each row, the time between the known rows on either side; at an end of the log, twice that to the nearest."""
    stamps = pd.Series(np.where(known, at_h, np.nan))
    back, ahead = at_h - stamps.ffill(), stamps.bfill() - at_h
    return np.asarray(back.fillna(ahead) + ahead.fillna(back))


def is_slow(values: pd.Series) -> bool:
    """Whether a tag is logged much less often than the log has rows."""
    return bool(values.notna().mean() < _SLOW_BELOW)


def with_gaps_closed(values: pd.Series, times: pd.Series, may_lend: Mask) -> tuple[pd.Series, pd.Series]:
    """The column, and where a gap was closed. A gap beside a row that may not lend its value stays open.

    A tag that is logged once a day holds for its calendar day. The rows between a slow tag's values are no gaps.
    """
    if values.notna().all():
        return values, values.isna()
    at_h, slow = elapsed_h(times), is_slow(values)
    intervals = np.diff(np.unique(at_h[values.notna()]))
    interval_h = float(np.median(intervals)) if intervals.size else 24.0 * slow
    if slow and DAILY_H[0] <= interval_h <= DAILY_H[1]:
        values = values.fillna(values.groupby(times.dt.normalize()).transform("mean"))
    known = values.notna().to_numpy()
    missing_h = gap_h(at_h, known) - interval_h
    has_sound_neighbours = from_neighbours(at_h, 1.0 * may_lend, known) == 1
    closed = ~known & (missing_h <= max(SHORT_GAP_H, 2 * interval_h)) & has_sound_neighbours
    is_gap = closed & (not slow or missing_h > interval_h)
    return values.mask(closed, from_neighbours(at_h, values.to_numpy(), known)), pd.Series(is_gap, index=values.index)
