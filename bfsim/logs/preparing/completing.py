"""Make one column of each quantity: close its gaps, add up its parts, and spread what is weighed in batches."""

import numpy as np
import pandas as pd

from bfsim.errors import warn
from bfsim.furnace.case.injections import INJECTANTS
from bfsim.furnace.case.schema import Case
from bfsim.logs.preparing.gaps import is_slow, with_gaps_closed
from bfsim.logs.preparing.levels import SPIKE_ABOVE, STOPPED_BELOW, is_spike, usual
from bfsim.logs.preparing.points import blast_column, logged_bounds_of
from bfsim.logs.preparing.scale import COKE_KG_T
from bfsim.logs.reading.quantities import DRIVERS, FLUE_CO, MATERIALS, MEASURED, TEMPERATURES, quantity_of

_LARGEST_BATCH = 10.0  # times the usual flow of coke
_COKES = ("coke_kg_t", "coke_t_h")
# These change slowly, so even a long gap in one need not cost the row.
_CONDITIONS = ("blast_temperature_c", "blast_moisture_g_m3", "hot_metal_temperature_c", "pressure_bar")
_SETTINGS = (*_CONDITIONS, "hot_metal.Si_pct")
USUALLY_LOGGED = (
    *(*INJECTANTS, "oxygen_m3_t", "blast_oxygen_pct", "oxygen_m3_per_m3_gas", "oxygen_m3_per_kg_coal", "steam_kg_t"),
    *("blast_moisture_pct", *_CONDITIONS),
)


def completed(case: Case, log: pd.DataFrame) -> tuple[pd.DataFrame, pd.Series]:
    """The rows with one column for each quantity, and for each row the names of those that it has from other rows."""
    closed, gaps, is_possible = _with_gaps_closed(case, log)
    rows = _with_parts_joined(closed)
    _mask_dead_meters(rows)
    if blast := blast_column(rows):
        weighed = {
            quantity_of(column) for column in log if quantity_of(column).endswith("_t_h") and is_slow(log[column])
        }
        for name in (weighed | {"hot_metal_t_h"}) & set(rows):
            rows[name] = _spread_like_the_blast(
                rows, rows[name], rows[blast].where(is_possible & ~is_spike(rows[blast]))
            )
    if counts := ", ".join(f"{name} ({is_gap.sum():,})" for name, is_gap in gaps.items()):
        warn(f"Gaps were closed from the log's own values, and are marked in `filled`: {counts}.")
    return rows, _names_by_row(gaps, log.index)


def _case_name(column: str) -> str:
    return quantity_of(column).replace("hot_metal_Si", "hot_metal.Si")


def _is_a_reading(name: str, values: pd.Series) -> bool:
    """A measured result is never filled in, unless it is coke that is weighed now and then."""
    return not is_slow(values) if name in _COKES else name in (*MEASURED, *FLUE_CO)


def _is_possible(case: Case, name: str, values: pd.Series) -> pd.Series:
    """Whether each value could be right, as far as it shows by itself. An empty cell could."""
    if name in (*USUALLY_LOGGED, *_SETTINGS):
        return values.between(*logged_bounds_of(case, name)) | values.isna()
    return ~(values > (SPIKE_ABOVE * usual(values) if name in DRIVERS else np.inf))


