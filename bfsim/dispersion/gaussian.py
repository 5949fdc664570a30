"""The Gaussian plume of one source in one weather."""

import math

import numpy as np

from bfsim.dispersion.inputs import Source, Weather
from bfsim.dispersion.rise import Rise, plume_rise
from bfsim.dispersion.sigmas import sigmas_m, virtual_distances_m
from bfsim.dispersion.strips import strips, to_wind_frame
from bfsim.errors import InputError, check_range
from bfsim.units import ZERO_CELSIUS_K, Array, Value

_ROOT_2PI = math.sqrt(2 * math.pi)
_NARROW_M = 1e-2


def receptor_m(height_m: float, weather: Weather) -> float:
    """The receptor's height, checked."""
    z_m, lid = check_range("receptor_height_m", height_m, 0, 1000), weather.mixing_height_m
    if lid is not None and z_m > lid:
        raise InputError(f"receptor_height_m = {z_m:g} is above the lid at {lid:.0f} m. Give a lower one.")
    return z_m


def lid_m(height_m: float, weather: Weather, z_m: float = 0.0) -> float:
    """As in SCREEN3, a plume that would pass through the lid is held a metre below a higher one."""
    stability, wind = weather.fixed
    usual_m = math.inf if stability in "EF" else 320 * wind
    return max(weather.mixing_height_m or usual_m, height_m + 1, z_m)


def spread_m(source: Source, rise: Rise, weather: Weather, distance_m: Array) -> tuple[Array, Array]:
    """σy and σz, widened by the turbulence of the rise or by the size of a volume."""
    curves = weather.sigmas, weather.fixed[0]
    if source.initial_sigma_y_m:
        for_y, for_z = virtual_distances_m(*curves, source.initial_sigma_y_m, source.initial_sigma_z_m)
        across, up = sigmas_m(*curves, distance_m + for_y)[0], sigmas_m(*curves, distance_m + for_z)[1]
        return across, np.maximum(up, source.initial_sigma_z_m)
    across, up = sigmas_m(*curves, distance_m)
    own = (rise.so_far_m(distance_m) / 3.5) ** 2
    return np.sqrt(across**2 + own), np.sqrt(up**2 + own)


def bell(offset_m: Value, sigma_m: Value) -> Value:
    return np.exp(-0.5 * (offset_m / sigma_m) ** 2) / (_ROOT_2PI * sigma_m)


def vertical_share_per_m(z_m: float, height_m: float, sigma_m: Array, lid: float) -> Array:
    """The plume and its images in the ground and the lid. It integrates to one from the ground to the lid."""
    share = bell(z_m - height_m, sigma_m) + bell(z_m + height_m, sigma_m)
    felt = (8 * sigma_m > 2 * lid - z_m - height_m) & (sigma_m < 1.6 * lid)
    if felt.any():
        offsets = [z_m + sign * height_m + 2 * n * lid for n in range(-5, 6) if n for sign in (-1, 1)]
        deep = sigma_m[felt]
        share[felt] += sum(bell(offset, deep) for offset in offsets)
    return np.where(sigma_m >= 1.6 * lid, 1 / lid, share)


def concentration_ug_m3(
    source: Source, weather: Weather, east_m: Array, north_m: Array, from_deg: Value, z_m: float
) -> Array:
    """At each receptor, which may have a wind direction of its own."""
    from scipy.special import ndtr

    rise = plume_rise(source, weather)
    lid = lid_m(rise.height_m, weather, z_m)
    along_m, across_m = to_wind_frame(east_m - source.x_m, north_m - source.y_m, from_deg)
    total = np.zeros(len(along_m))
    for part in strips(source, along_m, across_m, from_deg):
        sigma_y, sigma_z = spread_m(source, rise, weather, part.distance_m)
        if part.width_m is None:
            lateral = bell(part.offset_m, sigma_y)
        else:
            half, offset = np.maximum(part.width_m, _NARROW_M) / 2, np.abs(part.offset_m)
            lateral = (ndtr((half - offset) / sigma_y) - ndtr((-half - offset) / sigma_y)) / (2 * half)
        vertical = vertical_share_per_m(z_m, rise.height_m, sigma_z, lid)
        total[part.receptors] = (part.share * lateral * vertical).sum(axis=1)
    return np.asarray(np.minimum(1e6 * source.rate_g_s / rise.wind_m_s * total, undiluted_ug_m3(source, weather)))


def undiluted_ug_m3(source: Source, weather: Weather) -> float:
    """The concentration in the source's own gas, which dilution can only lower. It is infinite if that is not known.

    A stack's is its rate over its flow, once the gas has the air's temperature.
    """
    stated = math.inf if source.source_mg_m3 is None else 1e3 * source.source_mg_m3
    if not source.diameter_m:
        return stated
    exit_c = weather.air_temperature_c if source.exit_temperature_c is None else source.exit_temperature_c
    shrinking = (weather.air_temperature_c + ZERO_CELSIUS_K) / (exit_c + ZERO_CELSIUS_K)
    flow_m3_s = math.pi * source.diameter_m**2 / 4 * source.exit_velocity_m_s * shrinking
    return min(stated, 1e6 * source.rate_g_s / flow_m3_s)


def total_ug_m3(
    sources: list[Source], weather: Weather, east_m: Array, north_m: Array, from_deg: Value, z_m: float
) -> Array:
    return np.asarray(sum(concentration_ug_m3(item, weather, east_m, north_m, from_deg, z_m) for item in sources))
