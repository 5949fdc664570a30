"""Score liquid iron, austenite and slag on what their fits never saw.

Everything here goes through `equilibrate_table`, as a user would, and not through the solver that made the fit.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

import bfsim
from bfsim.thermo.formulas import molar_mass
from bfsim.thermo.solutions import SLAG
from bfsim.units import ZERO_CELSIUS_K
from mechanisms.solutions import hallstedt
from mechanisms.solutions.slag import measured

OXIDES = list(SLAG.parts[:4])
FURNACE_BASICITY = (0.9, 1.3)
_ARGON_KG = 1e-3


def solved(feed_kg: Mapping[str, Any], celsius: Any, **options: Any) -> pd.DataFrame:
    """The equilibrium of some kg of each substance, with the solutions."""
    feed = {**feed_kg, "temperature_c": celsius}
    return bfsim.equilibrate_table(feed, feed_unit="kg", solutions=True, engine="batch", **options)


def _molten(rows: pd.DataFrame, more_kg: Mapping[str, Any] | None = None, **options: Any) -> pd.DataFrame:
    """Each row's slag with no solid offered, so that one under its liquidus stays as it was measured."""
    feed = {oxide: rows[f"{oxide}_pct"].to_numpy() for oxide in OXIDES} | {"Ar": _ARGON_KG, **(more_kg or {})}
    return solved(feed, rows["temperature_k"].to_numpy() - ZERO_CELSIUS_K, **{"species": "Ar"} | options)


def is_in_range(rows: pd.DataFrame) -> pd.Series:
    """Whether each slag's four oxides are within the range outside which answers are marked."""
    return pd.concat([rows[f"{oxide}_pct"].between(*SLAG.range_pct[oxide]) for oxide in OXIDES], axis=1).all(axis=1)


def saturated_carbon(count: int = 40, seed: int = 0) -> pd.DataFrame:
    """Carbon in iron with graphite: at the corners of 1200 to 1650 °C and 0 to 2 % Si, and at random points between."""
    corners = [(1200, 0), (1200, 2), (1650, 0), (1650, 2)]
    rows = []
    for celsius, silicon_pct in [*corners, *np.random.default_rng(seed).uniform((1200, 0), (1650, 2), (count, 2))]:
        # With little spare graphite, the liquid has about this silicon.
        theirs = hallstedt.solve({"C": 6.0, "Si": silicon_pct}, celsius).pct[hallstedt.LIQUID]
        ours = solved({"Fe": 94 - silicon_pct, "C": 6.0, "Si": silicon_pct}, celsius).iloc[0]
        rows.append((celsius, theirs.get("Si", 0.0), theirs["C"], ours["metal_C_pct"]))
    return pd.DataFrame(rows, columns=["temperature_c", "Si_pct", "hallstedt", "bfsim"])


def first_appearance(phase: str, carbon_pct: float, between_c: tuple[float, float]) -> pd.Series:
    """The state of an Fe–C alloy at the lowest temperature at which it holds a solution, to 0.05 K."""
    states = solved({"Fe": 100 - carbon_pct, "C": carbon_pct}, np.arange(*between_c, 0.05))
    return states[states[f"{phase}_kg"] > 0].iloc[0]


def invariants() -> pd.DataFrame:
    """The eutectic and the eutectoid, which were targets of the fit, and the peritectic, which was not."""
    eutectic, eutectoid = first_appearance("metal", 3.5, (1120, 1190)), first_appearance("austenite", 0.4, (700, 780))
    peritectic = first_appearance("metal", 0.12, (1450, 1530))
    (eutectic_c, melt), (eutectoid_c, solid) = hallstedt.eutectic(), hallstedt.eutectoid()
    peritectic_c, _ = hallstedt.invariant(hallstedt.LIQUID, 0.12, (1450, 1530))
    rows = [
        ("eutectic, °C", eutectic_c, eutectic["temperature_c"]),
        ("its liquid, % C", melt.pct[hallstedt.LIQUID]["C"], eutectic["metal_C_pct"]),
        ("its austenite, % C", melt.pct[hallstedt.FCC]["C"], eutectic["austenite_C_pct"]),
        ("eutectoid, °C", eutectoid_c, eutectoid["temperature_c"]),
        ("its austenite, % C", solid.pct[hallstedt.FCC]["C"], eutectoid["austenite_C_pct"]),
        ("peritectic, °C", peritectic_c, peritectic["temperature_c"]),
    ]
    return pd.DataFrame(rows, columns=["quantity", "hallstedt", "bfsim"])


