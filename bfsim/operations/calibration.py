"""Fit the balance's three free parameters to a plant log."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bfsim.errors import InputError, warn
from bfsim.furnace.case import Case, bounds_of
from bfsim.furnace.case_file import CaseLike, load_case
from bfsim.furnace.lower import solve_lower_zone
from bfsim.furnace.methane import methane_bound, takes_part
from bfsim.furnace.results import main_outputs
from bfsim.furnace.upper import Shaft
from bfsim.operations.log_table import LogFormat
from bfsim.operations.replay import measured_values, operating_points, running_log
from bfsim.tables.table import TableLike
from bfsim.units import Array

# H2 is not fitted: none of the parameters acts on it directly, so it stays an independent check.
_FITTED_TO = ("coke_kg_t", "top_CO_pct", "top_CO2_pct", "top_temperature_c", "top_CH4_pct")
_HELD_OUT_SHARE = 0.25
_FEWEST_ROWS, _MOST_ROWS = 20, 4000
_BLOCKS = 20
_OUTLIER_SIGMAS = 5.0


@dataclass(frozen=True, eq=False)
class Calibration:
    """The results of `calibrate`.

    Attributes
    ----------
    case
        The fitted case, with the fitted keys named in `calibrated`.
    parameters
        A row for each fitted `key`, in its own unit: `value`, the 95 % interval from `low` to `high`, and `before`.
    errors
        A row for each measured `quantity`, in its own unit, on the `rows` that the fit did not see: `bias` (model less
        measurement), `rmse`, and `rmse_before` the fit.

    Examples
    --------
    >>> log = pd.DataFrame({"time": pd.date_range("2024-03-01", periods=24), "coal_kg_t": 150})
    >>> calibrate(log.assign(coke_kg_t=360, top_CO_pct=24)).parameters["key"].tolist()
    ['shaft_efficiency', 'heat_loss_mj_t']
    """

    case: Case
    parameters: pd.DataFrame
    errors: pd.DataFrame


def calibrate(
    log: TableLike, case: CaseLike = "typical-pci", *, log_format: LogFormat | str | Path | None = None
) -> Calibration:
    """Fit shaft efficiency, heat loss and, if CH₄ was logged, the approach to equilibrium.

    Least squares on the first three quarters of the log, each quantity weighted by its own misfit; the last quarter
    gives `errors`. Misfits beyond five robust standard deviations are left out. A log is thinned to 4000 rows at most.

    Parameters
    ----------
    log
        A table file or DataFrame, as for `replay`. It needs 20 running rows with two of `coke_kg_t`, `top_CO_pct`,
        `top_CO2_pct` and `top_temperature_c`. `top_CH4_pct` is fitted too, if it is logged. Gases are in dry vol %.
    case
        A `Case`, a TOML file or a shipped name. It gives the starting values, and whatever the log lacks.
    log_format
        A `LogFormat` or its TOML file. By default the headers must explain themselves.

    Returns
    -------
    Calibration
        The fitted `case`; its `parameters` with 95 % intervals; and `errors` on rows that the fit did not see.

    Raises
    ------
    InputError
        If the log cannot be read, or has too few measurements.

    Notes
    -----
    The intervals allow for errors that persist over a twentieth of the fitted rows, but not for a biased analyser or
    a wrong analysis in the case. H₂ is not fitted, so it stays an independent check.

    Examples
    --------
    >>> log = pd.DataFrame({"time": pd.date_range("2024-03-01", periods=24), "coal_kg_t": 150})
    >>> round(calibrate(log.assign(coke_kg_t=360, top_CO_pct=24)).case.shaft_efficiency, 2)
    0.92
    """
    from scipy.optimize import least_squares

    case = load_case(case)
    rows, status = running_log(log, case, log_format)
    rows = rows[status == "ok"]
    rows = rows[measured_values(rows, np.ones(len(rows))).notna().any(axis=1)]
    rows = rows[:: -(-len(rows) // _MOST_ROWS) or 1]
    split = round(len(rows) * (1 - _HELD_OUT_SHARE))
    train, test = rows[:split], rows[split:]
    counts = measured_values(train, np.ones(len(train))).count()
    targets = [name for name in _FITTED_TO if counts.get(name, 0) >= _FEWEST_ROWS * (1 - _HELD_OUT_SHARE)]
    if len(set(targets) - {"top_CH4_pct"}) < 2:
        raise InputError(
            f"Calibration needs {_FEWEST_ROWS} running rows with two of {', '.join(_FITTED_TO[:-1])}. Map "
            f"more tags, or give a longer log."
        )
    keys = ["shaft_efficiency", "heat_loss_mj_t", *["methane_approach"] * ("top_CH4_pct" in targets)]
    low, high = np.array([bounds_of(key) for key in keys]).T
    start = np.array([getattr(case, key) for key in keys])

    def misses(x: Array, part: pd.DataFrame, bound: Array | None = None) -> tuple[pd.DataFrame, Array]:
        """Model less measurement, and the methane bound, which is worked out unless given."""
        points, production = operating_points(case, part, **dict(zip(keys, x, strict=True)))
        with np.errstate(all="ignore"):
            lower = solve_lower_zone(points)
            if bound is None:
                is_inside = "methane_approach" in keys or takes_part(points)
                bound = methane_bound(lower, interpolate=True) if is_inside else np.zeros(len(points))
            outputs = main_outputs(Shaft(lower, bound))
        return measured_values(part, production).apply(lambda seen: outputs[seen.name] - seen), bound

    def residuals(x: Array, bound: Array, weights: Array) -> Array:
        return np.asarray(np.nan_to_num(misses(x, train, bound)[0][targets].to_numpy() * weights).ravel())

    x, bound = start, None
    for round_number in range(6):
        # The bound hardly depends on the parameters, so it is renewed only once.
        miss, bound = misses(x, train, None if round_number == 1 else bound)
        sigma = (1.4826 * miss[targets].abs().median()).clip(lower=1e-6)
        weights = ((miss[targets].abs() < _OUTLIER_SIGMAS * sigma) / sigma).to_numpy(float)
        fit = least_squares(residuals, x, bounds=(low, high), x_scale=high - low, diff_step=1e-5, args=(bound, weights))
        x = fit.x
    for key in np.array(keys)[np.minimum(x - low, high - x) < 1e-4 * (high - low)]:
        warn(f"{key} ended at the limit of its range, so the log and the case disagree. Check units and analyses.")
    half_width = _half_widths(fit)
    parameters = pd.DataFrame(
        {
            "key": keys,
            "value": x,
            "low": np.maximum(x - half_width, low),
            "high": np.minimum(x + half_width, high),
            "before": start,
        }
    )
    before, after = misses(start, test)[0], misses(x, test)[0]
    errors = pd.DataFrame(
        {
            "rows": after.count(),
            "bias": after.mean(),
            "rmse": (after**2).mean() ** 0.5,
            "rmse_before": (before**2).mean() ** 0.5,
        }
    )
    fitted = case.replace(**{key: float(f"{value:.5g}") for key, value in zip(keys, x, strict=True)})
    fitted = fitted.replace(calibrated=list(dict.fromkeys([*case.calibrated, *keys])))
    return Calibration(fitted, parameters, errors.rename_axis("quantity").reset_index())


def _half_widths(fit: Any) -> Array:
    """A sandwich estimate over blocks of time, since neighbouring rows of a log share their errors."""
    from scipy.stats import t

    scores = np.array([block.sum(axis=0) for block in np.array_split(fit.jac * fit.fun[:, None], _BLOCKS)])
    inverse = np.linalg.pinv(fit.jac.T @ fit.jac, rcond=1e-18, hermitian=True)
    variance = np.diag(inverse @ scores.T @ scores @ inverse) * _BLOCKS / (_BLOCKS - 1)
    return np.asarray(t.ppf(0.975, _BLOCKS - 1) * np.sqrt(variance))
