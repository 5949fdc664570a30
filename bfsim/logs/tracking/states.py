"""Follow a furnace's drift: the shaft efficiency and heat loss that give each period's measured gas."""

import re

import numpy as np
import pandas as pd

from bfsim.errors import InputError, warn
from bfsim.furnace.case import Case
from bfsim.furnace.case.keys import bounds_of
from bfsim.furnace.methane.estimate import solve_with_methane
from bfsim.furnace.methane.peak import INTERPOLATED
from bfsim.furnace.results.table import without_estimate
from bfsim.furnace.solver.furnace import solve_furnace
from bfsim.logs.preparing.gaps import elapsed_h, from_neighbours
from bfsim.logs.preparing.points import operating_points
from bfsim.logs.preparing.rows import PlantLog, readings, without_offsets
from bfsim.units import Array

TRACKED = ["shaft_efficiency", "heat_loss_mj_t"]
_GASES = ["top_CO_pct", "top_CO2_pct"]
# Past 1 the gas beats the wüstite limit, as it can if the reserve zone is cooler than the case says.
_EFFICIENCY_RANGE = (0.5, 1.1)
_OUTLIER_SIGMAS = 5.0
_NEWTON_STEPS = 6
_UNITS = {"min": "min", "h": "h", "hour": "h", "d": "D", "day": "D", "w": "W", "week": "W"}
_PER_TONNE = ("coke_kg_t", "direct_reduction_pct", "eta_co", "co2_kg_t", "ch4_kg_t", "ch4_low_kg_t", "ch4_high_kg_t")


def period_length(text: str) -> pd.Timedelta:
    found = re.fullmatch(rf"(\d{{0,4}}) ?({'|'.join(_UNITS)})s?", str(text).strip().lower())
    if not found or not int(found[1] or 1):
        raise InputError(f"period = '{text}' is not a length of time. Give one such as 8h, 1d or 1w.")
    return pd.Timedelta(int(found[1] or 1), _UNITS[found[2]])


def period_starts(times: pd.Series, length: pd.Timedelta) -> pd.Series:
    """Periods are counted from the first row's midnight."""
    midnight = times.iloc[0].normalize()
    return midnight + (times - midnight) // length * length


def track_parameters(log: PlantLog, starts: pd.Series) -> pd.DataFrame:
    """By each period's start: the two parameters, the `measured_eta_co`, and a `status`."""
    rows = log.rows[log.status == "ok"]
    gas = without_offsets(log.case, readings(rows, np.ones(len(rows)))).reindex(columns=_GASES).dropna()
    if gas.empty:
        raise InputError("Tracking needs top_CO_pct and top_CO2_pct in running rows. Name those tags with --map.")
    misses = (gas - gas.groupby(starts).transform("median")).abs()
    gas = gas[(misses <= (_OUTLIER_SIGMAS * 1.4826 * misses.median()).clip(lower=2)).all(axis=1)]
    means = rows.drop(columns="time").loc[gas.index].assign(**gas).groupby(starts).mean()
    oxides = gas.sum(axis=1)
    # Differences between neighbouring rows show the noise without the drift.
    noise_pct = oxides.groupby(starts).diff().std() / np.sqrt(2 * oxides.groupby(starts).size())
    found = _solve(log.case, means, np.nan_to_num(noise_pct.to_numpy()))

    table = found.reindex(pd.Index(starts.unique(), name="time"))
    at_h, has_gas = elapsed_h(table.index.to_series()), table["status"].notna().to_numpy()
    is_sound = has_gas & (table["status"] != "no solution").to_numpy()
    if not is_sound.any():
        raise InputError("No period's CO and CO2 can be met. Check their tags and units, and the case's analyses.")
    for key in TRACKED:
        table[key] = from_neighbours(at_h, table[key].to_numpy(), is_sound)
    table["status"] = table["status"].fillna("no gas")
    if doubtful := table["status"][has_gas & (table["status"] != "ok")].value_counts().to_dict():
        causes = ", ".join(f"{cause} ({count:,})" for cause, count in doubtful.items())
        warn(f"Of {len(table):,} periods, these do not fit the case: {causes}. Calibrate it, or check its analyses.")
    return table


