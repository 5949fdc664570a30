"""The iron that would stand with coke and CO under a given slag.

The slag's analysis is known, so nothing has to be minimised. It fixes its oxides' potentials, and three reactions then
fix those of the metal's solutes:

    C (graphite) = [C]
    SiO₂ + 2 C = [Si] + 2 CO
    CaS + CO = CaO + C + [S]

Manganese is left out of the metal. Each per cent of it would add about 0.03 points of carbon.
"""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

import numpy as np

from bfsim.equilibrium.system import system_of
from bfsim.thermo.library import shipped_species
from bfsim.thermo.mechanism import load_mechanism
from bfsim.thermo.solutions import MELILITE, METAL, SLAG, SolutionPhase, associates_of
from bfsim.thermo.speciation import potentials_of, with_solvent
from bfsim.thermo.species import Species
from bfsim.units import ZERO_CELSIUS_K, Array, Mask, Value

_USUAL_PCT, _USUAL_C = {"CaO": 40, "SiO2": 36, "Al2O3": 13, "MgO": 9, "FeO": 0, "MnO": 0.4, "S": 1}, 1500.0
_SLAG_ELEMENTS = {"Al", "Ca", "Mg", "O", "Si"}
_NOT_THERE = -700.0  # a potential over RT


class UnderSlag(NamedTuple):
    """For each point. The analysis is NaN where no iron could stand under that slag."""

    metal_pct: dict[str, Array]
    has_solids: Mask  # whether some oxide would crystallise from the slag


def metal_under(slag_kmol: Mapping[str, Value], celsius: Value, co_bar: Value) -> UnderSlag:
    """Return the analysis of the metal, in mass %. `slag_kmol` has the parts that a slag's analysis lists."""
    # A single temperature stays single, so that the energies are worked out once.
    celsius, amounts = np.atleast_1d(celsius), [slag_kmol.get(part, 0.0) for part in SLAG.parts]
    shape = np.broadcast_shapes(celsius.shape, *map(np.shape, amounts))
    kmol = np.column_stack([np.broadcast_to(amount, shape) for amount in amounts])
    slag_rt = np.broadcast_to(_gibbs_rt(_members(SLAG), celsius), (len(kmol), len(_members(SLAG))))
    # A usual slag's potentials, moved with the energies, are within a few steps of any other's.
    start = _usual_potentials() + (slag_rt - _gibbs_rt(_members(SLAG), np.array([_USUAL_C]))) @ _inverse(SLAG)
    in_slag = potentials_of(_make_up(SLAG), slag_rt, kmol, start)

    graphite_rt, monoxide_rt = _gibbs_rt(_reductants(), celsius).T
    oxygen = monoxide_rt + np.log(co_bar) - graphite_rt
    silicon = in_slag[:, SLAG.parts.index("SiO2")] - 2 * oxygen
    sulphur = in_slag[:, SLAG.parts.index("S")] + oxygen  # the slag's S is in place of an O
    solutes = {"C": graphite_rt, "Si": silicon, "Mn": _NOT_THERE, "S": sulphur}
    potentials = np.column_stack(np.broadcast_arrays(*(solutes[part] for part in METAL.parts[1:])))
    kg = with_solvent(_make_up(METAL), _gibbs_rt(_members(METAL), celsius), potentials) * METAL.molar_masses
    pct = 100 * kg / kg.sum(axis=1, keepdims=True)
    return UnderSlag(dict(zip(METAL.parts, pct.T, strict=True)), _has_solids(in_slag, celsius))


def _has_solids(potentials: Array, celsius: Array) -> Mask:
    """Whether any solid oxide, or melilite as a whole, has an activity above one."""
    solids = _solid_oxides()
    log_activities = potentials @ SLAG.make_up([solid.composition for solid in solids]).T - _gibbs_rt(solids, celsius)
    melilite = np.exp(log_activities[:, [solid.name in MELILITE for solid in solids]]).sum(axis=1)
    return np.asarray((log_activities.max(axis=1) > 0) | (melilite > 1))


def _gibbs_rt(species: tuple[Species, ...], celsius: Array) -> Array:
    """G/RT at 1 bar (temperatures × species), infinite outside a species' data."""
    system = system_of(load_mechanism(), (), species)
    by_row = system.gibbs_rt(celsius, np.ones(len(celsius)))
    return np.asarray(by_row[[system.species.index(one) for one in species]].T)


@cache
def _members(phase: SolutionPhase) -> tuple[Species, ...]:
    return tuple(associates_of(phase))


@cache
def _make_up(phase: SolutionPhase) -> Array:
    return phase.make_up([associate.composition for associate in _members(phase)])


@cache
def _inverse(phase: SolutionPhase) -> Array:
    """Turns the associates' energies into the potentials of the parts that match them best."""
    return np.asarray(np.linalg.pinv(_make_up(phase)).T, dtype=float)


@cache
def _reductants() -> tuple[Species, ...]:
    return load_mechanism()["graphite"], load_mechanism()["CO"]


@cache
def _solid_oxides() -> tuple[Species, ...]:
    """The minerals of CaO, SiO₂, Al₂O₃ and MgO that have data at a hearth's temperature."""
    return tuple(
        species
        for species in shipped_species()
        if species.default
        and not (species.is_gas or species.is_liquid)
        and {"O"} < set(species.composition) <= _SLAG_ELEMENTS
        and species.covers(np.array(_USUAL_C + ZERO_CELSIUS_K))
    )


@cache
def _usual_potentials() -> Array:
    kmol = np.array([[_USUAL_PCT[part] for part in SLAG.parts]]) / SLAG.molar_masses
    return potentials_of(_make_up(SLAG), _gibbs_rt(_members(SLAG), np.array([_USUAL_C])), kmol)
