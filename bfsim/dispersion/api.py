"""Concentrations along the wind, their maximum, and maps."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bfsim.dispersion.gaussian import (
    NEAREST_M,
    concentration_ug_m3,
    lid_m,
    spread_m,
    to_wind_frame,
)
from bfsim.dispersion.inputs import Source, Weather
from bfsim.dispersion.rise import plume_rise
from bfsim.errors import InputError, check_range, warn
from bfsim.units import Array, checked_array

FARTHEST_M = 50_000.0
FITTED_FROM_M = 100.0
MAX_RECEPTORS = 20_000_000
_MAP_POINTS = 300
SCREENING_DISTANCES_M = (100, 200, 300, 500, 700, 1000, 1500, 2000, 3000, 5000, 10000, 20000)
LIMITS = "A screening model: flat terrain, steady wind, about an hour's mean; no buildings, dense gas or chemistry."
Sources = Source | Sequence[Source]


def plume(
    sources: Sources, distance_m: ArrayLike, weather: Weather | None = None, *, receptor_height_m: float = 0.0
) -> pd.DataFrame:
    """The concentration at distances downwind of the origin, in the given weather or else the worst at each.

    C = Q / u × (a Gaussian across the wind) × (one in height, reflected by ground and lid).

    Parameters
    ----------
    sources
        A `Source`, or several, whose concentrations add up.
    distance_m
        One distance or several, from 1 to 50 000 m. Below 100 m the values are rough, and a warning says so.
    weather
        A `Weather`. Where it gives no stability or wind, or is None, the worst of SCREEN3's combinations is taken.
    receptor_height_m
        Above the ground, from 0 to 1000 m, and not above the lid.

    Returns
    -------
    DataFrame
        `distance_m`, `concentration_ug_m3`, `stability` and `wind_m_s` (at 10 m). A single source at the origin also
        gets `plume_height_m`, `mixing_height_m`, `sigma_y_m` and `sigma_z_m`.

    Raises
    ------
    InputError
        If a value is out of range, or the plume or the receptor is above the lid.

    Notes
    -----
    A screening model, for about an hour's mean over flat terrain, in steady wind of 1 m/s or more. It has no
    buildings, dense gas, deposition or chemistry.

    References
    ----------
    US EPA (1995), ISC3 and SCREEN3.

    Examples
    --------
    >>> stack = Source(rate_g_s=100, height_m=50)
    >>> plume(stack, [1000], Weather(stability="D", wind_m_s=5)).concentration_ug_m3.round(0).tolist()
    [680.0]
    """
    distances = checked_array("distance_m", distance_m, NEAREST_M, FARTHEST_M).ravel()
    if distances.min() < FITTED_FROM_M:
        warn(f"The sigmas were fitted from {FITTED_FROM_M:g} m on, so nearer values are rough.")
    return _worst(_listed(sources), distances, weather or Weather(), receptor_height_m)


def plume_maximum(sources: Sources, weather: Weather | None = None, *, receptor_height_m: float = 0.0) -> pd.DataFrame:
    """The highest concentration from 100 m to 50 km downwind of the origin, its distance and its weather.

    Parameters
    ----------
    sources
        A `Source`, or several, whose concentrations add up.
    weather
        A `Weather`. Where it gives no stability or wind, or is None, the worst of SCREEN3's combinations is taken.
    receptor_height_m
        Above the ground, from 0 to 1000 m, and not above the lid.

    Returns
    -------
    DataFrame
        One row of `plume`, whose limits hold here too. A maximum at either end of the range gives a warning.

    Examples
    --------
    >>> round(plume_maximum(Source(rate_g_s=100, height_m=50), Weather(stability="D")).distance_m[0].item(), -2)
    1000.0
    """
    listed, weather = _listed(sources), weather or Weather()
    distances = np.geomspace(FITTED_FROM_M, FARTHEST_M, 400)
    for _ in range(2):
        curve = _worst(listed, distances, weather, receptor_height_m)
        best = int(curve["concentration_ug_m3"].argmax())
        distances = np.linspace(distances[max(best - 1, 0)], distances[min(best + 1, len(distances) - 1)], 101)
    if curve["distance_m"][best] in (FITTED_FROM_M, FARTHEST_M):
        warn(
            f"The maximum is at the end of the range searched, {curve['distance_m'][best]:g} m. It may be "
            f"higher beyond."
        )
    return curve.iloc[[best]].reset_index(drop=True)


def plume_field(
    sources: Sources, x_m: ArrayLike, y_m: ArrayLike, weather: Weather, *, receptor_height_m: float = 0.0
) -> pd.DataFrame:
    """The concentration of `plume` on a grid, in one weather.

    Parameters
    ----------
    sources
        A `Source`, or several, whose concentrations add up.
    x_m, y_m
        The grid's lines, east and north of the origin, within ±50 000 m. They may make up to 20 million receptors.
    weather
        A `Weather` with both `stability` and `wind_m_s`.
    receptor_height_m
        Above the ground, from 0 to 1000 m, and not above the lid.

    Returns
    -------
    DataFrame
        `x_m`, `y_m` and `concentration_ug_m3`. It is zero upwind. It is NaN where the model has no answer: within a
        metre of a point source, and over 50 km from any source.

    Examples
    --------
    >>> field = plume_field(Source(rate_g_s=100, height_m=50), [-1000, 1000], [0], Weather(stability="D", wind_m_s=5))
    >>> field.concentration_ug_m3.round(0).tolist()
    [0.0, 680.0]
    """
    listed, z_m = _listed(sources), check_range("receptor_height_m", receptor_height_m, 0, 1000)
    axes = [
        checked_array(name, values, -FARTHEST_M, FARTHEST_M).ravel() for name, values in (("x_m", x_m), ("y_m", y_m))
    ]
    if len(axes[0]) * len(axes[1]) > MAX_RECEPTORS:
        raise InputError(f"The grid has {len(axes[0]) * len(axes[1]):,} receptors. Give at most {MAX_RECEPTORS:,}.")
    east, north = (grid.ravel() for grid in np.meshgrid(*axes, indexing="ij"))
    along, across = to_wind_frame(east, north, weather)
    total = np.zeros(len(east))
    for source in listed:
        total += concentration_ug_m3(source, weather, along, across, z_m)
        reach = np.hypot(east - source.x_m, north - source.y_m)
        total[((reach < NEAREST_M) & (not source.length_m)) | (reach > FARTHEST_M)] = np.nan
        if reach.max() > FARTHEST_M:
            warn(f"Receptors more than {FARTHEST_M:g} m from a source are beyond the model, and are left empty.")
    field = pd.DataFrame({"x_m": east, "y_m": north, "concentration_ug_m3": total})
    stability, wind = weather.fixed
    field.attrs = {
        "weather": f"class {stability}, {wind:g} m/s from {weather.wind_from_deg:g}°, at {z_m:g} m",
        "limits": LIMITS,
    }
    return field


def plume_map(
    sources: Sources, weather: Weather | None = None, *, reach_m: float | None = None, receptor_height_m: float = 0.0
) -> pd.DataFrame:
    """`plume_field` in the weather of the maximum, on a grid that holds the sources and the plume.

    Parameters
    ----------
    sources
        A `Source`, or several, whose concentrations add up.
    weather
        A `Weather`. Where it gives no stability or wind, or is None, the worst of SCREEN3's combinations is taken.
    reach_m
        How far downwind to map: 1 m or more, and cut to 25 km. By default six times the distance of the maximum, plus
        the extent of the sources.
    receptor_height_m
        Above the ground, from 0 to 1000 m, and not above the lid.

    Returns
    -------
    DataFrame
        `x_m`, `y_m` and `concentration_ug_m3`, at 300 by 300 receptors. `attrs["weather"]` names the weather.

    Examples
    --------
    >>> plume_map(Source(rate_g_s=100, height_m=50), Weather(stability="D")).attrs["weather"]
    'class D, 1 m/s from 270°, at 0 m'
    """
    listed, weather = _listed(sources), weather or Weather()
    worst = plume_maximum(listed, weather, receptor_height_m=receptor_height_m).iloc[0]
    extent_m = max(abs(source.x_m) + abs(source.y_m) + source.length_m + source.width_m for source in listed)
    wanted_m = 6 * worst["distance_m"] + extent_m if reach_m is None else check_range("reach_m", reach_m, NEAREST_M)
    reach_m = min(wanted_m, FARTHEST_M / 2)
    margin_m = max(0.3 * reach_m, extent_m)
    bearing = np.radians(weather.wind_from_deg)
    far_end_m = -reach_m * np.sin(bearing), -reach_m * np.cos(bearing)
    x_m, y_m = (np.linspace(min(0, end) - margin_m, max(0, end) + margin_m, _MAP_POINTS) for end in far_end_m)
    fixed = Weather(**(weather.model_dump() | worst[["stability", "wind_m_s"]].to_dict()))
    return plume_field(listed, x_m, y_m, fixed, receptor_height_m=receptor_height_m)


def _listed(sources: Sources) -> list[Source]:
    listed = [sources] if isinstance(sources, Source) else list(sources)
    if not listed:
        raise InputError("There is no source. Give at least one.")
    return listed


def _worst(sources: list[Source], distances: Array, weather: Weather, receptor_height_m: float) -> pd.DataFrame:
    z_m = check_range("receptor_height_m", receptor_height_m, 0, 1000)
    best: dict[str, Array] = {}
    for candidate in weather.candidates():
        columns = _along_wind(sources, distances, candidate, z_m)
        higher = columns["concentration_ug_m3"] > best.get("concentration_ug_m3", -1)
        best = {name: np.where(higher, values, best.get(name, values)) for name, values in columns.items()}
    return pd.DataFrame(best)


def _along_wind(sources: list[Source], distances: Array, weather: Weather, z_m: float) -> dict[str, Array]:
    total = sum(concentration_ug_m3(source, weather, distances, 0 * distances, z_m) for source in sources)
    columns = {
        "distance_m": distances,
        "concentration_ug_m3": total,
        "stability": weather.stability,
        "wind_m_s": weather.wind_m_s,
    }
    if len(sources) == 1 and not (sources[0].x_m or sources[0].y_m):
        rise = plume_rise(sources[0], weather)
        lid = lid_m(rise.height_m, weather)
        columns |= {"plume_height_m": rise.height_m, "mixing_height_m": lid if lid < np.inf else np.nan}
        columns |= dict(zip(("sigma_y_m", "sigma_z_m"), spread_m(rise, weather, distances), strict=True))
    return {name: np.broadcast_to(values, distances.shape) for name, values in columns.items()}  # type: ignore[arg-type]
