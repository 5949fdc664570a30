"""The answers whose pure phases would really melt together, or dissolve in each other.

The temperatures are the lowest eutectics of each system, rounded. They are recalled, not checked.
"""

import itertools
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from bfsim.equilibrium.activities import activity_columns
from bfsim.equilibrium.limits.gap import Gap
from bfsim.equilibrium.solve import Solution
from bfsim.equilibrium.system import System
from bfsim.units import ZERO_CELSIUS_K, Array, Value


class Melt(NamedTuple):
    """Phases of each of the `kinds` together form a melt, or an alloy, above this temperature.

    A kind is a pattern for a phase's elements in alphabetical order, such as "Ca-Fe-O", or else for its column.
    """

    name: str
    above_c: float
    kinds: tuple[str, ...]
    least_share: float = 0.01  # of the feed's metal and silicon atoms, for a kind of phase to count


_SILICATE, _FERROUS = ".*O-(.*-)?Si(-.*)?", "wustite|fayalite"
_MORE_THAN_COKE_BRINGS = 0.03  # an ordinary furnace's sulphur binds about 1 % of its iron
_MELTS: tuple[Melt, ...] = (
    Melt("molten alkali silicate", 750, ("(K|Na)-O-Si", "O-Si|(K|Na)-O-Si")),
    Melt("molten oxysulphide", 920, ("wustite", "Fe-S"), _MORE_THAN_COKE_BRINGS),
    Melt("molten iron sulphide", 988, ("Fe", "Fe-S"), _MORE_THAN_COKE_BRINGS),
    Melt("molten alkali silicate", 990, (".*(K|Na)-O-Si", "O-Si")),
    Melt("molten slag", 1090, (_FERROUS, ".*Ca-(.*-)?O(-.*)?")),
    Melt("molten slag", 1177, ("fayalite",)),
    Melt("molten calcium ferrite", 1205, ("calcium_ferrite",)),
    Melt("molten slag", 1250, (_SILICATE, "(.*-)?(Al|Ca|Fe|K|Mg|Mn|Na)-(.*-)?O(-.*)?")),
    Melt("molten calcium aluminate", 1360, ("Al-Ca-O",)),
    Melt("molten iron oxide", 1370, ("Fe-O",)),
    Melt("molten calcium ferrite", 1435, ("Ca-Fe-O",)),
    Melt("molten slag", 1400, ("(Fe|Mn)-O-Ti|Al-Fe-O",)),
    Melt("molten silicide", 1050, ("Mn-Si",)),
    Melt("molten silicide", 1200, ("Fe-Si",)),
    Melt("molten manganese carbide", 1230, ("C-Mn",)),
)
_SALTS = ("(Cl-K|Cl-Na)", "(F-K|F-Na)", "(C-K-O|C-Na-O)", "(K-O-S|Na-O-S)", "Cl-(Fe|Mg|Mn|Zn)|Ca-Cl")
_MELTS += tuple(Melt("molten salts", 600, pair) for pair in itertools.combinations(_SALTS, 2))
_MELTS += tuple(Melt("molten salts", 650, pair) for pair in (("Cl-K", "Cl-Na"), ("C-K-O", "C-Na-O")))
_ALLOYING = ("Al", "Cr", "Cu", "Fe", "Mn", "Ni", "Ti", "V", "Zn")
_MELTS += tuple(Melt("alloy", 400, pair) for pair in itertools.combinations(_ALLOYING, 2))

_NON_METALS, _NOTHING_KMOL = ("C", "H", "O", "N", "S", "P", "F", "Cl", "Ar", "He"), 1e-300

_AUSTENITE_RANGE_C, _EUTECTIC_C = (727.0, 912.0), 1148.0
_EUTECTOID_C_PER_FE, _LEAST_C_PER_FE = 0.036, 0.005  # 0.77 and 0.1 % of carbon by mass
_MOST_C_PER_FE, _LEAST_ACTIVITY = 0.1, 0.01  # austenite lies within these at any temperature
# The carbon activity at which iron starts to melt falls tenfold in about this many kelvin (the Fe–C solidus).
_SOLIDUS_K = 175.0
_APPROXIMATE = "which is not modelled. Take the answers that name it in missing_data as approximate."


