"""Run the balance on every row of a plant log."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from bfsim.errors import InputError, warn
from bfsim.furnace.case import Case
from bfsim.furnace.case.file import CaseLike, load_case
from bfsim.furnace.case.injections import INJECTANTS
from bfsim.furnace.case.keys import OFFSETS
from bfsim.furnace.methane.peak import INTERPOLATED
from bfsim.furnace.results.table import BASIS, FAR_FROM_CHECKED, as_columns, methane_notes, results_at
from bfsim.logs.preparing.points import blast_column, operating_points
from bfsim.logs.preparing.rows import PlantLog, counted, prepare_log, readings
from bfsim.logs.reading.log_format import LogFormat
from bfsim.logs.replaying.counting import OF_A_GAS_PLANT, with_every_running_row
from bfsim.logs.replaying.flue_co import by_burner, yearly_flue_co
from bfsim.logs.replaying.totals import bridged_hours, yearly_totals
from bfsim.logs.tracking.states import TRACKED, period_length, period_results, period_starts, track_parameters
from bfsim.tables.table import TableLike

_BLAST_MISMATCH = 0.15
_ROWS_AT_ONCE = 30_000
_TOO_COLD = "impossible: the gas has too little heat to warm and dry the burden"
_OUTPUTS = (
    *(*INJECTANTS, "oxygen_m3_t", "flags", "coke_kg_t", "blast_m3_t", "raft_c", "top_temperature_c", "top_gas_m3_t"),
    *("top_CO_pct", "top_CO2_pct", "top_H2_pct", "top_N2_pct", "top_CH4_balance_pct"),
    *("top_CH4_pct", "top_CH4_low_pct", "top_CH4_high_pct", "bound_CH4_dry_pct", "bound_is", "methane_approach_is"),
    *("eta_co", "direct_reduction_pct", "top_net_mj_m3", "carbonate_kg_t", "caveat"),
    *("co2_kg_t", "biogenic_co2_kg_t", "ch4_kg_t", "ch4_low_kg_t", "ch4_high_kg_t", "co2e_kg_t"),
)


@dataclass(frozen=True, eq=False)
class Replay:
    """The results of `replay`.

    Attributes
    ----------
    series
        A row for each of the log's, in time order: `time`, the `hours` that it stands for, `status`, `hot_metal_t_h`,
        the logged inputs per tonne, the main results of `balance`, and the logged results as `measured_…`.
        `counted_from` says what gave the row's figures, and `filled` which inputs came from other rows.
    totals
        A row for each year, ready for `compile_inventory`: `hot_metal_kt`, the top gas and its CH₄, and the coke and
        injection rates. `co2_t`, the hours, and the shares of the iron by `counted_from` stand beside them.
    tracking
        With `track`, a row for each period: its `shaft_efficiency` and `heat_loss_mj_t`, and the coke rate, production,
        direct reduction and emissions that follow.

    Examples
    --------
    >>> log = pd.DataFrame({"time": ["2024-03-01", "2024-03-02"], "hot_metal_t_h": 250, "coal_kg_t": 150})
    >>> replay(log).totals["hot_metal_kt"].round(1).tolist()
    [12.0]
    """

    series: pd.DataFrame
    totals: pd.DataFrame
    tracking: pd.DataFrame | None = None


def replay(
    log: TableLike,
    case: CaseLike = "typical-pci",
    *,
    log_format: LogFormat | str | Path | None = None,
    track: bool = False,
    period: str | None = None,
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
    track
        Whether to work out shaft efficiency and heat loss for each period, from the measured CO and CO₂.
    period
        The length of such a period, such as "8h" or "1w". By default a day.

    Returns
    -------
    Replay
        `series`, the yearly `totals`, and any `tracking`. A running row that the balance cannot explain has the reason
        in `status`, and still counts: from its measured gas if it has one, and otherwise from its neighbours.

    Raises
    ------
    InputError
        If the log cannot be read, a column is out of scale, or no row can be used.

    Notes
    -----
    Logged `stoves_flue_CO_mg_m3` and its like cap the under-burn, by their mean over each year.

    Burden takes hours to descend, so hourly or daily means replay best. The totals cover the logged hours only.
    If the case has offsets for its instruments, the series gives what these should read, and the offsets beside that.

    Examples
    --------
    >>> log = pd.DataFrame({"time": ["2024-03-01", "2024-03-02"], "hot_metal_t_h": 250, "coal_kg_t": [140, 160]})
    >>> replay(log).series["coke_kg_t"].round(-1).tolist()
    [390.0, 380.0]
    >>> replay(log.assign(top_CO_pct=25, top_CO2_pct=[20, 21]), track=True).tracking["eta_co"].round(3).tolist()
    [0.444, 0.457]
    """
    if period is not None and not track:
        raise InputError(f"period = '{period}' has no effect without tracking. Add --track, or leave it out.")
    length = period_length(period or "1d")
    plant = prepare_log(log, load_case(case), log_format)
    rows, case = plant.rows, plant.case
    starts = period_starts(rows["time"], length)
    parameters = track_parameters(plant, starts) if track else pd.DataFrame(index=starts.unique())
    by_row = parameters[TRACKED if track else []].reindex(starts).set_axis(rows.index)
    results = _balanced(plant, by_row.join(yearly_flue_co(plant)))
    status = results.pop("status").fillna(plant.status)
    # A top that is too cold spoils nothing below it, so such a row is better than none, and a tracked one fits its gas.
    is_cold = (status != "ok") & results["coke_kg_t"].notna()
    explained = (status == "ok") | is_cold & (track or (status != "ok").all())
    if not explained.any():
        raise InputError(f"{case.name}: explains no row of the log: {counted(status)}. Check the units and analyses.")
    _check(plant, results[explained])
    results = with_every_running_row(plant, results, explained.to_numpy())
    if track:
        has_gas = starts.isin(parameters.index[parameters["measured_eta_co"].notna()])
        results.loc[is_cold & has_gas, "counted_from"] = "measured gas"
    results.loc[is_cold, "flags"] = "cold top"
    if (unexplained := ~status.isin(["ok", "stopped"])).any():
        warn(
            f"Of {len(rows):,} rows, the balance does not explain these: {counted(status[unexplained])}. "
            "Those that ran are in the totals; `counted_from` says how."
        )
    measured = readings(rows, results["hot_metal_t_h"].to_numpy()).where(results["counted_from"] != "", axis=0)
    labels = {"status": status.astype("category"), "counted_from": results.pop("counted_from"), "filled": plant.filled}
    series = pd.concat([rows[["time", "hours"]].assign(**labels), results, measured.add_prefix("measured_")], axis=1)
    bridged_h = bridged_hours(series)
    series["hours"] += bridged_h
    totals = yearly_totals(case, series, bridged_h)
    tracking = period_results(parameters, series, starts) if track else None
    series = _as_read(case, series)
    series.attrs = {"basis": BASIS, "case": case.model_dump_json()}
    return Replay(series, totals, tracking)