def silica_misses() -> pd.DataFrame:
    """The held-out slags, with the `miss` in ln a(SiO₂) and their `basicity`."""
    rows = measured("activities", "held out")
    miss = np.log(_molten(rows)["cristobalite_activity"] / rows["a_SiO2"])
    return rows.assign(miss=miss, basicity=rows["CaO_pct"] / rows["SiO2_pct"])


def liquidus_misses() -> pd.DataFrame:
    """The held-out slags, with the `miss` in K of the temperature at which the last solid goes."""
    rows, celsius = measured("liquidus", "held out"), np.arange(1100.0, 1600.1, 1.0)
    ours = []
    for _, row in rows.iterrows():
        states = solved({oxide: row[f"{oxide}_pct"] for oxide in OXIDES}, celsius)
        has_solids = states["slag_kg"] < 0.9999 * sum(row[f"{oxide}_pct"] for oxide in OXIDES)
        ours.append(celsius[has_solids].max())
    return rows.assign(miss=ours - rows["liquidus_c"])


def capacity_misses() -> pd.DataFrame:
    """The held-out slags under CO, CO₂ and SO₂, with the `miss` in log₁₀ of % S × √(pO₂/pS₂)."""
    rows = measured("sulphide-capacities", "held out")
    states = _molten(rows, {"CO": 500, "CO2": 500, "SO2": 10}, species="Ar,CO,CO2,SO2,S2,O2")
    capacity = states["slag_S_pct"] * np.sqrt(states["O2_pct"] / states["S2_pct"])
    return rows.assign(miss=np.log10(capacity / rows["capacity"]))


def minor_oxide_misses() -> pd.DataFrame:
    """The held-out slags with FeO or MnO, with the `miss` in ln of that oxide's activity coefficient."""
    rows = measured("minor-oxides", "held out")
    # A little iron fixes the potential of FeO, whose standard state is the melt that stands with iron.
    more_kg = {"FeO": rows["FeO_pct"].to_numpy(), "MnO": rows["MnO_pct"].to_numpy(), "Fe": 1.0}
    states = _molten(rows, more_kg, species="Ar,iron", activities="MnO_solid,wustite_liquid")
    kmol = {part: states[f"slag_{part}_pct"] / molar_mass(part) for part in SLAG.parts[:-1]}
    cations = sum(kmol.values()) + kmol["Al2O3"]
    coefficients = states["wustite_liquid_activity"] / kmol["FeO"], states["MnO_solid_activity"] / kmol["MnO"]
    ours = cations * np.where(rows["FeO_pct"] > 0, *coefficients)
    return rows.assign(miss=np.log(ours / rows["activity_coefficient"]))


def held_out_fusion() -> tuple[float, float]:
    """The melting point of åkermanite in °C, and its heat of fusion in kJ/mol."""
    states = solved({"akermanite": molar_mass("Ca2MgSi2O7")}, np.arange(1350.0, 1550, 0.5))
    has_crystals = states["akermanite_kmol"] > 0
    is_solid, is_molten = states["slag_kg"] == 0, states["slag_kg"] > 0.9999 * molar_mass("Ca2MgSi2O7")
    start, end = states[is_solid].iloc[-1], states[is_molten].iloc[0]
    return float(states["temperature_c"][has_crystals].max()), float(end["enthalpy_mj"] - start["enthalpy_mj"])


def slag_scores() -> pd.DataFrame:
    """The bias and the rms of each kind of miss."""
    silica, liquidus, capacity, minor = silica_misses(), liquidus_misses(), capacity_misses(), minor_oxide_misses()
    groups = {
        "ln a(SiO₂), all": silica,
        "ln a(SiO₂), CaO/SiO₂ of 0.9 to 1.3": silica[silica["basicity"].between(*FURNACE_BASICITY)],
        "liquidus in K, all": liquidus,
        "liquidus in K, within the range": liquidus[is_in_range(liquidus)],
        "liquidus in K, CaO/SiO₂ of 0.9 to 1.3": liquidus.query("0.9 <= CaO_pct / SiO2_pct <= 1.3"),
        "log₁₀ sulphide capacity, all": capacity,
        "log₁₀ sulphide capacity, within the range": capacity[is_in_range(capacity)],
        "ln activity coefficient of FeO": minor[minor["FeO_pct"] > 0],
        "ln activity coefficient of MnO": minor[minor["MnO_pct"] > 0],
    }
    rows = [(name, len(g), g["miss"].mean(), np.sqrt((g["miss"] ** 2).mean())) for name, g in groups.items()]
    return pd.DataFrame(rows, columns=["quantity", "points", "bias", "rms"])
