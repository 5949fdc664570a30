"""A works' stacks as people read them."""

import textwrap

import pandas as pd

from bfsim.base.text import number_text, table_text
from bfsim.combustion.stacks import FLARE_CAVEAT, GASES
from bfsim.furnace.case import Case
from bfsim.furnace.points import Points

_FORMULAS = dict(zip(GASES, ("CO₂", "CO", "CH₄", "N₂O", "SO₂"), strict=True))
# Column → its label, and whether the outlets add up.
_LINES = {
    "gas_pct": ("Share of the top gas, %", True),
    "flue_wet_m3_s": ("Wet flow, m³/s", True),
    "flue_temperature_c": ("Temperature, °C", False),
    "height_m": ("Height, m", False),
    **{f"{gas}_kg_t": (f"{formula}, kg/t", True) for gas, formula in _FORMULAS.items()},
    "final_fossil_co2_kg_t": ("Fossil CO₂ once the CO has oxidised, kg/t", True),
    **{f"{gas}_g_s": (f"{formula}, g/s", True) for gas, formula in _FORMULAS.items()},
    **{f"{gas}_mg_m3": (f"{formula}, mg/m³", False) for gas, formula in _FORMULAS.items()},
}


def stacks_side_by_side(frame: pd.DataFrame) -> pd.DataFrame:
    rows = [
        [label, *(number_text(value, 3) for value in frame[key]), number_text(frame[key].sum()) if adds else ""]
        for key, (label, adds) in _LINES.items()
    ]
    return pd.DataFrame(rows, columns=["", *frame["name"], "total"])


def stacks_text(frame: pd.DataFrame) -> str:
    table = stacks_side_by_side(frame)
    return table_text(table.assign(**{name: table[name].str.rjust(9) for name in table.columns[1:]}))


def stacks_sentences(case: Case, frame: pd.DataFrame) -> list[str]:
    is_flaring = frame.set_index("name")["gas_pct"]["flare"] > 0
    in_the_loop = ["Recycled gas and stored CO₂ reach no outlet, and heaters for gas count with the stoves."]
    return [
        *(in_the_loop if Points(case).has_gas_plant else []),
        f"Flows are means over a year of {frame['hot_metal_kt'][0]:g} kt. A m³ is at "
        f"{case.volume_reference_c:g} °C and "
        f"1 atm. mg/m³ is of dry flue gas at {case.stacks.reference_O2_dry_pct:g} % O₂, and for the "
        "losses of dry top gas.",
        "The stacks' sizes, the flue oxygen and the gas's sulphur are assumed, unless the case's [stacks] gives them. "
        "The CO that slips is a lower limit, and CH₄ has the range of the balance's estimate.",
        *[FLARE_CAVEAT] * bool(is_flaring and case.stacks.flare.underburn_fraction is None),
    ]


def stacks_notes(case: Case, frame: pd.DataFrame) -> list[str]:
    return [textwrap.fill(sentence, 110) for sentence in stacks_sentences(case, frame)]
