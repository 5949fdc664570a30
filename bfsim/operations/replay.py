"""Run the balance on every row of a plant log."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from bfsim.emissions.methane import BALANCE_SOURCE
from bfsim.errors import InputError, warn
from bfsim.furnace.api import inventory_rows
from bfsim.furnace.case import Case, bounds_of, rivals_of
from bfsim.furnace.case_file import CaseLike, load_case
from bfsim.furnace.lower import solve_lower_zone
from bfsim.furnace.points import Points
from bfsim.furnace.results import BASIS, balance_columns, methane_notes
from bfsim.operations.log_table import BLAST_FLOWS, CONDITIONS, FLOWS, MEASURED, LogFormat, read_log
from bfsim.tables.table import TableLike
from bfsim.units import Array, Value

# Below this share of its usual blast or production, a furnace is stopped or far from steady.
STOPPED_BELOW = 0.3
_SPIKE = 2.0  # times the usual flow
_OFF_LINE_PCT = 2.0
_FEWEST_SAMPLES = 10
_BLAST_MISMATCH = 0.15
# These change slowly, so a gap in one need not cost the row.
_SETTINGS = ("blast_temperature_c", "blast_moisture_g_m3", "hot_metal_temperature_c", "pressure_bar")
_HOURS_IN_YEAR = 8760
_OUTPUTS = (
    *("flags", "coke_kg_t", "blast_m3_t", "raft_c", "top_temperature_c", "top_gas_m3_t", "top_CO_pct", "top_CO2_pct"),
    *("top_H2_pct", "top_N2_pct", "top_CH4_pct", "top_CH4_low_pct", "top_CH4_high_pct", "bound_CH4_dry_pct"),
    *("methane_approach_is", "eta_co", "ch4_low_kg_t", "ch4_high_kg_t", "biogenic_co2_kg_t"),
    *("top_net_mj_m3", "co2_kg_t", "ch4_kg_t", "co2e_kg_t"),
)


@dataclass(frozen=True, eq=False)
class Replay:
    """The results of `replay`.

    Attributes
    ----------
    series
        A row for each of the log's, in time order: `time`, the `hours` that it stands for, `status`, `hot_metal_t_h`,
        the logged inputs per tonne, the main results of `balance`, and the logged results as `measured_…`.
    totals
        A row for each year, ready for `compile_inventory`: `hot_metal_kt`, `top_gas_m3_t` (dry), `top_CH4_pct` (dry
        vol %), `top_CH4_source`, and `running_hours`, `stopped_hours` and `missing_hours`.

    Examples
    --------
    >>> log = pd.DataFrame({"time": ["2024-03-01", "2024-03-02"], "hot_metal_t_h": 250, "coal_kg_t": 150})
    >>> replay(log).totals["hot_metal_kt"].round(1).tolist()
    [12.0]
    """

    series: pd.DataFrame
    totals: pd.DataFrame


def operating_points(case: Case, log: pd.DataFrame, **parameters: Value) -> tuple[Points, Array]:
    """The rows as rates per tonne, and their production in t/h (NaN if nothing gives it)."""
    flows = {rate: log[flow].to_numpy() * factor for flow, (rate, factor) in FLOWS.items() if flow in log}
    rates = {key: log[key].to_numpy() for key in CONDITIONS if key in log}
    logged = [*flows, *rates]
    stated = case.replace(**{rival: None for key in logged for rival in rivals_of(key)})
    base = Points(stated, {"pressure_bar": np.full(len(log), case.pressure_bar)}).with_values(**rates, **parameters)

    def at(production_t_h: Value) -> Points:
        return base.with_values(**{rate: flow / production_t_h for rate, flow in flows.items()})

    blast_flow = next((name for name in BLAST_FLOWS if name in log), None)
    if "hot_metal_t_h" in log:
        production = log["hot_metal_t_h"].to_numpy()
    elif blast_flow:
        # The blast that a production needs is linear in that production, so two trials give the one that fits.
        needed = []
        for trial in (100.0, 200.0):
            blast = solve_lower_zone(at(trial)).charge.blast
            needed.append(trial * base.m3_kmol * (blast.dry_air + blast.oxygen * (blast_flow == "blast_m3_h")))
        production = 100 + 100 * (log[blast_flow].to_numpy() - needed[0]) / (needed[1] - needed[0])
    else:
        production = np.full(
            len(log), np.nan if case.hot_metal_kt is None else 1e3 * case.hot_metal_kt / _HOURS_IN_YEAR
        )
    return at(production), production


def running_log(
    source: TableLike, case: Case, log_format: LogFormat | str | Path | None
) -> tuple[pd.DataFrame, pd.Series]:
    """The log made ready for the balance, and each row's status."""
    log = read_log(source, log_format, case.volume_reference_c)
    for key in log.columns.intersection(_SETTINGS):
        usual = log[key].median() if getattr(case, key) is None else getattr(case, key)
        if (missing := log[key].isna().sum()) and pd.notna(usual):
            warn(f"{key} is missing in {missing:,} rows, where {usual:g} is used.")
            log[key] = log[key].fillna(usual)
    blast = log.columns.intersection(BLAST_FLOWS)
    if "hot_metal_t_h" in log and not blast.empty:
        # Iron is weighed in casts but made all the time, so each day's is spread as the blast was.
        flow = log[blast[0]].where(log[blast[0]] <= _SPIKE * log[blast[0]].quantile(0.9))
        both = pd.DataFrame({"iron": log["hot_metal_t_h"], "blast": flow}).dropna().mul(log["hours"], axis=0)
        daily = both.groupby(log["time"].dt.date).transform("sum")
        log["hot_metal_t_h"] = flow * daily["iron"] / daily["blast"].where(daily["blast"] > 0)
    return log, _usable_rows(case, log)


