"""A gap in the data that some answers rest on, and how gaps are reported."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from bfsim.units import Mask

MISSING_DATA = "missing_data"  # the result that names a point's gaps
_MOST_NAMED = 8


@dataclass(frozen=True, eq=False)
class Gap:
    label: str  # a few words, for the result `missing_data`
    note: str  # the warning. Gaps that share one are named together, in place of its {names}
    points: Mask


def listed(names: Iterable[str]) -> str:
    """The first few names, each once, with commas."""
    distinct = list(dict.fromkeys(names))
    return ", ".join(distinct[:_MOST_NAMED]) + " and more" * (len(distinct) > _MOST_NAMED)


def gap_notes(gaps: Iterable[Gap]) -> set[str]:
    """The warnings, each once."""
    labels: dict[str, list[str]] = {}
    for gap in gaps:
        labels.setdefault(gap.note, []).append(gap.label)
    return {note.replace("{names}", listed(names)) for note, names in labels.items()}


def gap_column(gaps: Sequence[Gap], is_solved: Mask) -> pd.Categorical:
    """Each point's gaps, as one text. It is empty where there are none, and NaN where there is no answer."""
    flagged = np.flatnonzero(np.any([gap.points for gap in gaps], axis=0))
    # Points that have the same gaps share a group, which each further gap may split in two.
    groups, labels = np.zeros(len(flagged), dtype=np.int64), [list[str]()]
    for gap in gaps:
        groups = 2 * groups + gap.points.take(flagged)
        is_used = np.bincount(groups) > 0
        labels = [labels[half // 2] + [gap.label] * (half % 2) for half in np.flatnonzero(is_used).tolist()]
        groups = (is_used.cumsum() - 1).take(groups)
    categories, text_codes = np.unique(["", *map(listed, labels)], return_inverse=True)
    codes = is_solved.astype(np.min_scalar_type(-2 * len(categories))) - 1  # 0 is the empty text, and −1 NaN
    codes[flagged] = text_codes[1:].take(groups)
    return pd.Categorical.from_codes(codes, categories.tolist(), validate=False)
