"""How well a fit predicts a stretch that it did not see, beside a flat line."""

import numpy as np
import pandas as pd

from bfsim.errors import warn

_FEWEST_DAYS = 7
_CLEAR_GAIN = 0.9  # the error must be below this share of the flat line's; a smaller gain comes by chance


def _rms(misses: pd.DataFrame) -> pd.Series:
    return (misses**2).mean() ** 0.5


def row_errors(before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    errors = {"rows": after.count(), "bias": after.mean(), "rmse": _rms(after), "rmse_before": _rms(before)}
    return pd.DataFrame(errors).rename_axis("quantity").reset_index()


def skill_table(misses: pd.DataFrame, measured: pd.DataFrame, earlier: pd.Series, times: pd.Series) -> pd.DataFrame:
    """`misses` are the model's on the `measured` rows, and `earlier` the means of the rows that were fitted."""
    flat = (measured - earlier).where(misses.notna())
    days = times.dt.normalize()
    by_day = days.nunique() >= _FEWEST_DAYS
    if by_day:
        misses, flat = misses.groupby(days).mean(), flat.groupby(days).mean()
    table = pd.DataFrame({"rmse": _rms(misses), "baseline_rmse": _rms(flat)}).dropna()
    ratio = table["rmse"] / table["baseline_rmse"]
    table["verdict"] = np.select([ratio < _CLEAR_GAIN, ratio > 1 / _CLEAR_GAIN], ["better", "worse"], "no better")
    if losers := [f"{name} ({verdict})" for name, verdict in table["verdict"].items() if verdict != "better"]:
        warn(
            f"Against a flat line at the earlier mean, the model has no skill in {', '.join(losers)}. "
            "Do not use it to predict these; 'bfsim replay --track' follows the measured gas instead."
        )
    return table.assign(means_of="days" if by_day else "rows").rename_axis("quantity").reset_index()
