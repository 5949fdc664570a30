"""The forecast's rule: the last measurement, plus as much of the model's change as has come true so far.

    forecast = last measurement + g × Δm

Δm is the balance's change between the two periods' inputs, and g is a gain from 0 to 1. Every table here has a row for
each period, and a row uses only the measurements of the rows before it.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from bfsim.logs.preparing.readings import utilisation
from bfsim.logs.reading.quantities import OXIDES

COVERAGE = 0.9
_NORMAL_AT_COVERAGE = 1.645
_FEWEST_RATIOS = 9  # the largest of nine is passed one time in ten
FEWEST_PERIODS = _FEWEST_RATIOS + 2  # the first has no error, and the second none before it
_RATIOS_KEPT = 100
_MEMORY = 0.9  # assumed: the weight of each error in their recent size, beside that of the next
_ROUNDING = 1e-7  # of a value: a smaller change is none, and must not count as one that failed to come true
_PRIOR_GAIN_SD = 0.5  # assumed: before any evidence, the gain is 1 ± 0.5


@dataclass(frozen=True, eq=False)
class Forecasts:
    """Each table has a column for each measured quantity."""

    last: pd.DataFrame  # the latest measurement before the period
    model_change: pd.DataFrame  # since that measurement
    gain: pd.DataFrame
    forecast: pd.DataFrame
    half_width: pd.DataFrame  # of the 90 % interval


def one_step_ahead(measured: pd.DataFrame, model_steps: pd.DataFrame) -> Forecasts:
    """The forecast of every period. `model_steps` are the balance's changes from each period to the next."""
    last = measured.ffill().shift()
    path = model_steps[measured.columns].fillna(0).cumsum()
    model_change = path - path.where(measured.notna()).ffill().shift()
    model_change = model_change.mask(model_change.abs() < _ROUNDING * last.abs(), 0.0)
    gain, gain_sd = _gains(measured - last, model_change)
    forecast = last + gain * model_change
    doubt = _NORMAL_AT_COVERAGE * gain_sd * model_change.abs()
    if set(OXIDES) <= set(measured):
        forecast["eta_co"], doubt["eta_co"] = _utilisation_of_the_gases(forecast, doubt)
        gain["eta_co"] = np.nan
    half_width = np.hypot((forecast - measured).abs().apply(_past_percentile), doubt)
    return Forecasts(last, model_change, gain, forecast, half_width)


def _gains(measured_change: pd.DataFrame, model_change: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The gain and its standard deviation, from the regression of the earlier changes y on the model's, m.

        g = (Σ y m + λ) / (Σ m² + λ),    sd² = σ² / (Σ m² + λ),    λ = σ² / τ²

    σ is the scatter about the plain regression, and τ the spread of a prior belief that g is 1. So the model's change
    stands unless the log contradicts it. A gain below 0 would mistake the operators' answers for causes, and is cut.
    """
    y, m = measured_change.where(model_change.notna()), model_change.where(measured_change.notna())
    count, yy, ym, mm = (terms.fillna(0).cumsum().shift(fill_value=0) for terms in (y.notna() * 1, y * y, y * m, m * m))
    variance = (yy - (ym**2 / mm).fillna(0)).clip(lower=0) / (count - 1).where(count > 1)
    weight = variance / _PRIOR_GAIN_SD**2
    gain = ((ym + weight) / (mm + weight)).fillna(1.0).clip(0, 1)
    return gain, np.sqrt(variance / (mm + weight)).fillna(_PRIOR_GAIN_SD)


def _utilisation_of_the_gases(forecast: pd.DataFrame, doubt: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """η = CO₂ / (CO + CO₂) of the forecast gases, so that the three agree, and its doubt to first order."""
    co, co2 = forecast["top_CO_pct"], forecast["top_CO2_pct"]
    return utilisation(co, co2), np.hypot(co2 * doubt["top_CO_pct"], co * doubt["top_CO2_pct"]) / (co + co2) ** 2


def _past_percentile(errors: pd.Series) -> pd.Series:
    """For each period, the size that its error stays within nine times in ten, judged by the earlier ones.

    A furnace has calm spells and troubled ones. So each error is first divided by the recent size of those before
    it, and the 90th percentile of these ratios is multiplied by today's recent size.
    """
    recent = errors.dropna().ewm(alpha=1 - _MEMORY).mean()
    # After errors that were all zero, another zero is as expected, and anything else has no ratio.
    ratios = (errors.dropna() / recent.shift()).mask((recent == 0) & (recent.shift() == 0), 0.0)
    bounds = recent * _conformal_bound(ratios[np.isfinite(ratios)])
    return bounds.reindex(errors.index).ffill().shift()


def _conformal_bound(values: pd.Series) -> pd.Series:
    """After each value, the bound that the next one stays within nine times in ten.

    Of n exchangeable values, a new one passes the k-th smallest with the chance 1 − k / (n + 1). So k = ⌈0.9 (n + 1)⌉.
    """
    padded = np.r_[np.full(_RATIOS_KEPT, np.inf), values]
    latest = np.sort(sliding_window_view(padded, _RATIOS_KEPT)[1:], axis=1)  # each row ends with one of the values
    counts = np.minimum(np.arange(len(values)) + 1, _RATIOS_KEPT)
    ranks = np.minimum(np.ceil(COVERAGE * (counts + 1) - 1e-9).astype(int), counts)
    return pd.Series(latest[np.arange(len(values)), ranks - 1], index=values.index).where(counts >= _FEWEST_RATIOS)
