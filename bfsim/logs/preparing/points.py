"""A log's rows as operating points of a case: rates per tonne, and the production that goes with them."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from bfsim.errors import warn
from bfsim.furnace.case.keys import bounds_of
from bfsim.furnace.case.schema import Case, rivals_of
from bfsim.furnace.points import Points
from bfsim.furnace.solver.furnace import solve_furnace
from bfsim.logs.reading.quantities import (
    BLAST_FLOWS,
    DRIVERS,
    ENRICHMENT,
    FLUE_CO,
    MATERIALS,
    MEASURED,
    key_of,
    per_tonne,
)
from bfsim.materials.burden import ORES
from bfsim.units import Array, Value

ROWS_AT_ONCE = 30_000
_HOURS_IN_YEAR = 8760
_COLDEST_HOT_BLAST_C = 400.0
_NOT_INPUTS = ("time", "hours", "coke_t_h", *DRIVERS, *MEASURED, *FLUE_CO)


def logged_bounds_of(case: Case, key: str) -> tuple[float, float]:
    """The range of a key in a log of this furnace. At one that runs on hot blast, a cold reading is a fault."""
    low, high = bounds_of(key)
    if key == "blast_temperature_c" and case.blast_temperature_c >= _COLDEST_HOT_BLAST_C:
        return _COLDEST_HOT_BLAST_C, high
    return low, high


def input_columns(log: pd.DataFrame) -> dict[str, str]:
    """Each column that sets a key of the case → that key."""
    return {name: key_of(name) for name in log if name not in _NOT_INPUTS}


def in_chunks(log: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """The rows, as many at a time as the balance should take."""
    return (log.iloc[start : start + ROWS_AT_ONCE] for start in range(0, len(log), ROWS_AT_ONCE))


def with_enrichment_as_oxygen(case: Case, log: pd.DataFrame) -> pd.DataFrame:
    """Points of enrichment, added to the O₂ of the case's air, are the blast's oxygen."""
    if ENRICHMENT not in log:
        return log
    warn(f"{ENRICHMENT} is read as points of O2 above the air's {case.air['O2']:g} %.")
    return log.assign(blast_oxygen_pct=case.air["O2"] + log[ENRICHMENT]).drop(columns=ENRICHMENT)


def blast_column(log: pd.DataFrame) -> str | None:
    """The name of the log's blast flow, if it has one."""
    return next((name for name in BLAST_FLOWS if name in log), None)


def with_case_keys(case: Case, log: pd.DataFrame) -> tuple[Case, pd.DataFrame]:
    """Name silicon and the burden as the case does. A kind's rate is shared among the case's materials of that kind."""
    log = log.rename(columns={"hot_metal_Si_pct": "hot_metal.Si_pct"})
    for column in list(log):
        unit = "kg_t" if column.endswith("kg_t") else "t_h"
        name = column.removesuffix(f"_{unit}").removeprefix("burden.").removesuffix(".rate")
        if name not in MATERIALS and not column.startswith("burden."):
            continue
        values = log.pop(column)
        of_kind = [key for key, item in case.burden.items() if item.kind == name]
        if name in ("scrap", "hbi") and not of_kind and name not in case.burden:
            case = case.replace(**{f"burden.{name}": {"kind": name, "rate_kg_t": 0}})
            warn(f"The case {case.name} has no {name}, so the log's takes an assumed analysis.")
        materials = [name] if name in case.burden else of_kind
        if not materials:
            warn(f"{column} is not used, as the case {case.name} has no {name}. Add [burden.{name}] with its analysis.")
        elif case.flux_to_trim in materials:
            warn(f"{column} is not used, as the case {case.name} sets that flux by target_basicity.")
        else:
            stated = np.array([case.burden[key].rate_kg_t for key in materials]) + 1e-9
            for key, share in zip(materials, stated / stated.sum(), strict=True):
                log[f"burden.{key}.rate_{unit}"] = log.get(f"burden.{key}.rate_{unit}", 0) + values * share
    if Points(case).recycles:
        log = _with_oxygen_as_a_share(case, log)
    logged = input_columns(log).values()
    return case.replace(**{rival: None for key in logged for rival in rivals_of(key)}), log