def _screen_rows(case: Case, log: pd.DataFrame) -> pd.Series:
    """Why each row cannot be used, or "ok" if it can."""
    drivers = log[log.columns.intersection([*BLAST_FLOWS, "hot_metal_t_h"])]
    inputs = log[
        log.columns.intersection([*FLOWS, *CONDITIONS, *(["hot_metal_t_h"] if "hot_metal_t_h" in log else BLAST_FLOWS)])
    ]
    usual = drivers.quantile(0.9)
    reasons = {
        "stopped": (drivers <= STOPPED_BELOW * usual).any(axis=1),
        "spike": (drivers > _SPIKE * usual).any(axis=1),
    }
    reasons["gap"] = inputs.isna().any(axis=1)
    with np.errstate(all="ignore"):
        points, production = operating_points(case, log)
    reasons["out of range: production"] = production <= 0
    for key, values in points.arrays.items():
        low, high = bounds_of(key)
        reasons[f"out of range: {key}"] = ~((values >= low) & (values <= high))
    return pd.Series(np.select(list(reasons.values()), list(reasons), "ok"), index=log.index)


def _usable_rows(case: Case, log: pd.DataFrame) -> pd.Series:
    """Screen the rows, and say what was left out and what comes from the case."""
    status = _screen_rows(case, log)
    counts = ", ".join(f"{reason} ({count:,})" for reason, count in status[status != "ok"].value_counts().items())
    if (status != "ok").all():
        raise InputError(f"No row of the log can be used: {counts}. Check the tags and their units.")
    if counts:
        warn(f"Of {len(log):,} rows, these have no result: {counts}.")
    logged = {*log, *(rate for flow, (rate, _) in FLOWS.items() if flow in log)}
    keys = (*CONDITIONS, "blast_moisture_pct", "oxygen_m3_per_m3_gas", "oxygen_m3_per_kg_coal")
    taken = [
        f"{key} = {getattr(case, key):g}" for key in keys if getattr(case, key) and not logged & {key, *rivals_of(key)}
    ]
    warn(f"Not in the log, so taken from the case {case.name}: {', '.join([*taken, 'the burden and all analyses'])}.")
    if "hot_metal_t_h" not in log and not log.columns.intersection(BLAST_FLOWS).empty:
        warn(
            f"The log has no production, so it is worked out from the blast flow (m³ at "
            f"{case.volume_reference_c:g} °C)."
        )
    return status


def measured_values(log: pd.DataFrame, production_t_h: Array) -> pd.DataFrame:
    """An analyser that reads almost nothing for a main gas is off line, or being purged."""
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


