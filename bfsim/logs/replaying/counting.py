"""Give the running rows that the balance cannot explain their iron, coke and gas, so that the totals hold them."""

import numpy as np
import pandas as pd

from bfsim.emissions.gwp import DEFAULT_GWP, gwp_set
from bfsim.furnace.case.injections import INJECTANTS
from bfsim.furnace.points import Points
from bfsim.furnace.streams.charged import coke_carbon_kmol_kg
from bfsim.furnace.streams.injected import injected_carbon_kmol
from bfsim.logs.preparing.gaps import elapsed_h, from_neighbours, gap_h
from bfsim.logs.preparing.points import blast_column, input_columns, logged_bounds_of
from bfsim.logs.preparing.rows import PlantLog, is_spike, readings, without_offsets
from bfsim.logs.reading.log import DRIVERS, per_tonne
from bfsim.thermo.formulas import molar_mass
from bfsim.units import Array, Mask

OF_A_GAS_PLANT = (
    *("recycled_gas_m3_t", "export_gas_m3_t", "captured_co2_kg_t", "stored_co2_kg_t", "stored_biogenic_co2_kg_t"),
)
SOURCES = ("balance", "measured gas", "neighbours")
_LONGEST_BLIND_H = 48.0  # with no sign of life for longer, a furnace may as well have stood
_WIDEST_GAS_CHANGE = 0.2  # of CO + CO2, from the neighbours'
_METHANE_KG = ("ch4_kg_t", "ch4_low_kg_t", "ch4_high_kg_t")
_CARRIED = (
    *("coke_kg_t", "blast_m3_t", "oxygen_m3_t", "top_gas_m3_t", "co2_kg_t", "biogenic_co2_kg_t", "carbonate_kg_t"),
    *("top_CH4_balance_pct", "top_CH4_pct", "top_CH4_low_pct", "top_CH4_high_pct", *_METHANE_KG),
)


