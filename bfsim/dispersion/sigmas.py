"""How wide and deep a plume is at a distance."""

from functools import cache

import numpy as np

from bfsim.base.published import published_rows
from bfsim.units import Array

_DEEPEST_M = 5000.0
_SIGMA_M_PER_KM = 465.11628  # 1000 / 2.15: Pasquill's plume ends 2.15 σ from its axis, where it has fallen to a tenth


def sigmas_m(scheme: str, stability: str, distance_m: Array) -> tuple[Array, Array]:
    """σy and σz."""
    if scheme == "pasquill-gifford":
        across, up = _pasquill_gifford(stability, distance_m)
    else:
        across, up = (_briggs(scheme, stability, axis, distance_m) for axis in "yz")
    return across, np.minimum(up, _DEEPEST_M)


def puff_sigmas_m(stability: str, distance_m: Array) -> tuple[Array, Array]:
    """σy and σz of an instantaneous release, each as a x^b with x in m. They lack a plume's meander."""
    a_y, b_y, a_z, b_z = _coefficients("puff", "a_y b_y a_z b_z", stability=stability)
    return a_y * distance_m**b_y, np.minimum(a_z * distance_m**b_z, _DEEPEST_M)


@cache
def virtual_distances_m(scheme: str, stability: str, sigma_y_m: float, sigma_z_m: float) -> tuple[float, float]:
    """How far a point's plume travels before it is this wide, and this deep. Stable air may never let it be."""
    distances = np.geomspace(1e-2, 1e5, 2000)
    across, up = sigmas_m(scheme, stability, distances)
    return float(np.interp(sigma_y_m, across, distances)), float(np.interp(sigma_z_m, up, distances))


def _pasquill_gifford(stability: str, distance_m: Array) -> tuple[Array, Array]:
    """ISC3's fits, with x in km: the half-angle is c − d ln x degrees, and σz = a x^b piece by piece."""
    up_to_km, a, b, c, d = _coefficients("pasquill-gifford", "up_to_km a b c d", stability=stability)
    km = distance_m / 1e3
    half_angle = np.radians(c[0] - d[0] * np.log(km))
    piece = np.searchsorted(up_to_km[:-1], km)
    return _SIGMA_M_PER_KM * km * np.tan(half_angle), a[piece] * km ** b[piece]


def _briggs(scheme: str, stability: str, axis: str, distance_m: Array) -> Array:
    """σ = a x (1 + b x)^p, with x in m."""
    a, b, p = _coefficients("briggs", "a b p", scheme=scheme, stability=stability, axis=axis)
    return np.asarray(a * distance_m * (1 + b * distance_m) ** p)


@cache
def _coefficients(table: str, names: str, **labels: str) -> Array:
    rows = [row for row in published_rows("dispersion", table) if labels.items() <= row.items()]
    return np.array([[float(row[name]) for row in rows] for name in names.split()])