def melt_gaps(solution: Solution) -> Iterator[Gap]:
    """The melts and alloys that the condensed phases would form."""
    system, hottest_c = solution.problem.system, solution.problem.span_c[1]
    possible = [melt for melt in _possible(system) if hottest_c > melt.above_c]
    if not possible:
        return
    metals = [number for number, element in enumerate(system.elements) if element not in _NON_METALS]
    metal_atoms, fed_kmol = system.formula[:, metals].sum(axis=1), sum(solution.problem.feed[row] for row in metals)

    @cache
    def share(kind: str) -> Array:
        held_kmol = sum(metal_atoms[row] * solution.amounts[row] for row in _rows_of(system, kind))
        return np.asarray(held_kmol / np.maximum(fed_kmol, _NOTHING_KMOL))

    for melt in possible:
        where = solution.problem.temperature_c > melt.above_c
        for kind in melt.kinds:
            where &= share(kind) > melt.least_share
        if where.any():
            yield Gap(melt.name, f"The pure phases would melt or mix into {{names}}, {_APPROXIMATE}", where)


@lru_cache(maxsize=128)
def _possible(system: System) -> list[Melt]:
    """The melts that this system has the phases for."""
    return [melt for melt in _MELTS if all(_rows_of(system, kind) for kind in melt.kinds)]


@lru_cache(maxsize=4096)
def _rows_of(system: System, kind: str) -> list[int]:
    return [
        row
        for row, species in enumerate(system.species)
        if not species.is_gas
        and (re.fullmatch(kind, "-".join(sorted(species.composition))) or re.fullmatch(kind, species.column))
    ]


def carbon_in_iron_gaps(solution: Solution, activity: Value | None) -> Iterator[Gap]:
    """Where pure iron would really be molten with carbon, or austenite that holds more than the graphite present.

    `activity` is that of carbon, if it has been worked out already.
    """
    system, problem = solution.problem.system, solution.problem
    if problem.span_c[1] <= _AUSTENITE_RANGE_C[0] or "C" not in system.elements or not _rows_of(system, "Fe"):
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
            note = f"Above {_EUTECTIC_C:g} °C iron takes up carbon and would be molten, {_APPROXIMATE}"
            yield Gap("molten iron with carbon", note, is_molten)

    is_austenite = (graphite_kmol < _MOST_C_PER_FE * iron_kmol) & (problem.temperature_c > _AUSTENITE_RANGE_C[0])
    is_austenite &= (activity > _LEAST_ACTIVITY) & ~is_molten
    if (points := np.flatnonzero(is_austenite)).size:
        celsius = problem.temperature_c[points]
        to_form = np.interp(celsius, _AUSTENITE_RANGE_C, (_EUTECTOID_C_PER_FE, _LEAST_C_PER_FE))
        to_matter = np.maximum(graphite_kmol[points] / iron_kmol[points], to_form)
        is_austenite[points] = np.take(activity, points) > austenite_carbon_activity(to_matter, celsius)
        if is_austenite.any():
            yield Gap("carbon in iron", f"The iron would dissolve carbon as austenite, {_APPROXIMATE}", is_austenite)


def _kmol(solution: Solution, kind: str) -> Array:
    """The amount of all the phases of a kind."""
    rows = [solution.amounts[row] for row in _rows_of(solution.problem.system, kind)]
    return np.asarray(sum(rows[1:], rows[0]) if rows else np.zeros(len(solution.problem)))


def austenite_carbon_activity(c_per_fe: Array, celsius: Array) -> Array:
    """log a = 2300/T − 0.920 + 3860 y/T + log(y / (1 − y)), with y atoms of C to one of Fe (Chipman, 1972)."""
    kelvin = celsius + ZERO_CELSIUS_K
    return np.asarray(10 ** ((2300 + 3860 * c_per_fe) / kelvin - 0.920) * c_per_fe / (1 - c_per_fe))