def _with_gaps_closed(case: Case, log: pd.DataFrame) -> tuple[pd.DataFrame, dict[str, pd.Series], pd.Series]:
    """The log; for each quantity that had gaps, the rows in which one was closed; and the rows that could be right."""
    inputs = [name for name in log.columns.drop(["time", "hours"]) if not _is_a_reading(_case_name(name), log[name])]
    is_possible = {column: _is_possible(case, _case_name(column), log[column]) for column in inputs}
    is_whole_row_possible = pd.DataFrame(is_possible, index=log.index).all(axis=1)
    closed, gaps = log.copy(deep=False), dict[str, pd.Series]()
    for column in inputs:
        name, values = _case_name(column), log[column]
        # A row that will be rejected lends nothing to a gap. A slow tag's value was not taken with its row.
        may_lend = is_possible[column] if is_slow(values) else is_whole_row_possible
        values, is_gap = with_gaps_closed(values, log["time"], may_lend.to_numpy())
        is_burden_rate = name.endswith("_kg_t") and name.startswith(("burden.", *MATERIALS))
        if (name in _SETTINGS or is_burden_rate) and values.isna().any():
            median = values[may_lend].median()
            warn(f"{name} has long gaps, in which the log's median of {median:g} is used.")
            values, is_gap = values.fillna(median), is_gap | values.isna()
        closed[column] = values
        if is_gap.any():
            gaps[name] = gaps.get(name, False) | is_gap
    return closed, gaps, is_whole_row_possible


def _with_parts_joined(log: pd.DataFrame) -> pd.DataFrame:
    """Thermocouples are averaged, and flows added up."""
    rows = log[["time", "hours"]]
    columns = log.columns.drop(["time", "hours"])
    for name in dict.fromkeys(map(quantity_of, columns)):
        parts = log[[column for column in columns if quantity_of(column) == name]]
        if parts.shape[1] == 1:
            rows[name] = parts.iloc[:, 0]
        else:
            rows[name] = parts.mean(axis=1) if name in TEMPERATURES else parts.sum(axis=1, skipna=False)
    return rows


def _names_by_row(marks: dict[str, pd.Series], index: pd.Index) -> pd.Series:
    """For each row, the names whose mark it has, as one text."""
    bits = np.zeros(len(index), np.int64)
    for place, is_marked in enumerate(marks.values()):
        bits |= is_marked.to_numpy(np.int64) << place
    codes, patterns = pd.factorize(bits)
    texts = [" ".join(name for place, name in enumerate(marks) if pattern >> place & 1) for pattern in patterns]
    return pd.Series(pd.Categorical.from_codes(codes, texts), index=index)


def _mask_dead_meters(rows: pd.DataFrame) -> None:
    """In place. A meter that shows next to nothing all day, while the others show a running furnace, is faulty."""
    flows = rows[rows.columns.intersection([*DRIVERS, "coke_t_h"])]
    days = rows["time"].dt.normalize()
    daily = flows.groupby(days).mean()
    levels = daily / daily.reindex(days).apply(usual) if flows.size else daily
    is_running = levels.max(axis=1) > 0.5
    faulty = {name: days.isin(daily.index[(levels[name] <= STOPPED_BELOW) & is_running]) for name in flows}
    if "coke_t_h" in rows:
        faulty["coke_t_h"] |= rows["coke_t_h"] > _LARGEST_BATCH * usual(rows["coke_t_h"])
    if "coke_kg_t" in rows and COKE_KG_T[0] <= usual(rows["coke_kg_t"]) and rows["coke_kg_t"].median() <= COKE_KG_T[1]:
        faulty["coke_kg_t"] = (rows["coke_kg_t"] < COKE_KG_T[0]) | (rows["coke_kg_t"] > COKE_KG_T[1])
    for name, is_faulty in faulty.items():
        if is_faulty.any():
            first = rows["time"][is_faulty].iloc[0]
            warn(f"{name} cannot be right in {is_faulty.sum():,} rows, from {first}, so it is not used there.")
            rows[name] = rows[name].mask(is_faulty)


def _spread_like_the_blast(log: pd.DataFrame, weighed: pd.Series, blast: pd.Series) -> pd.Series:
    """Iron is weighed in casts but made all the time, so each day's follows the blast."""
    hours, days = log["hours"].where(weighed.notna() & blast.notna()), log["time"].dt.normalize()
    days_weighed, days_blast = ((flow * hours).groupby(days).transform("sum") for flow in (weighed, blast))
    spread = blast * days_weighed / days_blast.where(hours.notna() & (days_blast > 0))
    return spread.mask(blast.isna(), weighed).mask(blast == 0, 0.0)