def replay(
    log: TableLike, case: CaseLike = "typical-pci", *, log_format: LogFormat | str | Path | None = None
) -> Replay:
    """The balance for each row of a historian's export.

    Each row is treated as a steady state. Logged production is spread over each day as the blast was. Without it,
    production is the blast flow over the blast per tonne, or else the case's `hot_metal_kt` spread over a year.

    Parameters
    ----------
    log
        A table file or DataFrame, with two or more times and at least one operating condition, such as `coal_t_h`.
    case
        A `Case`, a TOML file or a shipped name. What the log lacks comes from it, with a warning.
    log_format
        A `LogFormat` or its TOML file. By default the headers must explain themselves.

    Returns
    -------
    Replay
        `series` and the yearly `totals`. Logged results stand beside the model's as `measured_…`. Stoppages, gaps and
        impossible rows keep their place, with the reason in `status`, and are not in the totals.

    Raises
    ------
    InputError
        If the log cannot be read, or no row can be used.

    Notes
    -----
    Burden takes hours to descend, so hourly or daily means replay best. The totals cover the logged hours only.

    Examples
    --------
    >>> log = pd.DataFrame({"time": ["2024-03-01", "2024-03-02"], "hot_metal_t_h": 250, "coal_kg_t": [140, 160]})
    >>> replay(log).series["coke_kg_t"].round(-1).tolist()
    [390.0, 380.0]
    """
    case = load_case(case)
    rows, status = running_log(log, case, log_format)
    running = rows[status == "ok"]
    points, production = operating_points(case, running)
    results = pd.DataFrame(balance_columns(points, interpolate=True), index=running.index)
    status[running.index] = results["status"].astype(str)
    if impossible := (results["status"] != "ok").sum():
        warn(
            f"{impossible:,} rows describe impossible operation; `status` gives the cause. Check units and calibration."
        )
    for note in methane_notes(results):
        warn(note)
    for name in running.columns.intersection(BLAST_FLOWS):
        needed = (results["blast_m3_t"] - results["oxygen_m3_t"] * (name == "air_m3_h")) * production
        if abs((ratio := (running[name] / needed).median()) - 1) > _BLAST_MISMATCH:
            warn(f"{name} is {ratio:.2g} times what the logged production needs. Check the units of both.")
    inputs = pd.DataFrame({"hot_metal_t_h": production, **points.arrays}, index=running.index)
    measured = measured_values(running, production).add_prefix("measured_")
    series = pd.concat(
        [rows[["time", "hours"]], status.rename("status"), inputs, results[list(_OUTPUTS)], measured], axis=1
    )
    series.attrs = {"basis": BASIS, "case": case.model_dump_json()}
    return Replay(series, _totals(case, series))


def _totals(case: Case, series: pd.DataFrame) -> pd.DataFrame:
    """Means are weighted so that their product is the year's methane. CH₄ is as measured, if it was."""
    years = []
    for year, rows in series.groupby(series["time"].dt.year):
        ok = rows[(rows["status"] == "ok") & rows["hot_metal_t_h"].notna()]
        tonnes = ok["hot_metal_t_h"] * ok["hours"]
        if not tonnes.sum() > 0:
            continue
        gas = tonnes * ok["top_gas_m3_t"]
        seen = ok.get("measured_top_CH4_pct", ok["top_CH4_pct"] * np.nan).dropna()
        source, methane = BALANCE_SOURCE, np.average(ok["top_CH4_pct"], weights=gas)
        if len(seen) >= min(_FEWEST_SAMPLES, len(ok) / 2):
            # The measurements set the level, and the model only carries it to the rows between them.
            weights = gas[seen.index]
            source, methane = "measured", methane * (seen * weights).sum() / (ok["top_CH4_pct"] * weights).sum()
        elif len(seen):
            warn(f"{year} has only {len(seen)} measurements of CH4, so its total takes the balance's estimate.")
        span_h = (rows["time"].iloc[-1] - rows["time"].iloc[0]) / pd.Timedelta(hours=1) + rows["hours"].iloc[-1]
        stopped_h = rows["hours"][rows["status"] == "stopped"].sum()
        means = tonnes.sum() / 1e3, gas.sum() / tonnes.sum(), methane
        years.append(
            (year, *means, source, ok["hours"].sum(), stopped_h, round(span_h - stopped_h - ok["hours"].sum(), 6))
        )
    hours = ["running_hours", "stopped_hours", "missing_hours"]
    table = pd.DataFrame(years, columns=["year", "hot_metal_kt", "top_gas_m3_t", "top_CH4_pct", "source", *hours])
    if table.empty:
        warn("There are no totals, as nothing gives the production. Log a blast flow, or set hot_metal_kt in the case.")
    elif table["missing_hours"].sum() > 0:
        warn(
            f"The totals cover the logged hours only: {table['missing_hours'].sum():,.1f} hours are missing from them."
        )
    return inventory_rows(case, table, table["source"]).join(table[hours])