def with_every_running_row(log: PlantLog, results: pd.DataFrame, explained: Mask) -> pd.DataFrame:
    """`results` are the balance's, by row. The others get what the totals need, and all get `counted_from`."""
    rows, at_h = log.rows, elapsed_h(log.rows["time"])
    gas = without_offsets(log.case, readings(rows, np.ones(len(rows)))).reindex(
        columns=["top_CO_pct", "top_CO2_pct", "top_H2_pct"]
    )
    has_gas = (gas["top_CO_pct"] + gas["top_CO2_pct"]).between(20, 95).to_numpy()
    wanted = _is_running(log, at_h, has_gas) & ~explained
    if not wanted.any():
        return results.assign(counted_from=pd.Categorical(np.where(explained, SOURCES[0], ""), ["", *SOURCES]))
    names = dict.fromkeys(
        [
            *_CARRIED,
            *results.columns.intersection(OF_A_GAS_PLANT),
            *INJECTANTS,
            "top_CO_pct",
            "top_CO2_pct",
            "top_H2_pct",
            "top_N2_pct",
        ]
    )
    near = pd.DataFrame({name: from_neighbours(at_h, results[name].to_numpy(), explained) for name in names})
    # Span gas, or air in the sample line, says nothing of the furnace.
    oxides = (gas["top_CO_pct"] + gas["top_CO2_pct"]) / (near["top_CO_pct"] + near["top_CO2_pct"])
    has_gas = has_gas & ((oxides - 1).abs() < _WIDEST_GAS_CHANGE).to_numpy()
    has_gas &= ~((gas["top_H2_pct"] - near["top_H2_pct"]).abs() > 10).to_numpy()
    # Nitrogen and carbon do not pass straight through a gas plant, so there the analysis does not give the emission.
    has_gas &= not Points(log.case).has_gas_plant
    sources = np.select([explained, wanted & has_gas, wanted], SOURCES, "")
    results = results.assign(counted_from=pd.Categorical(sources, ["", *SOURCES]))
    own = near.assign(hot_metal_t_h=_production(rows, at_h, results["hot_metal_t_h"].to_numpy(), explained))
    for column, key in input_columns(rows).items():
        rate = rows[column] * flow[1] / own["hot_metal_t_h"] if (flow := per_tonne(column)) else rows[column]
        is_valid = rate.between(*logged_bounds_of(log.case, key))
        own[key] = rate.where(is_valid, from_neighbours(at_h, results[key].to_numpy(), explained))

    # Nitrogen passes through, so the air and the analysis give the gas, and with it the carbon.
    gas = gas.where(pd.Series(has_gas), axis=0).fillna(near)
    air_ratio = np.where(has_gas, _air_m3_t(rows, own) / (near["blast_m3_t"] - near["oxygen_m3_t"]), 1.0)
    growth = air_ratio * near["top_N2_pct"] / (100 - gas.sum(axis=1) - near["top_CH4_balance_pct"])
    growth = growth.where(has_gas, 1.0)
    own[["top_gas_m3_t", *_METHANE_KG]] = near[["top_gas_m3_t", *_METHANE_KG]].mul(growth, axis=0)
    points = Points(log.case)

    def gasified_kmol(frame: pd.DataFrame, analysis: pd.DataFrame) -> pd.Series:
        return frame["top_gas_m3_t"] / points.m3_kmol * (analysis["top_CO_pct"] + analysis["top_CO2_pct"]) / 100

    def injected_kmol(frame: pd.DataFrame) -> Array:
        return np.asarray(injected_carbon_kmol(points.with_values(**{key: frame[key] for key in INJECTANTS})))

    more_kmol = gasified_kmol(own, gas) - gasified_kmol(near, near)
    own["co2_kg_t"] += more_kmol * molar_mass("CO2")
    own["coke_kg_t"] += (more_kmol - injected_kmol(own) + injected_kmol(near)) / coke_carbon_kmol_kg(log.case.coke)
    own["co2e_kg_t"] = own["co2_kg_t"] + own["ch4_kg_t"] * gwp_set(DEFAULT_GWP).factors["CH4"]
    kept = own.columns.drop(["top_CO_pct", "top_CO2_pct", "top_H2_pct", "top_N2_pct"])
    results.loc[wanted, results.select_dtypes(float).columns] = np.nan
    results.loc[wanted, kept] = own.loc[wanted, kept]
    return results


def _is_running(log: PlantLog, at_h: Array, has_gas: Mask) -> Mask:
    """A row with no blast, production or gas is taken to run if the rows on both sides of its gap do."""
    running = (log.status != "stopped").to_numpy()
    drivers = log.rows[log.rows.columns.intersection(DRIVERS)]
    known = drivers.notna().any(axis=1).to_numpy() | (drivers.size == 0)
    between_running = from_neighbours(at_h, 1.0 * running, known) == 1
    return np.asarray(np.where(known, running, between_running & (has_gas | (gap_h(at_h, known) <= _LONGEST_BLIND_H))))


def _sound(rows: pd.DataFrame, name: str | None) -> pd.Series:
    return rows[name].mask(is_spike(rows[name])) if name in rows else pd.Series(np.nan, index=rows.index)


def _production(rows: pd.DataFrame, at_h: Array, balanced_t_h: Array, explained: Mask) -> pd.Series:
    """As logged, or else in step with the blast, or else as the neighbours'."""
    blast = _sound(rows, blast_column(rows))
    by_blast = blast * from_neighbours(at_h, (balanced_t_h / blast).to_numpy(), explained)
    by_neighbours = pd.Series(from_neighbours(at_h, balanced_t_h, explained))
    return _sound(rows, "hot_metal_t_h").fillna(by_blast).fillna(by_neighbours)


def _air_m3_t(rows: pd.DataFrame, own: pd.DataFrame) -> pd.Series:
    blast = blast_column(rows)
    logged = _sound(rows, blast) / own["hot_metal_t_h"] - own["oxygen_m3_t"] * (blast == "blast_m3_h")
    return logged.where(np.isfinite(logged), own["blast_m3_t"] - own["oxygen_m3_t"])
