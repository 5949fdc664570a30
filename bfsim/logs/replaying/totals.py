"""A replayed log's years, as rows for the inventory."""

from typing import Any

import numpy as np
import pandas as pd

from bfsim.emissions.methane import BALANCE_SOURCE
from bfsim.errors import warn
from bfsim.furnace.case import Case
from bfsim.furnace.case.injections import INJECTANTS
from bfsim.furnace.points import Points
from bfsim.furnace.results.inventory_rows import inventory_rows
from bfsim.furnace.solver.furnace import solve_furnace
from bfsim.furnace.streams.charged import coke_carbon_kmol_kg
from bfsim.logs.replaying.counting import OF_A_GAS_PLANT, SOURCES
from bfsim.logs.replaying.flue_co import yearly_burners
from bfsim.thermo.formulas import molar_mass

_FEWEST_SAMPLES = 10
_COKE_MISMATCH = 0.03
_LONGEST_BRIDGE_H = 2.0
_RATES = ("top_gas_m3_t", "coke_kg_t", *INJECTANTS, "oxygen_m3_t", "carbonate_kg_t", "co2_kg_t")
_SHARES = [f"from_{source.replace(' ', '_')}_pct" for source in SOURCES]
_ACCOUNT = ["co2_kg_t", "co2_t", "running_hours", "stopped_hours", "missing_hours", *_SHARES]


def bridged_hours(series: pd.DataFrame) -> pd.Series:
    """The few rows that a historian skipped between two running ones count as the first of these."""
    absent = (-series["time"].diff(-1) / pd.Timedelta(hours=1) - series["hours"]).round(9)
    running = series["counted_from"] != ""
    return absent.where(running & running.shift(-1, fill_value=False) & absent.between(0, _LONGEST_BRIDGE_H), 0.0)


def yearly_totals(case: Case, series: pd.DataFrame, bridged_h: pd.Series) -> pd.DataFrame:
    """Means are weighted so that their products are the year's amounts. CH₄ and coke are as measured, if they were."""
    years = [_year(case, rows, bridged_h[rows.index]) for _, rows in series.groupby(series["time"].dt.year)]
    table = pd.DataFrame([year for year in years if year])
    if table.empty:
        warn("There are no totals, as nothing gives the production. Log a blast flow, or set hot_metal_kt in the case.")
        table = pd.DataFrame(
            columns=["year", "hot_metal_kt", "top_CH4_pct", "source", "coke_source", *_rates_in(series), *_ACCOUNT[1:]]
        )
    elif missing_h := table["missing_hours"].sum():
        warn(f"The totals cover the logged hours only: {missing_h:,.1f} hours are missing from them.")
    return inventory_rows(solve_furnace(Points(case)), table, table["source"]).join(table[["coke_source", *_ACCOUNT]])


def _rates_in(series: pd.DataFrame) -> list[str]:
    return [*_RATES, *series.columns.intersection(OF_A_GAS_PLANT)]


def _year(case: Case, rows: pd.DataFrame, bridged_h: pd.Series) -> dict[str, Any]:
    running = rows[(rows["counted_from"] != "") & rows["hot_metal_t_h"].notna()]
    tonnes = running["hot_metal_t_h"] * running["hours"]
    if not tonnes.sum() > 0:
        return {}
    year = {"year": rows["time"].iloc[0].year, "hot_metal_kt": tonnes.sum() / 1e3}
    year |= {name: np.average(running[name], weights=tonnes) for name in _rates_in(rows)}
    gas = tonnes * running["top_gas_m3_t"]
    year["top_CH4_pct"], year["source"] = _mean(running, "top_CH4_pct", gas)
    year |= yearly_burners(running, gas)
    modelled_kg = year["coke_kg_t"]
    year["coke_kg_t"], year["coke_source"] = _mean(running, "coke_kg_t", tonnes)
    more_kg = year["coke_kg_t"] - modelled_kg
    fossil_kg_kg = coke_carbon_kmol_kg(case.coke) * molar_mass("CO2") * (1 - case.coke.biogenic_pct / 100)
    year["co2_kg_t"] += more_kg * fossil_kg_kg
    year["co2_t"] = year["co2_kg_t"] * year["hot_metal_kt"]
    if abs(more_kg) > _COKE_MISMATCH * modelled_kg:
        warn(
            f"In {year['year']} the logged coke is {year['coke_kg_t']:.0f} kg/t, and the balance's {modelled_kg:.0f}. "
            "The totals follow the log, and the series does not. Calibrate the case."
        )
    if year["source"] == BALANCE_SOURCE:
        year |= {name: np.average(running[name], weights=gas) for name in ("top_CH4_low_pct", "top_CH4_high_pct")}
    bridged_t = (running["hot_metal_t_h"] * bridged_h).dropna()
    by_source = (tonnes - bridged_t).groupby(running["counted_from"], observed=False).sum()
    by_source["neighbours"] += bridged_t.sum()
    year |= {name: 100 * by_source[source] / tonnes.sum() for name, source in zip(_SHARES, SOURCES, strict=True)}
    span_h = (rows["time"].iloc[-1] - rows["time"].iloc[0]) / pd.Timedelta(hours=1) + rows["hours"].iloc[-1]
    running_h, stopped_h = running["hours"].sum(), rows["hours"][rows["status"] == "stopped"].sum()
    missing_h = max(0.0, round(span_h - stopped_h - running_h, 6))
    return year | {"running_hours": running_h, "stopped_hours": stopped_h, "missing_hours": missing_h}


def _mean(running: pd.DataFrame, name: str, weights: pd.Series) -> tuple[float, str]:
    """Enough measurements set the level, and the model only carries it to the rows between them."""
    modelled = float(np.average(running[name], weights=weights))
    seen = running.get(f"measured_{name}", running[name] * np.nan).dropna()
    if len(seen) >= min(_FEWEST_SAMPLES, len(running) / 2):
        return modelled * (seen * weights).sum() / (running[name] * weights)[seen.index].sum(), "measured"
    if len(seen):
        year = running["time"].iloc[0].year
        warn(f"{year} has only {len(seen)} measurements of {name}, so its total takes the balance's estimate.")
    return modelled, BALANCE_SOURCE
