"""The answers in which pure iron or pure water would really dissolve something."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from bfsim.equilibrium.activities import activity_columns
from bfsim.equilibrium.limits.gap import Gap
from bfsim.equilibrium.limits.melts import APPROXIMATE, rows_of_kind, without_solutions
from bfsim.equilibrium.solve import Solution
from bfsim.equilibrium.system import System
from bfsim.thermo.solutions import AUSTENITE, METAL
from bfsim.units import ZERO_CELSIUS_K, Array, Value

_AUSTENITE_RANGE_C, _EUTECTIC_C = (727.0, 912.0), 1148.0
_EUTECTOID_C_PER_FE, _LEAST_C_PER_FE = 0.036, 0.005  # 0.77 and 0.1 % of carbon by mass
_MOST_C_PER_FE, _LEAST_ACTIVITY = 0.1, 0.01  # austenite lies within these at any temperature
# The carbon activity at which iron starts to melt falls tenfold in about this many kelvin (the Fe–C solidus).
_SOLIDUS_K = 175.0
_IRON_MELTS_C, _IN_MOLTEN_IRON = 1536.0, ("O", "S", "P", "Si", "Al", "Mn", "Cr", "V", "Ti", "Ni", "Cu")
_LEAST_SOLUTE_PER_WATER = 1e-4
_WATER_ENDS_C = 327.0  # with its data


def molten_iron_gaps(solution: Solution) -> Iterator[Gap]:
    """Where molten iron stands beside oxygen, sulphur or other metals, which would dissolve in it."""
    problem = solution.problem
    solutes = [row for row, element in enumerate(problem.system.elements) if element in _IN_MOLTEN_IRON]
    if problem.span_c[1] <= _IRON_MELTS_C or not solutes:
        return
    where = (problem.temperature_c > _IRON_MELTS_C) & (_kmol(solution, "Fe") > 0) & problem.feed[solutes].any(axis=0)
    if where.any():
        note = f"Molten iron would dissolve oxygen, sulphur and other metals. {without_solutions(problem.system)}"
        yield Gap("solutes in molten iron", note, where)


def aqueous_gaps(solution: Solution) -> Iterator[Gap]:
    """Where liquid water stands beside salts, acids or ammonia, which would dissolve in it."""
    soluble = _soluble_rows(solution.problem.system)
    if solution.problem.span_c[0] >= _WATER_ENDS_C or not soluble:
        return
    water_kmol = _kmol(solution, "water")
    where = water_kmol > 0
    if (points := np.flatnonzero(where)).size:
        solute_kmol = sum(solution.amounts[row].take(points) for row in soluble)
        where[points] = solute_kmol > _LEAST_SOLUTE_PER_WATER * water_kmol[points]
    if where.any():
        yield Gap("aqueous solution", f"The water would dissolve salts, acids or ammonia, {APPROXIMATE}", where)


@lru_cache(maxsize=128)
def _soluble_rows(system: System) -> list[int]:
    """Ammonia, the oxides of sulphur, and whatever holds a halogen or an alkali outside a silicate."""
    return [
        row
        for row, species in enumerate(system.species)
        if species.name in ("NH3", "SO2", "SO3")
        or ({"Cl", "F", "K", "Na"} & set(species.composition) and "Si" not in species.composition)
    ]


def carbon_in_iron_gaps(solution: Solution, activity: Value | None) -> Iterator[Gap]:
    """Where pure iron would really be molten with carbon, or austenite that holds more than the graphite present.

    `activity` is that of carbon, if it has been worked out already.
    """
    system, problem = solution.problem.system, solution.problem
    if problem.span_c[1] <= _AUSTENITE_RANGE_C[0] or "C" not in system.elements or not rows_of_kind(system, "Fe"):
        return
    if {METAL.name, AUSTENITE.name} <= system.solutions.keys():
        return
    if activity is None:
        activity = activity_columns(solution, ["carbon_activity"])["carbon_activity"]
    iron_kmol, graphite_kmol = _kmol(solution, "Fe"), _kmol(solution, "C")
    is_molten = np.zeros(len(problem), dtype=bool)
    if problem.span_c[1] > _EUTECTIC_C:
        above_k = problem.state_c - _EUTECTIC_C
        solidus_activity = np.where(above_k > 0, 0.999 * 10 ** np.maximum(-above_k / _SOLIDUS_K, -2), np.inf)
        is_molten = activity > solidus_activity.take(problem.state, mode="clip")
        is_molten &= (iron_kmol > 0) | (_kmol(solution, "C-Fe") > 0)
        if is_molten.any():
            note = f"Above {_EUTECTIC_C:g} °C iron takes up carbon and would be molten. {without_solutions(system)}"
            yield Gap("molten iron with carbon", note, is_molten)

    is_austenite = (graphite_kmol < _MOST_C_PER_FE * iron_kmol) & (problem.temperature_c > _AUSTENITE_RANGE_C[0])
    is_austenite &= (activity > _LEAST_ACTIVITY) & ~is_molten
    if (points := np.flatnonzero(is_austenite)).size:
        celsius = problem.temperature_c[points]
        to_form = np.interp(celsius, _AUSTENITE_RANGE_C, (_EUTECTOID_C_PER_FE, _LEAST_C_PER_FE))
        to_matter = np.maximum(graphite_kmol[points] / iron_kmol[points], to_form)
        is_austenite[points] = np.take(activity, points) > austenite_carbon_activity(to_matter, celsius)
        if is_austenite.any():
            note = f"The iron would dissolve carbon as austenite. {without_solutions(system)}"
            yield Gap("carbon in iron", note, is_austenite)


def _kmol(solution: Solution, kind: str) -> Array:
    """The amount of all the phases of a kind."""
    rows = [solution.amounts[row] for row in rows_of_kind(solution.problem.system, kind)]
    return np.asarray(sum(rows[1:], rows[0]) if rows else np.zeros(len(solution.problem)))


def austenite_carbon_activity(c_per_fe: Array, celsius: Array) -> Array:
    """log a = 2300/T − 0.920 + 3860 y/T + log(y / (1 − y)), with y atoms of C to one of Fe (Chipman, 1972)."""
    kelvin = celsius + ZERO_CELSIUS_K
    return np.asarray(10 ** ((2300 + 3860 * c_per_fe) / kelvin - 0.920) * c_per_fe / (1 - c_per_fe))
