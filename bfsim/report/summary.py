"""A balance as people read it: the answer first, then the rest under headings, with labels and units."""

from collections.abc import Iterator

import pandas as pd

from bfsim.base.text import number_text, range_text
from bfsim.furnace.api import Balance
from bfsim.furnace.case import INJECTANTS
from bfsim.furnace.details import REPLACEMENTS
from bfsim.plots.labels import name_and_unit

ANSWER = ("coke_kg_t", "raft_c", "top_temperature_c", "co2e_kg_t", "top_CH4_pct")
GROUPS = {
    "Charged and injected": (*INJECTANTS, "ore_kg_t", "flux_kg_t", "blast_m3_t", "oxygen_m3_t", "blast_oxygen_pct"),
    "Top gas": (
        *("top_gas_m3_t", "top_CO_pct", "top_CO2_pct", "top_H2_pct", "top_N2_pct", "top_water_kg_t", "top_net_mj_m3"),
        *("eta_co", "eta_h2"),
    ),
    "Methane": (
        *("top_CH4_volatiles_pct", "top_CH4_slip_pct", "top_CH4_secondary_pct", "bound_CH4_dry_pct"),
        "graphite_free_CH4_dry_pct",
    ),
    "Emissions": ("co2_kg_t", "biogenic_co2_kg_t", "ch4_kg_t"),
    "Hearth": (
        *("slag_kg_t", "basicity", "metal_Mn_pct", "metal_P_pct", "metal_Ti_pct", "direct_reduction_pct"),
        *("bosh_gas_m3_t", "raft_aist_c"),
    ),
    "Coke saved by one more unit": tuple(REPLACEMENTS.values()),
}
RANGES = {
    "top_CH4_pct": ("top_CH4_low_pct", "top_CH4_high_pct"),
    "ch4_kg_t": ("ch4_low_kg_t", "ch4_high_kg_t"),
    "co2e_kg_t": ("co2e_low_kg_t", "co2e_high_kg_t"),
}
PARAMETERS = ("shaft_efficiency", "heat_loss_mj_t", "lower_heat_loss_pct", "shift_temperature_c", "methane_approach")
# These rest on the estimate, or are only limits, so more digits would mislead.
_DIGITS = {
    "top_CH4_secondary_pct": 1,
    "top_CH4_volatiles_pct": 2,
    "bound_CH4_dry_pct": 2,
    "graphite_free_CH4_dry_pct": 2,
}


def value_text(result: Balance, key: str) -> str:
    """With its range, if it has one."""
    if key in RANGES:
        return range_text(result[key], *(result[end] for end in RANGES[key]))
    return number_text(float(f"{result[key]:.{_DIGITS.get(key, 6)}g}"))


def balance_text(result: Balance) -> str:
    sections = {f"{number_text(result.case.name)}{f': {result.flags}' * bool(result.flags)}": ANSWER, **GROUPS}
    rows: dict[str, list[tuple[str, ...]]] = {
        heading: [(key, value_text(result, key)) for key in keys if abs(result[key]) > 0]
        for heading, keys in sections.items()
    }
    rows["Parameters"] = [(key, number_text(getattr(result.case, key))) for key in PARAMETERS]
    fitted = dict.fromkeys(result.case.calibrated, "calibrated")
    return "\n".join(_lines(rows, [], fitted))


def comparison_text(table: pd.DataFrame, first: Balance, second: Balance) -> str:
    return "\n".join(_lines(comparison_rows(table, first, second), list(table.columns[1:4]), {}))


def comparison_rows(table: pd.DataFrame, first: Balance, second: Balance) -> dict[str, list[tuple[str, ...]]]:
    """Of `compare_cases`, under headings: each key, its two values and the change.

    Rows of the table that are no results, such as a cost, join the answer.
    """
    values = table.set_index("quantity").iloc[:, :3]
    further = [key for key in values.index if key not in first]

    def cells(key: str) -> tuple[str, ...]:
        before, after, difference = values.loc[key]
        both = (
            [value_text(side, key) for side in (first, second)] if key in first else map(number_text, (before, after))
        )
        change = float(f"{difference:.{1 if key.startswith(('top_CH4', 'ch4')) else 3}g}")
        return key, *both, f"{'+' * (change > 0)}{number_text(change)}" if change else ""

    shown = values.index[(values.iloc[:, :2].abs() > 0).any(axis=1)]
    sections = {"The answer": (*further, *ANSWER), **GROUPS}
    return {heading: [cells(key) for key in keys if key in shown] for heading, keys in sections.items()}


def _lines(sections: dict[str, list[tuple[str, ...]]], titles: list[str], remarks: dict[str, str]) -> Iterator[str]:
    rows = [row for rows in sections.values() for row in rows]
    label_width = max(len(name_and_unit(key)[0]) for key, *_ in rows)
    widths = [
        max(map(len, column)) for column in zip(*(cells for _, *cells in rows), *[titles] * bool(titles), strict=True)
    ]

    def line(label: str, cells: list[str], unit: str) -> str:
        return "  ".join([label.ljust(label_width + 2), *map(str.rjust, cells, widths), unit]).rstrip()

    for number, (heading, rows) in enumerate(sections.items()):
        yield from [""] * bool(number)
        yield line(heading, titles if not number else [], "")
        for key, *cells in rows:
            name, unit = name_and_unit(key)
            yield line(f"  {name}", cells, ", ".join(filter(None, [unit, remarks.get(key)])))
