"""Fit to a plant log what it can determine, and test the fit on a later stretch."""

from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from bfsim.errors import InputError, warn
from bfsim.furnace.case import Case
from bfsim.furnace.case.file import CaseLike, load_case
from bfsim.furnace.case.keys import OFFSETS, bounds_of
from bfsim.furnace.methane.estimate import peaks_of, takes_part
from bfsim.furnace.methane.peak import INTERPOLATED
from bfsim.furnace.points import Points
from bfsim.furnace.results.table import caveat_notes, for_fitting, without_estimate
from bfsim.furnace.solver.furnace import solve_furnace
from bfsim.logs.calibrating.skill import row_errors, skill_table
from bfsim.logs.calibrating.unknowns import determined
from bfsim.logs.preparing.points import operating_points
from bfsim.logs.preparing.rows import prepare_log, readings
from bfsim.logs.reading.log import MEASURED
from bfsim.logs.reading.log_format import LogFormat
from bfsim.logs.tracking.states import period_starts
from bfsim.tables.table import TableLike
from bfsim.units import Value

_HELD_OUT_SHARE = 0.25
_FEWEST_ROWS, _MOST_ROWS = 20, 4000
# Means over the longest of these that leaves enough of them are nearest to steady states.
_PERIODS, _FEWEST_PERIODS = ("1D", "8h", "1h"), 40


@dataclass(frozen=True, eq=False)
class Calibration:
    """The results of `calibrate`.

    Attributes
    ----------
    case
        The fitted case, with the fitted keys named in `calibrated`.
    parameters
        A row for each fitted `key`, in its own unit: `value`, the 95 % interval from `low` to `high`, and `before`.
        `kind` tells the furnace's parameters from an instrument's offset.
    errors
        A row for each measured `quantity`, in its own unit, on the `rows` that the fit did not see: `bias` (model less
        measurement), `rmse`, and `rmse_before` the fit.
    skill
        For each `quantity` on that stretch: the model's `rmse`, the `baseline_rmse` of the earlier mean, and a
        `verdict`. They are of daily means if the stretch has a week of days, or else of rows; see `means_of`.

    Examples
    --------
    >>> log = pd.DataFrame({"time": pd.date_range("2024-03-01", periods=24), "coal_kg_t": 150})
    >>> calibrate(log.assign(coke_kg_t=360, top_CO_pct=24)).parameters["key"].tolist()
    ['shaft_efficiency', 'heat_loss_mj_t']
    """

    case: Case
    parameters: pd.DataFrame
    errors: pd.DataFrame
    skill: pd.DataFrame = field(default_factory=pd.DataFrame)


