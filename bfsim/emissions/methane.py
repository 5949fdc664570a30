"""Methane from gas losses and under-burn, after Kazakov and others (2012)."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bfsim.base.frames import paired_by_label
from bfsim.base.published import published_factors
from bfsim.emissions.gwp import DEFAULT_GWP, gwp_set
from bfsim.errors import InputError
from bfsim.units import VOLUME_REFERENCE_RANGE_C, ZERO_CELSIUS_K, Value, checked_array


class Range(NamedTuple):
    low: float
    mean: float
    high: float


# The paper's Tables 4 and 5, for Russian furnaces in 2010. Its volumes are at 20 °C.
PAPER_REFERENCE_C = 20.0
FACTORS = published_factors("emissions", "methane")
DEFAULTS = {
    name: Range(FACTORS[name].low, FACTORS[name].value, FACTORS[name].high)
    for name in ("top_gas_m3_t", "gas_loss_pct", "top_CH4_pct", "underburn_fraction")
}
BALANCE_SOURCE = "balance"  # in top_CH4_source, so that a model's figure is not taken for a measurement
CH4_KG_M3_AT_20_C = FACTORS["CH4 density"].value


def volume_ratio(from_c: Value, to_c: Value) -> Value:
    """m³ at `to_c` in one m³ at `from_c`."""
    return (to_c + ZERO_CELSIUS_K) / (from_c + ZERO_CELSIUS_K)


def ch4_density_kg_m3(volume_reference_c: Value) -> Value:
    return CH4_KG_M3_AT_20_C * volume_ratio(volume_reference_c, PAPER_REFERENCE_C)


def split_methane(methane: Value, gas_loss_pct: Value, underburn_fraction: Value) -> tuple[Value, Value]:
    """Of the methane in a gas: what escapes with lost gas, and what survives in the gas that is burnt."""
    lost = methane * (gas_loss_pct / 100)
    return lost, (methane - lost) * underburn_fraction


def methane_in_gas_t(hot_metal_kt: Value, top_gas_m3_t: Value, top_CH4_pct: Value, volume_reference_c: Value) -> Value:
    return hot_metal_kt * top_gas_m3_t * top_CH4_pct / 100 * ch4_density_kg_m3(volume_reference_c)


def methane_emissions(
    hot_metal_kt: ArrayLike,
    *,
    top_gas_m3_t: ArrayLike | None = None,
    gas_loss_pct: ArrayLike = DEFAULTS["gas_loss_pct"].mean,
    top_CH4_pct: ArrayLike = DEFAULTS["top_CH4_pct"].mean,
    underburn_fraction: ArrayLike = DEFAULTS["underburn_fraction"].mean,
    volume_reference_c: ArrayLike | None = None,
    gwp: str = DEFAULT_GWP,
) -> pd.DataFrame:
    """Tonnes of CH₄ from lost gas and from under-burn, and their CO₂-equivalent; a row for each input.

    CH₄ = iron × gas yield × CH₄ share × density × (loss + (1 − loss) × under-burn). The density is 0.6682 kg/m³ at
    20 °C, scaled as an ideal gas. Each number may be one value, or one for every row. Defaults are the means of
    Kazakov and others (2012).

    Parameters
    ----------
    hot_metal_kt
        Production, in kt, 0 or more.
    top_gas_m3_t
        The gas yield, in m³ per tonne of hot metal, 0 or more. By default 1430 at 20 °C.
    gas_loss_pct
        The share of the top gas that escapes, from 0 to 100 %. By default 1.5.
    top_CH4_pct
        CH₄, in vol % of that gas, from 0 to 100. By default 0.6.
    underburn_fraction
        The share of the CH₄ that survives burning, from 0 to 1. By default 0.005.
    volume_reference_c
        The temperature of a m³ at 1 atm, from 0 to 25 °C. By default 0 for your own gas yield, and otherwise 20.
    gwp
        The set of warming potentials: "SAR", "TAR", "AR4", "AR5", "AR6" or "AR6-fossil" for 100 years, and "AR6-20" or
        "AR6-fossil-20" for 20. The default, AR5, is that of reports under the Paris Agreement.

    Returns
    -------
    DataFrame
        The inputs, `ch4_density_kg_m3`, `ch4_loss_t`, `ch4_underburn_t`, their sum `ch4_t`, `co2e_t` and its `gwp`.

    Raises
    ------
    InputError
        If a value is out of range, or the inputs differ in length.

    References
    ----------
    Kazakov and others (2012), Tables 4 and 5.

    Examples
    --------
    >>> round(float(methane_emissions(47812.7, gwp="SAR").ch4_t[0]))
    5462
    """
    given = {"hot_metal_kt": hot_metal_kt, "top_gas_m3_t": top_gas_m3_t, "gas_loss_pct": gas_loss_pct}
    given |= {
        "top_CH4_pct": top_CH4_pct,
        "underburn_fraction": underburn_fraction,
        "volume_reference_c": volume_reference_c,
    }
    paired, index = paired_by_label(given)
    hot_metal_kt, top_gas_m3_t, gas_loss_pct, top_CH4_pct, underburn_fraction, volume_reference_c = paired.values()
    if volume_reference_c is None:
        volume_reference_c = PAPER_REFERENCE_C if top_gas_m3_t is None else 0.0
    reference_c = checked_array("volume_reference_c", volume_reference_c, *VOLUME_REFERENCE_RANGE_C)
    if top_gas_m3_t is None:
        top_gas_m3_t = DEFAULTS["top_gas_m3_t"].mean * volume_ratio(PAPER_REFERENCE_C, reference_c)
    inputs = {
        "hot_metal_kt": checked_array("hot_metal_kt", hot_metal_kt, 0),
        "top_gas_m3_t": checked_array("top_gas_m3_t", top_gas_m3_t, 0),
        "gas_loss_pct": checked_array("gas_loss_pct", gas_loss_pct, 0, 100),
        "top_CH4_pct": checked_array("top_CH4_pct", top_CH4_pct, 0, 100),
        "underburn_fraction": checked_array("underburn_fraction", underburn_fraction, 0, 1),
        "volume_reference_c": reference_c,
    }
    try:
        frame = pd.DataFrame(dict(zip(inputs, np.broadcast_arrays(*inputs.values()), strict=True)), index=index)
    except ValueError:
        raise InputError("The inputs differ in length. Give each one value, or one for every row.") from None
    return with_emissions(frame, gwp)


def with_emissions(frame: pd.DataFrame, gwp: str) -> pd.DataFrame:
    potentials = gwp_set(gwp)
    methane = methane_in_gas_t(
        *(frame[name] for name in ("hot_metal_kt", "top_gas_m3_t", "top_CH4_pct", "volume_reference_c"))
    )
    lost, unburnt = split_methane(methane, frame["gas_loss_pct"], frame["underburn_fraction"])
    return frame.assign(
        ch4_density_kg_m3=ch4_density_kg_m3(frame["volume_reference_c"]),
        ch4_loss_t=lost,
        ch4_underburn_t=unburnt,
        ch4_t=lost + unburnt,
        co2e_t=(lost + unburnt) * potentials.factors["CH4"],
        gwp=potentials.name,
    )
