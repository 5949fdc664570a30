"""Find the varied keys that change nothing, before the sweep is run."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from bfsim.equilibrium.solve import pick_engines
from bfsim.errors import InputError, collected_notes, warn
from bfsim.furnace.case import BALANCE_ONLY, CHEMISTRY_KEYS, INJECTANTS, Case
from bfsim.furnace.feed import build_feed
from bfsim.furnace.points import Points
from bfsim.furnace.results import LIMITS, balance_columns
from bfsim.sweeps.design import Design

# These always count, or count in ways that two corners need not show.
_UNTRIED = {"name", "temperature_c", "pressure_bar", *INJECTANTS, *CHEMISTRY_KEYS, *(key for key, _ in LIMITS.values())}
_MOST_WORDS = 8


def warn_of_idle_keys(case: Case, design: Design, model: str) -> None:
    for key in _idle_keys(case, design, model):
        remedy = " Try model balance." * (model == "equilibrium" and key.split(".")[0] in BALANCE_ONLY)
        warn(f"{key} has no effect on this {model}, so its values give the same results.{remedy}")


def _idle_keys(case: Case, design: Design, model: str) -> Iterator[str]:
    """Each is tried with all the others at their lowest, and at their highest."""
    if not (tried := [key for key in design.keys if key not in _UNTRIED]):
        return
    values = {key: _ends(column) for axis in design.axes for key, column in axis.items()}
    corners = [{key: ends[end] for key, ends in values.items()} for end in (0, -1)]
    engine = pick_engines("auto", 1)[0]  # one for all, as the engines differ in the last digits

    def changes_nothing(key: str, corner: dict[str, Any]) -> bool:
        first, *others = (_outcome(case.replace(**corner | {key: value}), model, engine) for value in values[key])
        return bool(others) and all(first.equals(other) for other in others)

    for key in tried:
        try:
            with collected_notes():
                is_idle = all(changes_nothing(key, corner) for corner in corners)
        except InputError:
            continue  # a corner need not be a point of the sweep
        if is_idle:
            yield key


def _ends(column: Any) -> list[Any]:
    if column.dtype == float:
        return sorted({column.min(), column.max()})
    return list(dict.fromkeys(column))[:_MOST_WORDS]


def _outcome(case: Case, model: str, engine: str) -> pd.DataFrame:
    if model == "balance":
        return pd.DataFrame(balance_columns(Points(case), engine=engine))
    feed = build_feed(Points(case))
    amounts = feed.elements_kmol | {"coke": feed.coke_charged_kg_t, "oxygen": feed.oxygen_m3_t}
    return pd.DataFrame({name: np.ravel(amount) for name, amount in amounts.items()})