def calibrate(
    log: TableLike, case: CaseLike = "typical-pci", *, log_format: LogFormat | str | Path | None = None
) -> Calibration:
    """Fit what the logged quantities can determine, on the first three quarters of a log, and test it on the last.

    Coke, CO and CO₂ give shaft efficiency and heat loss. The top temperature gives the split of that loss, CH₄ the
    approach to equilibrium, and H₂ the analyser's offset and, if the hydrogen input varied, the shift temperature.

    Parameters
    ----------
    log
        A table file or DataFrame, as for `replay`. It needs 20 running rows with `coke_kg_t`, `top_CO_pct` or
        `top_CO2_pct`. Gases are in dry vol %.
    case
        A `Case`, a TOML file or a shipped name. It gives the starting values, and whatever the log lacks.
    log_format
        A `LogFormat` or its TOML file. By default the headers must explain themselves.

    Returns
    -------
    Calibration
        The fitted `case`; its `parameters` with 95 % intervals; and `errors` and `skill` on the rows that the fit did
        not see. A warning names what could not be determined, and each quantity in which the model has no skill.

    Raises
    ------
    InputError
        If the log cannot be read, or has too few measurements.

    Notes
    -----
    The intervals allow for errors that persist in time, but not for a wrong analysis in the case. Misfits beyond five
    robust standard deviations are left out, and the fit sees about 4000 rows at most.

    Examples
    --------
    >>> log = pd.DataFrame({"time": pd.date_range("2024-03-01", periods=24), "coal_kg_t": 150})
    >>> round(calibrate(log.assign(coke_kg_t=360, top_CO_pct=24)).case.shaft_efficiency, 2)
    0.92
    """
    original = load_case(case)
    plant = prepare_log(log, original, log_format)
    case, rows = plant.case, plant.rows[plant.status == "ok"]
    is_read = readings(rows, np.ones(len(rows))).notna()
    rows = rows[is_read.any(axis=1)]
    split = round(len(rows) * (1 - _HELD_OUT_SHARE))
    earlier, later = rows[:split], rows[split:]
    counts = is_read.loc[earlier.index].sum()
    logged = [name for name in MEASURED if counts.get(name, 0) >= _FEWEST_ROWS * (1 - _HELD_OUT_SHARE)]
    if not set(logged) & set(MEASURED[:3]):
        raise InputError(
            f"Calibration needs {_FEWEST_ROWS} running rows with one of {', '.join(MEASURED[:3])}. "
            "Map more tags, or give a longer log."
        )
    # Rare readings, such as a laboratory's, are all kept.
    is_rare = is_read.loc[earlier.index, counts.index[counts < _MOST_ROWS / 4]].any(axis=1)
    train = earlier[is_rare | (np.arange(split) % -(-split // _MOST_ROWS) == 0)]
    model = _Model(case, train, logged)
    found = determined(case, logged, model.misses, _groups(train["time"]), model.renew_bound)

    values = {key: float(f"{value:.5g}") for key, value in found["value"].items()}
    low, high = np.array([bounds_of(key) for key in values]).T
    parameters = pd.DataFrame(
        {
            "value": found["value"],
            "low": np.maximum(found["value"] - found["half_width"], low),
            "high": np.minimum(found["value"] + found["half_width"], high),
            "before": [getattr(case, key) for key in values],
            "kind": ["instrument offset" if key in OFFSETS.values() else "furnace" for key in values],
        }
    )
    test = _Model(case, later, logged)
    before = test.misses({})
    test.renew_bound(values)
    after = test.misses(values)
    points, production_t_h = operating_points(case, rows, **values)
    measured = readings(rows, production_t_h)
    skill = skill_table(after, measured[split:], measured[:split].mean(), later["time"])
    if skill.empty:
        warn("The last quarter of the log has no measurement that the fit could be tested on.")
    for note in caveat_notes(without_estimate(solve_furnace(points))):
        warn(note)
    fitted = original.replace(**values).replace(calibrated=list(dict.fromkeys([*case.calibrated, *values])))
    return Calibration(fitted, parameters.rename_axis("key").reset_index(), row_errors(before, after), skill)


class _Model:
    """The balance on some rows. The equilibrium peak is dear and hardly moves, so it is renewed only when asked."""

    def __init__(self, case: Case, rows: pd.DataFrame, logged: Collection[str]) -> None:
        self.case, self.rows = case, rows
        self.fits_methane = "top_CH4_pct" in logged
        self.bound: Value | None = None
        self.renew_bound({})

    def renew_bound(self, values: dict[str, float]) -> bool:
        """Returns whether the balance uses it."""
        is_used = self.fits_methane or takes_part(Points(self.case))
        if is_used:
            with np.errstate(all="ignore"):
                points = operating_points(self.case, self.rows, **values)[0]
            self.bound = peaks_of(solve_furnace(points, self.bound), INTERPOLATED).values
        return is_used

    def misses(self, values: dict[str, float]) -> pd.DataFrame:
        """What the instruments should read, less what they did."""
        with np.errstate(all="ignore"):
            points, production = operating_points(self.case, self.rows, **values)
        outputs = for_fitting(without_estimate(solve_furnace(points, self.bound)))
        offsets = {name: points.number(key) for name, key in OFFSETS.items()}
        return readings(self.rows, production).apply(lambda seen: outputs[seen.name] + offsets.get(seen.name, 0) - seen)


def _groups(times: pd.Series) -> pd.Series:
    choices = (period_starts(times, pd.Timedelta(length)) for length in _PERIODS)
    return next((starts for starts in choices if starts.nunique() >= _FEWEST_PERIODS), times)
