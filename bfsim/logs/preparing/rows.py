"""Make a log ready for the balance, and say of each row whether the balance can take it."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from bfsim.errors import InputError, warn
from bfsim.furnace.case.injections import INJECTANTS
from bfsim.furnace.case.keys import OFFSETS, RECYCLE_RATES
from bfsim.furnace.case.schema import Case, rivals_of
from bfsim.furnace.points import Points, value_of
from bfsim.logs.preparing.gaps import is_slow, with_gaps_closed
from bfsim.logs.preparing.points import blast_column, input_columns, logged_bounds_of, operating_points, with_case_keys
from bfsim.logs.preparing.scale import COKE_KG_T, check_flows, check_rates
from bfsim.logs.reading.log import DRIVERS, FLUE_CO, MATERIALS, MEASURED, TEMPERATURES, quantity_of, read_log
from bfsim.logs.reading.log_format import LogFormat
from bfsim.tables.table import TableLike
from bfsim.units import Array

# As shares of the usual blast or production.
_STOPPED_BELOW, _UNSTEADY_BELOW, _SPIKE_ABOVE = 0.05, 0.3, 2.0
_OFF_LINE_PCT = 2.0
_LARGEST_BATCH = 10.0  # times the usual flow of coke
# These change slowly, so even a long gap in one need not cost the row.
_SETTINGS = (
    "blast_temperature_c",
    "blast_moisture_g_m3",
    "hot_metal_temperature_c",
    "pressure_bar",
    "hot_metal.Si_pct",
)
_USUALLY_LOGGED = (
    *(*INJECTANTS, "oxygen_m3_t", "blast_oxygen_pct", "oxygen_m3_per_m3_gas", "oxygen_m3_per_kg_coal", "steam_kg_t"),
    *("blast_moisture_pct", *_SETTINGS[:-1]),
)


@dataclass(frozen=True, eq=False)
class PlantLog:
    case: Case  # with a place for all that is logged
    rows: pd.DataFrame
    status: pd.Series  # "ok", or why the balance cannot take the row
    filled: pd.Series  # the quantities that a row has from other rows


def prepare_log(source: TableLike, case: Case, log_format: LogFormat | str | Path | None) -> PlantLog:
    rows = read_log(source, log_format, case.volume_reference_c)
    file, vouched = rows.attrs["source"], rows.attrs["vouched"]
    rows.attrs = {}
    for name in rows.columns[rows.isna().all()]:
        warn(f"{file}: {name.rstrip('+')} has no value in any row.")
        del rows[name]
    rows, filled = _completed(case, rows)
    case, rows = with_case_keys(case, rows)
    check_flows(file, rows, vouched)
    if any(name.endswith("_h") for name in input_columns(rows)) and rows.columns.intersection(DRIVERS).empty:
        raise InputError(f"{file}: its flows need a blast flow or production that has values. Map another tag.")
    status = _screen(file, case, rows)
    _say_what_is_assumed(case, rows)
    return PlantLog(case, rows, status, filled)


def usual(values: pd.Series) -> float:
    """Of a flow while the furnace runs."""
    return float(values[values > 0].quantile(0.9))


def is_spike(values: pd.Series) -> pd.Series:
    return values > _SPIKE_ABOVE * usual(values)


def _completed(case: Case, log: pd.DataFrame) -> tuple[pd.DataFrame, pd.Series]:
    """Close the gaps, add up the parts, and spread what is weighed in batches."""
    closed, batched = {}, {"hot_metal_t_h"}
    marks: dict[str, pd.Series] = {}
    for column in log.columns.drop(["time", "hours"]):
        values, name = log[column], quantity_of(column).replace("hot_metal_Si", "hot_metal.Si")
        if name.endswith("_t_h") and is_slow(values):
            batched.add(quantity_of(column))
        if name in (*MEASURED[1:], *FLUE_CO) or (name in ("coke_kg_t", "coke_t_h") and not is_slow(values)):
            closed[column] = values
            continue
        limits = (0, _SPIKE_ABOVE * usual(values) if name in DRIVERS else np.inf)
        is_burden_rate = name.endswith("_kg_t") and name.startswith(("burden.", *MATERIALS))
        is_whole_key = name in (*_USUALLY_LOGGED, *_SETTINGS)
        values, gaps = with_gaps_closed(
            values, log["time"], *(logged_bounds_of(case, name) if is_whole_key else limits)
        )
        if (name in _SETTINGS or is_burden_rate) and values.isna().any():
            warn(f"{name} has long gaps, in which the log's median of {values.median():g} is used.")
            values, gaps = values.fillna(values.median()), gaps | values.isna()
        closed[column], marks[name] = values, marks.get(name, False) | gaps
    rows = log[["time", "hours"]].copy()
    for name in dict.fromkeys(map(quantity_of, closed)):
        parts = pd.DataFrame({column: values for column, values in closed.items() if quantity_of(column) == name})
        rows[name] = parts.mean(axis=1) if name in TEMPERATURES else parts.sum(axis=1, skipna=False)
    _mask_dead_meters(rows)
    if blast := blast_column(rows):
        for name in batched & set(rows):
            rows[name] = _spread_like_the_blast(rows, rows[name], rows[blast].mask(is_spike(rows[blast])))
    filled = pd.Series("", index=log.index)
    for name, gaps in marks.items():
        filled[gaps] += f" {name}"
    if counts := ", ".join(f"{name} ({gaps.sum():,})" for name, gaps in marks.items() if gaps.any()):
        warn(f"Gaps were closed from the log's own values, and are marked in `filled`: {counts}.")
    return rows, filled.str.strip().astype("category")


def _mask_dead_meters(rows: pd.DataFrame) -> None:
    """In place. A meter that shows next to nothing all day, while the others show a running furnace, is faulty."""
    flows = rows[rows.columns.intersection([*DRIVERS, "coke_t_h"])]
    daily = flows.groupby(rows["time"].dt.normalize()).transform("mean")
    levels = daily / daily.apply(usual) if flows.size else daily
    faulty = {name: (levels[name] <= _STOPPED_BELOW) & (levels.max(axis=1) > 0.5) for name in flows}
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
    both = pd.DataFrame({"weighed": weighed, "blast": blast}).dropna().mul(log["hours"], axis=0)
    daily = both.groupby(log["time"].dt.normalize()).transform("sum")
    spread = blast * daily["weighed"] / daily["blast"].where(daily["blast"] > 0)
    return spread.mask(blast.isna(), weighed).mask(blast == 0, 0.0)


def _screen(file: str, case: Case, log: pd.DataFrame) -> pd.Series:
    drivers = log[log.columns.intersection(DRIVERS)]
    levels = drivers / drivers.apply(usual) if drivers.size else drivers
    pace = levels[blast] if (blast := blast_column(log)) else levels.min(axis=1)
    needed = [*input_columns(log), *(["hot_metal_t_h"] if "hot_metal_t_h" in log else drivers)]
    reasons = {
        "stopped": (pace.fillna(levels.min(axis=1)) <= _STOPPED_BELOW)
        | (drivers == 0).all(axis=1) & bool(drivers.size),
        "unsteady": (levels <= _UNSTEADY_BELOW).any(axis=1),
        "spike": (levels > _SPIKE_ABOVE).any(axis=1),
        "gap": log[needed].isna().any(axis=1),
    }
    with np.errstate(all="ignore"):
        points, production = operating_points(case, log)
    check_rates(file, log, points, production, ~np.any(list(reasons.values()), axis=0))
    reasons["out of range: production"] = production <= 0
    for key, values in points.arrays.items():
        low, high = logged_bounds_of(case, key)
        reasons[f"out of range: {key}"] = ~((values >= low) & (values <= high))
    status = pd.Series(np.select(list(reasons.values()), list(reasons), "ok"), index=log.index)
    if (status != "ok").all():
        raise InputError(f"{file}: no row can be used: {counted(status)}. Check the tags and their units.")
    return status


def counted(status: pd.Series) -> str:
    return ", ".join(f"{reason} ({count:,})" for reason, count in status.astype(str).value_counts().items())


def _say_what_is_assumed(case: Case, log: pd.DataFrame) -> None:
    logged = set(input_columns(log).values())
    taken = [
        f"{key} = {getattr(case, key):g}"
        for key in _USUALLY_LOGGED
        if getattr(case, key) and not logged & {key, *rivals_of(key)}
    ]
    further = [row for row in Points(case).injections if not row.named]
    taken += [f"{row.rate_key} = {row.rate:g}" for row in further]
    taken += [f"{key} = {value_of(case, key):g}" for key in RECYCLE_RATES if value_of(case, key)]
    unlogged = [name for name in case.burden if f"burden.{name}.rate_kg_t" not in logged]
    taken += ["the burden"] if len(unlogged) == len(case.burden) else [f"the rate of {name}" for name in unlogged]
    warn(f"Not in the log, so taken from the case {case.name}: {', '.join([*taken, 'all analyses'])}.")
    if "hot_metal_t_h" not in log and blast_column(log):
        warn(
            "The log has no production, so it is worked out from the blast flow "
            f"(m³ at {case.volume_reference_c:g} °C)."
        )
    if {"steam_kg_t", "blast_moisture_g_m3"} <= logged:
        warn("The logged moisture is taken as that of the air, and the steam comes on top. If not, ignore the steam.")


def readings(log: pd.DataFrame, production_t_h: Array) -> pd.DataFrame:
    """What was measured. An analyser that reads almost nothing for a main gas is off line, or being purged."""
    measured = log[[name for name in MEASURED if name in log]].copy()
    if "coke_t_h" in log:
        measured["coke_kg_t"] = 1e3 * log["coke_t_h"] / production_t_h
    off_line = (measured[measured.columns.intersection(["top_CO_pct", "top_CO2_pct"])] < _OFF_LINE_PCT).any(axis=1)
    measured.loc[off_line, [name for name in measured if name.endswith("_pct")]] = np.nan
    if "top_CH4_pct" in measured:
        methane = measured["top_CH4_pct"]
        spikes = (methane > 5 * methane.quantile(0.9)) & (methane > 1)
        if spikes.any():
            warn("CH4 readings above both 1 % and five times the log's usual high are left out as faults.")
        measured["top_CH4_pct"] = methane.mask(spikes)
    return measured


def without_offsets(case: Case, measured: pd.DataFrame) -> pd.DataFrame:
    return measured - [getattr(case, OFFSETS[name]) if name in OFFSETS else 0.0 for name in measured]
