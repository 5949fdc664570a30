"""The wind at the source, and how high its plume rises (Briggs, as in ISC3)."""

import math
from dataclasses import dataclass

import numpy as np

from bfsim.dispersion.inputs import Source, Weather
from bfsim.units import ZERO_CELSIUS_K, Array

_GRAVITY_M_S2 = 9.80616
_RURAL_EXPONENTS = dict(zip("ABCDEF", (0.07, 0.07, 0.10, 0.15, 0.35, 0.55), strict=True))
_URBAN_EXPONENTS = dict(zip("ABCDEF", (0.15, 0.15, 0.20, 0.25, 0.30, 0.30), strict=True))
_LAPSE_K_M = {"E": 0.020, "F": 0.035}  # of the potential temperature


@dataclass(frozen=True)
class Rise:
    wind_m_s: float
    height_m: float  # of the plume's axis, after downwash and its whole rise
    final_m: float = 0.0
    # On its way up the plume has risen by coefficient × distance^power.
    coefficient: float = 0.0
    power: float = 1.0

    def so_far_m(self, distance_m: Array) -> Array:
        return np.minimum(self.coefficient * distance_m**self.power, self.final_m)


def wind_at_m_s(height_m: float, weather: Weather) -> float:
    """A power law above 10 m. Below, SCREEN3 keeps the wind at 10 m."""
    stability, wind = weather.fixed
    exponents = _URBAN_EXPONENTS if weather.sigmas == "briggs-urban" else _RURAL_EXPONENTS
    return float(wind * (max(height_m, 10) / 10) ** exponents[stability])


def plume_rise(source: Source, weather: Weather) -> Rise:
    """By buoyancy if the gas is warmer than the crossover, and otherwise as a jet."""
    wind = wind_at_m_s(source.height_m, weather)
    diameter, speed = source.diameter_m, source.exit_velocity_m_s
    if not diameter:
        return Rise(wind, source.height_m)
    air_k = weather.air_temperature_c + ZERO_CELSIUS_K
    gas_k = air_k if source.exit_temperature_c is None else max(air_k, source.exit_temperature_c + ZERO_CELSIUS_K)
    buoyancy_flux = _GRAVITY_M_S2 * speed * diameter**2 * (gas_k - air_k) / (4 * gas_k)
    momentum_flux = speed**2 * diameter**2 * air_k / (4 * gas_k)
    jet_rise_m = 3 * diameter * speed / wind
    if weather.stability in _LAPSE_K_M:
        stratification = _GRAVITY_M_S2 * _LAPSE_K_M[weather.fixed[0]] / air_k
        crossover_k = 0.019582 * gas_k * speed * math.sqrt(stratification)
        buoyant_rise_m = 2.6 * (buoyancy_flux / (wind * stratification)) ** (1 / 3)
        stable_jet_rise_m = 1.5 * (momentum_flux / (wind * math.sqrt(stratification))) ** (1 / 3)
        jet_rise_m = min(jet_rise_m, stable_jet_rise_m)
    elif buoyancy_flux < 55:
        crossover_k = 0.0297 * gas_k * (speed / diameter**2) ** (1 / 3)
        buoyant_rise_m = 21.425 * buoyancy_flux**0.75 / wind
    else:
        crossover_k = 0.00575 * gas_k * (speed**2 / diameter) ** (1 / 3)
        buoyant_rise_m = 38.71 * buoyancy_flux**0.6 / wind
    downwash_m = 2 * diameter * max(0.0, 1.5 - speed / wind)
    tip_m = max(0.0, source.height_m - downwash_m)
    if gas_k - air_k >= crossover_k:
        return Rise(wind, tip_m + buoyant_rise_m, buoyant_rise_m, 1.6 * buoyancy_flux ** (1 / 3) / wind, 2 / 3)
    entrainment = 1 / 3 + wind / speed
    jet_coefficient = (3 * momentum_flux / (entrainment * wind) ** 2) ** (1 / 3)
    return Rise(wind, tip_m + jet_rise_m, jet_rise_m, jet_coefficient, 1 / 3)