def _balanced(log: PlantLog, parameters: pd.DataFrame) -> pd.DataFrame:
    """The production, inputs and results of the rows that the balance can take; empty for the others."""
    running, parts = log.rows[log.status == "ok"], []
    for start in range(0, len(running), _ROWS_AT_ONCE):
        rows = running[start : start + _ROWS_AT_ONCE]
        own = {key: parameters.loc[rows.index, key].to_numpy() for key in parameters}
        points, production = operating_points(log.case, rows, **own)
        names = [*_OUTPUTS, *OF_A_GAS_PLANT] if points.has_gas_plant else _OUTPUTS
        results = results_at(points, INTERPOLATED)
        columns = as_columns(results, ["status", "top_heat_shortfall_mj_t", *names]) | by_burner(results)
        # A furnace that ran did dry its burden, so the balance does not explain a row whose top lacks heat.
        lacks_heat = columns.pop("top_heat_shortfall_mj_t") > 0
        status = np.where(lacks_heat, _TOO_COLD, np.asarray(columns.pop("status"), object))
        columns["top_temperature_c"][lacks_heat] = np.nan
        inputs = {"status": status, "hot_metal_t_h": production, **points.arrays}
        parts.append(pd.DataFrame(inputs | columns, index=rows.index))
    return pd.concat(parts).reindex(log.rows.index)


def _check(log: PlantLog, results: pd.DataFrame) -> None:
    for note in methane_notes(results):
        warn(note)
    if (results["caveat"] != "").any():
        warn(FAR_FROM_CHECKED)
    if name := blast_column(log.rows):
        needed = (results["blast_m3_t"] - results["oxygen_m3_t"] * (name == "air_m3_h")) * results["hot_metal_t_h"]
        if abs((ratio := (log.rows[name] / needed).median()) - 1) > _BLAST_MISMATCH:
            warn(f"{name} is {ratio:.2g} times what the logged production needs. Check the units of both.")


def _as_read(case: Case, series: pd.DataFrame) -> pd.DataFrame:
    """Add the instruments' offsets, so that the model stands beside their readings. N₂ is the rest."""
    offsets = {name: getattr(case, key) for name, key in OFFSETS.items() if getattr(case, key)}
    for name, offset in offsets.items():
        series[name] += offset
        series["top_N2_pct"] -= offset * name.endswith("_pct")
        series[OFFSETS[name]] = offset
    if offsets:
        series["eta_co"] = series["top_CO2_pct"] / (series["top_CO_pct"] + series["top_CO2_pct"])
        shown = ", ".join(f"{name} {offset:+.3g}" for name, offset in offsets.items())
        warn(f"The series includes the case's offsets for its instruments ({shown}). The emissions do not.")
    return series
