"""What a concentration is of, and over how long it is averaged."""

import pandas as pd

from bfsim.dispersion.inputs import Source, Weather
from bfsim.errors import InputError, choose, warn
from bfsim.materials.gases import find_component
from bfsim.thermo.formulas import molar_mass
from bfsim.units import molar_volume_m3_kmol

# US EPA (1992), Screening Procedures for Estimating the Air Quality Impact of Stationary Sources, section 4.2.
AVERAGING = {"1h": 1.0, "3h": 0.9, "8h": 0.7, "24h": 0.4, "annual": 0.08}
_PURE_PPM, _HEAVIEST = 1e6, "SO2"
_EMITTED = ("CO", "CO2", "CH4", "N2O", "SO2", "NO2", "NO")


def averaged(sources: list[Source], averaging: str) -> list[Source]:
    """Each source weakened by the screening factor, except areas: the wind cannot wander off one."""
    factor = AVERAGING[choose("averaging", averaging, AVERAGING)]
    if factor < 1 and any(source.width_m for source in sources):
        if factor == AVERAGING["annual"]:
            raise InputError("There is no annual screening factor for an area. Choose 24h or less.")
        warn("As the EPA advises, an area keeps its one-hour value for longer averaging times.")
    return [item if item.width_m else item.model_copy(update={"rate_g_s": factor * item.rate_g_s}) for item in sources]


def formula_of(substance: str) -> str:
    return next(
        (name for name in _EMITTED if name == substance.strip().upper()), find_component(substance) or substance
    )


def with_basis(frame: pd.DataFrame, weather: Weather, substance: str | None, averaging: str) -> pd.DataFrame:
    """Add ppm and the averaging time. Near a point the formulas pass the pure substance, and are held to that."""
    formula = formula_of(substance or _HEAVIEST)
    ppm_per_ug_m3 = molar_volume_m3_kmol(weather.air_temperature_c) / molar_mass(formula) / 1e3
    if (frame["concentration_ug_m3"] * ppm_per_ug_m3 > _PURE_PPM).any():
        frame["concentration_ug_m3"] = frame["concentration_ug_m3"].clip(upper=_PURE_PPM / ppm_per_ug_m3)
        what = formula if substance else f"{formula}, the heaviest gas of a works (--substance names yours)"
        warn(
            f"Near the source the model passes the density of pure {what}, and is held to that. It does not hold there."
        )
    if substance is not None:
        after = list(frame).index("concentration_ug_m3") + 1
        frame.insert(after, "concentration_ppm", frame["concentration_ug_m3"] * ppm_per_ug_m3)
        frame["substance"] = formula
    if (name := choose("averaging", averaging, AVERAGING)) != "1h":
        frame["averaging"] = name
    return frame
