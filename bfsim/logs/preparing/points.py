"""A log's rows as operating points of a case: rates per tonne, and the production that goes with them."""

import numpy as np
import pandas as pd

from bfsim.errors import warn
from bfsim.furnace.case.keys import bounds_of
from bfsim.furnace.case.schema import Case, rivals_of
from bfsim.furnace.points import Points
from bfsim.furnace.solver.furnace import solve_furnace
from bfsim.logs.reading.log import BLAST_FLOWS, DRIVERS, FLUE_CO, MATERIALS, MEASURED, per_tonne
from bfsim.materials.burden import ORES
from bfsim.units import Array, Value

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
    return {name: (per_tonne(name) or (name,))[0] for name in log if name not in _NOT_INPUTS}


def blast_column(log: pd.DataFrame) -> str | None:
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
    columns = input_columns(log)
    flows = {flow[0]: log[name].to_numpy() * flow[1] for name in columns if (flow := per_tonne(name))}
    rates = {key: log[name].to_numpy() for name, key in columns.items() if name == key}
    base = Points(case, {"pressure_bar": np.full(len(log), case.pressure_bar)}).with_values(**rates, **parameters)

    def at(production_t_h: Value) -> Points:
        return base.with_values(**{rate: flow / production_t_h for rate, flow in flows.items()})

    def blast_needed(production_t_h: Value) -> Value:
        blast = solve_furnace(at(production_t_h)).blast
        return production_t_h * base.m3_kmol * (blast.dry_air + blast.oxygen * (blast_flow == "blast_m3_h"))

    blast_flow = blast_column(log)
    if "hot_metal_t_h" in log:
        production = log["hot_metal_t_h"].to_numpy()
    elif blast_flow:
        # The blast is linear in the production, so one secant step is exact, unless that also shifts the mix of ores
        # or a recycled gas.
        mixes_ores = any(f"burden.{name}.rate_kg_t" in flows for name, item in case.burden.items() if item.kind in ORES)
        production = np.full(len(log), 200.0)
        for _ in range(3 if mixes_ores or base.recycles else 1):
            needed, at_half = blast_needed(production), blast_needed(production / 2)
            production = production + production / 2 * (log[blast_flow].to_numpy() - needed) / (needed - at_half)
    else:
        yearly_kt = np.nan if case.hot_metal_kt is None else case.hot_metal_kt
        production = np.full(len(log), 1e3 * yearly_kt / _HOURS_IN_YEAR)
    return at(production), production
