"""The wind at the source, and how high its plume rises (Briggs, as in ISC3)."""

import math
from dataclasses import dataclass

import numpy as np

from bfsim.dispersion.inputs import Source, Weather
from bfsim.furnace.case.works import FLARE_C
from bfsim.units import ZERO_CELSIUS_K, Array

_GRAVITY_M_S2 = 9.80616
_RURAL_EXPONENTS = dict(zip("ABCDEF", (0.07, 0.07, 0.10, 0.15, 0.35, 0.55), strict=True))
_URBAN_EXPONENTS = dict(zip("ABCDEF", (0.15, 0.15, 0.20, 0.25, 0.30, 0.30), strict=True))
_LAPSE_K_M = {"E": 0.020, "F": 0.035}  # of the potential temperature
_CAL_S_PER_MW = 1e6 / 4.184


@dataclass(frozen=True)
class Jet:
    """What sets the rise on the way up."""

    buoyancy_flux: float
    momentum_flux: float
    diameter_m: float
    speed_m_s: float
    frequency_per_s: float  # of the oscillation in stable air; otherwise zero


@dataclass(frozen=True)
class Rise:
    wind_m_s: float
    height_m: float  # of the plume's axis, after downwash and its whole rise
    final_m: float = 0.0
    jet: Jet | None = None

    def so_far_m(self, distance_m: Array) -> Array | float:
        """The larger of the buoyant and the momentum rise, until both are over."""
        if (jet := self.jet) is None:
            return 0.0
        wind, frequency = self.wind_m_s, jet.frequency_per_s
        if frequency:
            buoyant_end_m, momentum_end_m = 2.0715 * wind / frequency, math.pi / 2 * wind / frequency
            travel_m = wind / frequency * np.sin(frequency * np.minimum(distance_m, momentum_end_m) / wind)
        else:
            flux = jet.buoyancy_flux
            momentum_end_m = 4 * jet.diameter_m * (jet.speed_m_s + 3 * wind) ** 2 / (jet.speed_m_s * wind)
            buoyant_end_m = 119 * flux**0.4 if flux >= 55 else 49 * flux**0.625
            travel_m = np.minimum(distance_m, momentum_end_m)
        buoyant_m = 1.6 * np.cbrt(jet.buoyancy_flux * np.minimum(distance_m, buoyant_end_m) ** 2) / wind
        entrainment = 1 / 3 + wind / jet.speed_m_s
        momentum_m = np.cbrt(3 * jet.momentum_flux * travel_m / (entrainment * wind) ** 2)
        momentum_m = np.minimum(momentum_m, 3 * jet.diameter_m * jet.speed_m_s / wind)
        gradual_m = np.minimum(np.maximum(buoyant_m, momentum_m), self.final_m)
        return np.where(distance_m < max(buoyant_end_m, momentum_end_m), gradual_m, self.final_m)


def _flare_as_stack(flare: Source) -> Source:
    """SCREEN3's: the flame is bent by 45°, and radiates 55 % of its heat."""
    cal_s = flare.heat_release_mw * _CAL_S_PER_MW
    stack = {
        "height_m": flare.height_m + 4.56e-3 * cal_s**0.478,
        "diameter_m": 9.88e-4 * math.sqrt(0.45 * cal_s),
        "exit_velocity_m_s": 20.0,
        "exit_temperature_c": FLARE_C,
    }
    return flare.model_copy(update=stack)


def wind_at_m_s(height_m: float, weather: Weather) -> float:
    """A power law above 10 m. Below, SCREEN3 keeps the wind at 10 m."""
    stability, wind = weather.fixed
    exponents = _URBAN_EXPONENTS if weather.sigmas == "briggs-urban" else _RURAL_EXPONENTS
    return float(wind * (max(height_m, 10) / 10) ** exponents[stability])


def plume_rise(source: Source, weather: Weather) -> Rise:
    """By buoyancy if the gas is warmer than the crossover, and otherwise as a jet."""
    source = _flare_as_stack(source) if source.heat_release_mw else source
    wind, stratification = wind_at_m_s(source.height_m, weather), 0.0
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
    final_m = buoyant_rise_m if gas_k - air_k >= crossover_k else jet_rise_m
    jet = Jet(buoyancy_flux, momentum_flux, diameter, speed, math.sqrt(stratification))
    return Rise(wind, tip_m + final_m, final_m, jet)
