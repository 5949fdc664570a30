"""An instantaneous release."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bfsim.dispersion.gaussian import bell, lid_m, receptor_m, vertical_share_per_m
from bfsim.dispersion.inputs import FARTHEST_M, NEAREST_M, Source, Weather
from bfsim.dispersion.rise import plume_rise
from bfsim.dispersion.sigmas import puff_sigmas_m
from bfsim.errors import check_range, warn
from bfsim.units import checked_array


def puff(
    mass_g: float,
    height_m: float,
    distance_m: ArrayLike,
    weather: Weather,
    *,
    time_s: float | None = None,
    receptor_height_m: float = 0.0,
) -> pd.DataFrame:
    """An instantaneous release: the concentration on its path at `time_s`, or else as its centre passes.

    C = mass × (Gaussians along and across the wind) × (one in height, reflected by ground and lid). It takes a
    puff's sigmas at the distance travelled, with σx = σy.

    Parameters
    ----------
    mass_g
        The mass released, in g, 0 or more.
    height_m
        The height of release, from 0 to 500 m. The puff does not rise.
    distance_m
        One distance downwind or several, from 1 to 50 000 m.
    weather
        A `Weather` with both `stability` and `wind_m_s`.
    time_s
        Seconds since the release, in which the puff must travel from 1 m to 50 km.
    receptor_height_m
        Above the ground, from 0 to 1000 m, and not above a given lid.

    Returns
    -------
    DataFrame
        `distance_m`, `concentration_ug_m3`, `time_s`, `sigma_y_m` and `sigma_z_m`.

    Notes
    -----
    The release is a point, so within a few times its real size the values are too high. In stable air a puff stays so
    narrow that its peak is tens of times what a plume's sigmas would give.

    References
    ----------
    CCPS (1999), for the sigmas.

    Examples
    --------
    >>> puff(1000, 0, [500], Weather(stability="F", wind_m_s=2)).concentration_ug_m3.round(-4).tolist()
    [2250000.0]
    """
    distances = checked_array("distance_m", distance_m, NEAREST_M, FARTHEST_M).ravel()
    point = Source(rate_g_s=0, height_m=height_m)
    rise = plume_rise(point, weather)
    travelled = distances
    if time_s is not None:
        check_range("time_s", time_s, NEAREST_M / rise.wind_m_s, FARTHEST_M / rise.wind_m_s)
        travelled = np.full_like(distances, time_s * rise.wind_m_s)
    sigma_y, sigma_z = puff_sigmas_m(weather.fixed[0], travelled)
    if weather.sigmas != Weather().sigmas:
        warn(f"sigmas = '{weather.sigmas}' has no effect, as those are a plume's, and a puff has its own.")
    z_m = receptor_m(receptor_height_m, weather)
    share = (
        bell(distances - travelled, sigma_y)
        * bell(0, sigma_y)
        * vertical_share_per_m(z_m, height_m, sigma_z, lid_m(height_m, weather, z_m))
    )
    columns = {"distance_m": distances, "concentration_ug_m3": 1e6 * check_range("mass_g", mass_g, 0) * share}
    return pd.DataFrame(columns | {"time_s": travelled / rise.wind_m_s, "sigma_y_m": sigma_y, "sigma_z_m": sigma_z})
