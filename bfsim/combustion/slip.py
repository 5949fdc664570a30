"""How much of a gaseous fuel leaves the flame unburnt."""

from typing import NamedTuple

import numpy as np

from bfsim.base.published import published_factors
from bfsim.emissions.methane import DEFAULTS
from bfsim.materials.fuel import Fuel

_RICH_GAS = published_factors("emissions", "gas-burning")["CH4"]
_LEAN_SHARE = DEFAULTS["underburn_fraction"].mean
# A gas is lean below the first of both pairs, and rich above the second of either. The limits are assumed.
_LEAN_TO_RICH_CH4_PCT, _LEAN_TO_RICH_MJ_KG = (5.0, 20.0), (10.0, 20.0)
_METHANE_GJ_KG = 0.05


class Slip(NamedTuple):
    ch4_kg: float
    of_co: float  # the share of the fuel's CO
    of_others: float  # the share of its other combustibles
    source: str  # the rule that gave these


def slip_of(fuel: Fuel, methane_kg: float, energy_gj: float, underburn: float | None, ch4_kg_gj: float | None) -> Slip:
    """Return what slips of so much fuel: by a given factor for CH₄, a given under-burn, or else the gas's own kind."""
    if fuel.composition is None:
        if ch4_kg_gj is None:
            return Slip(0.0, 0.0, 0.0, "CH4 of solids and liquids: not estimated")
        return Slip(energy_gj * ch4_kg_gj, 0.0, 0.0, "CH4: given factor")
    if ch4_kg_gj is not None:
        return _by_factor(ch4_kg_gj, methane_kg, energy_gj, "CH4: given factor")
    if underburn is not None:
        return _alike(underburn, methane_kg, f"CH4 and CO: under-burn of {underburn:.3g}")

    lean = _alike(_LEAN_SHARE, methane_kg, "CH4 and CO: Kazakov and others (2012), under-burn of lean gas")
    rich_source = f"CH4: {_RICH_GAS.value:g} kg/TJ, {_RICH_GAS.source}"
    rich = _by_factor(_RICH_GAS.value / 1e3, methane_kg, energy_gj, rich_source)
    if rich.ch4_kg > methane_kg:
        rich = rich._replace(ch4_kg=methane_kg, source=f"{rich_source}, but no more than the gas holds")
    richness = max(
        float(np.interp(fuel.composition.get("CH4", 0), _LEAN_TO_RICH_CH4_PCT, (0, 1))),
        float(np.interp(fuel.heating_mj_kg()[1], _LEAN_TO_RICH_MJ_KG, (0, 1))),
    )
    if richness in (0, 1):
        return rich if richness else lean
    # The two rules differ thirtyfold, so they are blended in their logarithms.
    ch4_kg, of_co, of_others = (np.array(lean[:3]) ** (1 - richness) * np.array(rich[:3]) ** richness).tolist()
    source = f"CH4 and CO: {100 * richness:.0f} % of the way from Kazakov's lean gas to the IPCC's 1 kg/TJ for rich gas"
    return Slip(ch4_kg, of_co, of_others, source)


def _alike(share: float, methane_kg: float, source: str) -> Slip:
    return Slip(share * methane_kg, share, share, source)


def _by_factor(ch4_kg_gj: float, methane_kg: float, energy_gj: float, source: str) -> Slip:
    """Heavier fuels slip as pure methane would under this factor. CO slips as the gas's own CH₄ does.

    A mere trace of CH₄ would then make all the CO slip, so CO slips no more than in a lean gas or the heavier fuels.
    """
    emitted_kg, of_others = energy_gj * ch4_kg_gj, min(ch4_kg_gj * _METHANE_GJ_KG, 1.0)
    of_methane = emitted_kg / methane_kg if methane_kg else float(emitted_kg > 0)
    return Slip(emitted_kg, min(of_methane, max(_LEAN_SHARE, of_others)), of_others, source)
