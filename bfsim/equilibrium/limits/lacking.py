"""The answers that rest on a compound that we have no data for, or none at that temperature."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bfsim.equilibrium.limits.absent import would_appear
from bfsim.equilibrium.limits.gap import Gap
from bfsim.equilibrium.solve import Solution
from bfsim.equilibrium.system import System, system_of
from bfsim.thermo.formulas import in_proportion
from bfsim.thermo.holes import load_holes, rough_species
from bfsim.thermo.species import Species
from bfsim.units import ZERO_CELSIUS_K

_LACKING = (
    "There are no data for {names}, which would probably form. The answers that name them in missing_data are "
    "certified only among the species that we have, and may be far off."
)
_RECALLED = "There are {names}, which were not checked at their source. Confirm them before you publish."
_JUST_BEYOND_K = 1e-6


class DataEnd(NamedTuple):
    species: Species
    kelvin: float
    is_upper: bool


def lacking_gaps(solution: Solution) -> Iterator[Gap]:
    """Where a known compound without data would matter, or a phase would be stable beyond its data."""
    system = solution.problem.system
    low_k, high_k = (celsius + ZERO_CELSIUS_K for celsius in solution.problem.span_c)
    passed = (end for end in data_ends(system) if (high_k > end.kelvin if end.is_upper else low_k < end.kelvin))
    others, reports = _stand_ins(system, tuple(passed))
    if not reports:
        return
    points, _, matters = would_appear(solution, others)
    for row in np.flatnonzero(matters.any(axis=1)):
        where = np.zeros(len(solution.problem), dtype=bool)
        where[points[matters[row]]] = True
        yield Gap(*reports[others.species[row]], where)


def recalled_gaps(solution: Solution) -> Iterator[Gap]:
    """Where the answer holds a species whose data were not checked at their source."""
    system = solution.problem.system
    if not (rows := [row for row in _recalled_rows(system) if solution.amounts[row].any()]):
        return
    capacity_kmol = system.capacity_kmol(solution.problem.feed)
    for row in rows:
        # A gas is always present, so it counts only if it holds a thousandth of what it could.
        holds = solution.amounts[row] > 1e-3 * capacity_kmol[row]
        if holds.any():
            yield Gap(f"recalled data for {system.species[row].column}", _RECALLED, holds)


@lru_cache(maxsize=128)
def _recalled_rows(system: System) -> list[int]:
    return [row for row, species in enumerate(system.species) if "recalled" in species.note]


@lru_cache(maxsize=512)
def _stand_ins(system: System, ends: tuple[DataEnd, ...]) -> tuple[System, dict[Species, tuple[str, str]]]:
    """Rough species for what this system lacks, and each one's label and warning."""
    holes = load_holes() if system.is_open else ()
    reports = {hole: (hole.name, _LACKING) for hole in holes if set(hole.composition) <= set(system.elements)}
    for end in ends:
        verb, side = ("end", "above") if end.is_upper else ("start", "below")
        name, celsius = end.species.column, f"{end.kelvin - ZERO_CELSIUS_K:.0f} °C"
        reports[_beyond(end)] = (
            f"{name} {side} {celsius}",
            f"The data for {name} {verb} at {celsius}, so it is not offered {side} that, where it would still be "
            "stable at some points. Those may be far off.",
        )
    return system_of(system.mechanism, system.elements, tuple(reports)), reports


def _beyond(end: DataEnd) -> Species:
    """The phase beyond its data, with H and S as they are at the end, since a polynomial cannot be trusted there."""
    species = end.species
    return rough_species(
        species.name,
        species.composition,
        enthalpy_kj_mol=float(species.enthalpy_kj_mol(end.kelvin)),
        entropy_j_mol_k=float(species.entropy_j_mol_k(end.kelvin)),
        ranges_k=(end.kelvin + _JUST_BEYOND_K, math.inf) if end.is_upper else (0.0, end.kelvin - _JUST_BEYOND_K),
    )


@lru_cache(maxsize=128)
def data_ends(system: System) -> list[DataEnd]:
    """Where a condensed form's data stop within 25 to 3000 °C, and no other form of its substance carries on."""
    # Of the associates only iron's are forms of a substance: they take the place of pure γ and liquid iron.
    dense = [s for s in system.species[system.gas.stop :] if not s.is_associate or set(s.composition) == {"Fe"}]
    ends = []
    for species in (species for species in dense if not species.is_associate):
        kin = [other for other in dense if in_proportion(other.composition, species.composition)]
        low_k, high_k = species.ranges_k[[0, -1]].tolist()
        for end, beyond_k in (
            (DataEnd(species, high_k, True), high_k + 2),
            (DataEnd(species, low_k, False), low_k - 2),
        ):
            is_in_reach = 25 + _JUST_BEYOND_K < end.kelvin - ZERO_CELSIUS_K < 3000
            if is_in_reach and not any(other.ranges_k[0] <= beyond_k <= other.ranges_k[-1] for other in kin):
                ends.append(end)
    return ends
