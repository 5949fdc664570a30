"""Results on the lower furnace: flame, direct reduction and metal."""

from functools import partial

import numpy as np

from bfsim.furnace.results.lazy import Column, Results
from bfsim.furnace.streams.injected import substances_kmol
from bfsim.materials.burden import MINOR_OXIDES
from bfsim.thermo.formulas import mass_kg, molar_mass
from bfsim.units import Value, molar_volume_m3_kmol


def _metal_pct(element: str, results: Results) -> Value:
    return results.furnace.lower.metal.get(element, 0.0) * molar_mass(element) / 10


def _aist_raft_c(results: Results) -> Value:
    """The AIST's regression for the flame temperature in °C, for comparison only:

        1489 + 0.82 T − 5.705 m + 52.778 (x − 21) − Σ c × 100 × injectant / blast

    T is the blast's temperature, m its moisture in g/m³ and x its % of oxygen. Injectants are in kg, and the blast in
    m³ at 0 °C. It is NaN if the tuyeres take something for which the regression has no coefficient c.
    """
    case, points, blast = results.case, results.furnace.points, results.furnace.blast
    blast_m3 = blast.dry_kmol * molar_volume_m3_kmol(0)
    moisture_g_m3 = 1e3 * blast.water * molar_mass("H2O") / blast_m3
    flame_c = (
        1489 + 0.82 * case.blast_temperature_c - 5.705 * moisture_g_m3 + 52.778 * (results["blast_oxygen_pct"] - 21)
    )
    uncovered = case.recycle.tuyere_m3_t
    for row in (row for row in points.injections if row.level == "tuyere"):
        if row.named and row.named.aist_cooling_k:
            kg = mass_kg(substances_kmol(points, row)) if row.is_gas else row.rate
            flame_c = flame_c - row.named.aist_cooling_k * 100 * kg / blast_m3
        else:
            uncovered = uncovered + row.rate
    return np.where(uncovered > 0, np.nan, flame_c)


FLAME: dict[str, Column] = {"raft_c": lambda results: results.furnace.raceway.flame_c}
HEARTH: dict[str, Column] = {
    **{f"metal_{element}_pct": partial(_metal_pct, element) for element in MINOR_OXIDES},
    "bosh_gas_m3_t": lambda results: results.m3(sum(results.furnace.raceway.gas.values())),
    "raft_aist_c": _aist_raft_c,
    "direct_reduction_pct": lambda results: 100 * results.furnace.direct_reduction,
}
