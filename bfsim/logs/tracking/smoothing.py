"""Tell a furnace's heat loss, which wanders slowly, from the errors of each period's estimate of it."""

import numpy as np

from bfsim.base.outliers import SIGMA_PER_MAD
from bfsim.units import Array

# How far a heat loss moves in a day, rms: that of the cooling loads, taken as MW, in 15 months of a 390 t/h furnace's
# log (SAKTHI7010/blast_furnace on GitHub). 15 or 50 would move another real log's daily coke by 2 kg/t.
DAILY_WALK_MJ_T = 26.0
_FEWEST_PERIODS = 4


def smoothed_loss_mj_t(at_h: Array, own_mj_t: Array, noise_mj_t: Array) -> Array:
    """The best estimate of a loss that is a random walk, from each period's own (Whittaker, 1923).

    The estimates x minimise

        Σ (x_i − y_i)² / σ_i²  +  Σ (x_i+1 − x_i)² / (w² Δt_i)

    where y is each period's own loss, σ its error, w is `DAILY_WALK_MJ_T` and Δt is in days. The error is the
    analyser's noise, `noise_mj_t`, or the scatter of y from period to period if that is more. That scatter also holds
    what the balance lacks, such as the heat that the furnace stores.
    """
    from scipy.linalg import solveh_banded

    if len(own_mj_t) < _FEWEST_PERIODS:
        return own_mj_t
    variance = np.maximum(np.nan_to_num(noise_mj_t), _scatter(own_mj_t)) ** 2 + 1e-6
    links = 1 / (DAILY_WALK_MJ_T**2 * np.diff(at_h) / 24)
    above_diagonal = np.r_[0, -links]
    diagonal = 1 / variance + np.r_[0, links] + np.r_[links, 0]
    return np.asarray(solveh_banded([above_diagonal, diagonal], own_mj_t / variance))


def _scatter(values: Array) -> float:
    """The standard deviation of independent errors, whose second differences have six times their variance.

    A trend or a single step does not count, since it leaves the median of those differences as it is.
    """
    return float(SIGMA_PER_MAD * np.median(np.abs(np.diff(values, 2))) / np.sqrt(6))