def _with_oxygen_as_a_share(case: Case, log: pd.DataFrame) -> pd.DataFrame:
    """State a recycling furnace's oxygen as its share of the blast, since one rate can suit two such furnaces."""
    name = next((name for name in ("oxygen_m3_h", "oxygen_m3_t") if name in log), None)
    blast_flow = blast_column(log)
    if name is None:
        return log
    if blast_flow and (name == "oxygen_m3_h" or "hot_metal_t_h" in log):
        oxygen_m3_h = log[name] if name == "oxygen_m3_h" else log[name] * log["hot_metal_t_h"]
        blast_m3_h = log[blast_flow] + oxygen_m3_h * (blast_flow == "air_m3_h")
        added_share = (oxygen_m3_h / blast_m3_h).fillna(0)
        oxygen_pct = case.air["O2"] + added_share * (100 - case.air["O2"])
        return log.drop(columns=[name, blast_flow]).assign(blast_m3_h=blast_m3_h, blast_oxygen_pct=oxygen_pct)
    if case.blast_oxygen_pct is None:
        return log
    warn(
        f"{name} is not used, as with recycling one rate of oxygen can suit two furnaces. The blast keeps the case's "
        f"{case.blast_oxygen_pct:g} % of oxygen. Log the blast flow too, or blast_oxygen_pct."
    )
    return log.drop(columns=name)


def operating_points(case: Case, log: pd.DataFrame, **parameters: Value) -> tuple[Points, Array]:
    """The rows as rates per tonne, and their production in t/h (NaN if nothing gives it)."""
    if "hot_metal_t_h" in log:
        production = log["hot_metal_t_h"].to_numpy()
    elif blast_column(log):
        production = np.empty(len(log))
        for start in range(0, len(log), ROWS_AT_ONCE):
            part = slice(start, start + ROWS_AT_ONCE)
            own = {key: np.broadcast_to(value, len(log))[part] for key, value in parameters.items()}
            production[part] = _production_by_the_blast(case, log.iloc[part], own)
    else:
        yearly_kt = np.nan if case.hot_metal_kt is None else case.hot_metal_kt
        production = np.full(len(log), 1e3 * yearly_kt / _HOURS_IN_YEAR)
    return _points_at(case, log, production, parameters), production


def _points_at(case: Case, log: pd.DataFrame, production_t_h: Array, parameters: Mapping[str, Value]) -> Points:
    """The rows as points of the case, with each flow divided by the production."""
    # The pressure is always among the arrays, so that there is a point for each row.
    rates: dict[str, Value] = {"pressure_bar": np.broadcast_to(case.pressure_bar, len(log))}
    flows = {}
    for name, key in input_columns(log).items():
        if flow := per_tonne(name):
            flows[key] = log[name].to_numpy() * flow[1] / production_t_h
        else:
            rates[key] = log[name].to_numpy()
    return Points(case).with_values(**{**rates, **parameters, **flows})


def _production_by_the_blast(case: Case, log: pd.DataFrame, parameters: Mapping[str, Value]) -> Array:
    """The production P, in t/h, at which P × (the balance's blast per tonne) is the logged blast flow.

    That product is linear in P, so one secant step is exact, unless P also shifts the mix of ores or a recycled gas.
    """
    blast_flow = blast_column(log)

    def blast_needed_m3_h(production_t_h: Array) -> Value:
        points = _points_at(case, log, production_t_h, parameters)
        blast = solve_furnace(points).blast
        return production_t_h * points.m3_kmol * (blast.dry_air + (blast.oxygen if blast_flow == "blast_m3_h" else 0))

    mixes_ores = any(f"burden.{name}.rate_t_h" in log for name, item in case.burden.items() if item.kind in ORES)
    production = np.full(len(log), 200.0)
    for _ in range(3 if mixes_ores or Points(case).recycles else 1):
        needed, at_half = blast_needed_m3_h(production), blast_needed_m3_h(production / 2)
        production = production + production / 2 * (log[blast_flow].to_numpy() - needed) / (needed - at_half)
    return production