def _solve(case: Case, means: pd.DataFrame, noise_pct: Array) -> pd.DataFrame:
    """Newton's method, for all periods at once. The CO utilisation is met exactly, and CO + CO₂ within its noise."""
    oxides_pct = means[_GASES].sum(axis=1).to_numpy()
    wanted = np.array([means["top_CO2_pct"] / oxides_pct, oxides_pct])
    efficiency, loss_mj = (np.full(len(means), getattr(case, key)) for key in TRACKED)
    peak_pct = solve_with_methane(operating_points(case, means)[0], INTERPOLATED)[0].methane_peak_pct

    def misses(efficiency: Array, loss_mj: Array) -> Array:
        with np.errstate(all="ignore"):
            points = operating_points(case, means, shaft_efficiency=efficiency, heat_loss_mj_t=loss_mj)[0]
        out = without_estimate(solve_furnace(points, peak_pct))
        return np.asarray([out["eta_co"], out["top_CO_pct"] + out["top_CO2_pct"]] - wanted)

    for step in range(_NEWTON_STEPS + 2):
        miss = misses(efficiency, loss_mj)
        by_efficiency = (misses(efficiency + 1e-4, loss_mj) - miss) / 1e-4
        by_loss = misses(efficiency, loss_mj + 1) - miss
        # Along the line on which the utilisation stays met.
        slope = by_loss[1] - by_efficiency[1] * by_loss[0] / by_efficiency[0]
        left = miss[1] - by_efficiency[1] * miss[0] / by_efficiency[0]
        new_loss_mj = loss_mj
        if step < _NEWTON_STEPS:
            new_loss_mj = np.clip(loss_mj - np.clip(left / slope, -500, 500), *bounds_of("heat_loss_mj_t"))
        if step == _NEWTON_STEPS - 1:
            at_an_end = np.isin(new_loss_mj, bounds_of("heat_loss_mj_t"))
            # A gas that no loss can give says nothing of the loss.
            sound_mj = from_neighbours(elapsed_h(means.index.to_series()), new_loss_mj, ~at_an_end)
            new_loss_mj = _smoothed(np.nan_to_num(sound_mj, nan=case.heat_loss_mj_t), np.abs(noise_pct / slope))
        change = -(miss[0] + by_loss[0] * (new_loss_mj - loss_mj)) / by_efficiency[0]
        efficiency, loss_mj = np.clip(efficiency + change, *_EFFICIENCY_RANGE), new_loss_mj
    unmet = ~(np.abs(misses(efficiency, loss_mj)[0]) < 1e-3)
    status = np.select(
        [unmet, at_an_end, efficiency > 1], ["no solution", "no heat loss fits", "efficiency above 1"], "ok"
    )
    columns = {**dict(zip(TRACKED, (efficiency, loss_mj), strict=True)), "measured_eta_co": wanted[0], "status": status}
    return pd.DataFrame(columns, index=means.index)


def _smoothed(values: Array, noise: Array) -> Array:
    """A random walk's best estimate from noisy values (Whittaker). Steps that exceed the noise set its variance."""
    from scipy.linalg import solveh_banded

    known = np.isfinite(values) & (noise > 0)
    if known.sum() < 4:
        return values
    variance = noise[known] ** 2
    walk = max(np.mean(np.diff(values[known]) ** 2) - 2 * variance.mean(), 0.1 * np.median(variance))
    links = np.r_[1, np.full(known.sum() - 2, 2), 1]
    bands = np.array([np.full(known.sum(), -1 / walk), 1 / variance + links / walk])
    smoothed = values.copy()
    smoothed[known] = solveh_banded(bands, values[known] / variance)
    return smoothed


def period_results(parameters: pd.DataFrame, series: pd.DataFrame, starts: pd.Series) -> pd.DataFrame:
    """Each period's parameters, its production and emissions, and its rates weighted by production."""
    hours = series["hours"].where(series["counted_from"] != "")
    tonnes = series["hot_metal_t_h"] * hours
    weights = tonnes if tonnes.notna().any() else hours
    names = [*_PER_TONNE, "co2e_kg_t", *series.columns.intersection(["measured_coke_kg_t"])]
    sums = series[names].mul(weights, axis=0).groupby(starts).sum(min_count=1)
    rates = sums / series[names].notna().mul(weights, axis=0).groupby(starts).sum()
    table = parameters.assign(
        running_hours=hours.groupby(starts).sum(), hot_metal_t=tonnes.groupby(starts).sum(min_count=1)
    )
    table = table.assign(hot_metal_t_h=table["hot_metal_t"] / table["running_hours"], **rates)
    table["co2_t"] = table["co2_kg_t"] * table["hot_metal_t"] / 1e3
    table.loc[table["running_hours"] == 0, [*TRACKED, "status"]] = [np.nan, np.nan, "stopped"]
    first = ["status", *TRACKED, "eta_co", "measured_eta_co"]
    return table[[*first, *table.columns.drop(first)]].reset_index()
