"""Where the offer of species falls short. A certificate proves the minimum for that offer, and nothing about it."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from bfsim.equilibrium.activities import activity_columns, log_activities
from bfsim.equilibrium.solve import Solution
from bfsim.equilibrium.system import System, system_of
from bfsim.thermo.library import EVERYTHING
from bfsim.thermo.species import Species
from bfsim.units import GAS_CONSTANT_J_MOL_K, ZERO_CELSIUS_K, Array, Mask

MOST_CHECKED = 200  # points of a batch; the hottest, the coldest and an even spread
_STABLE = 1e-4  # ln of the activity; data sets meet at a transition no closer than this
_GAS_SHARE, _ELEMENT_SHARE = 1e-3, 0.05
_LEAST_LOG_SHARE = np.log(1e-6)
_MOST_NAMED = 8
_IRON_OXIDE_MELTS_C, _SLAG_MELTS_C, _EUTECTIC_C = 1370.0, 1250.0, 1148.0
# The carbon activity at which iron starts to melt falls tenfold in about this many kelvin (the Fe–C solidus).
_SOLIDUS_K = 175.0
_SLAG_FORMERS = {"Ca", "Mg", "Al", "Fe", "K", "Na"}


def limit_notes(solution: Solution) -> set[str]:
    if len(solution.problem) > MOST_CHECKED:
        celsius = solution.problem.temperature_c
        # The golden ratio keeps the spread from falling in step with a grid.
        spread = (np.arange(MOST_CHECKED) * 0.6180339887 % 1 * len(celsius)).astype(int)
        solution = solution.take(np.unique([*spread, celsius.argmin(), celsius.argmax()]))
    is_certified = np.isfinite(solution.amounts[0])
    if not is_certified.all():
        if not is_certified.any():
            return set()
        solution = solution.take(np.flatnonzero(is_certified))
    return {*_past_their_data(solution), *_left_out(solution), *_melts(solution), *_known_gaps(solution)}


def _past_their_data(solution: Solution) -> Iterator[str]:
    celsius = solution.problem.temperature_c.tolist()
    span_k = min(celsius) + ZERO_CELSIUS_K, max(celsius) + ZERO_CELSIUS_K
    ends = tuple(end for end in _data_ends(solution.problem.system) if end[2] * (span_k[end[2] > 0] - end[1]) > 1e-6)
    if not ends:
        return
    others, rows, (ends_k, sides, enthalpy_k, entropy) = _held_at_their_ends(solution.problem.system, ends)
    kelvin = solution.problem.temperature_c + ZERO_CELSIUS_K
    is_stable = log_activities(solution, others, 0.0)[rows] - (enthalpy_k / kelvin - entropy) > _STABLE
    for index in np.flatnonzero((is_stable & (sides * (kelvin - ends_k) > 1e-6)).any(axis=1)):
        species, end_k, side = ends[index]
        yield (
            f"The data for {species.column} {'end' if side > 0 else 'start'} at {end_k - ZERO_CELSIUS_K:.0f} °C, "
            f"so it is not offered {'above' if side > 0 else 'below'} that, where it would still be stable at some "
            "points. Take those as approximate."
        )


@lru_cache(maxsize=256)
def _held_at_their_ends(
    system: System, ends: tuple[tuple[Species, float, int], ...]
) -> tuple[System, list[int], Array]:
    """With H/R and S/R as they are at each end, since a polynomial cannot be trusted beyond it."""
    others = system_of(system.mechanism, system.elements, tuple(dict.fromkeys(species for species, *_ in ends)))
    held = [
        (
            end_k,
            side,
            1e3 * s.enthalpy_kj_mol(end_k) / GAS_CONSTANT_J_MOL_K,
            s.entropy_j_mol_k(end_k) / GAS_CONSTANT_J_MOL_K,
        )
        for s, end_k, side in ends
    ]
    return others, [others.species.index(species) for species, *_ in ends], np.array(held).T[:, :, None]


@lru_cache(maxsize=64)
def _data_ends(system: System) -> list[tuple[Species, float, int]]:
    """The condensed forms that no other form of their substance carries on from, upwards (1) or downwards (−1)."""
    dense, ends = system.species[system.gas.stop :], []
    for species in dense:
        shares = _shares(species)
        kin = [other for other in dense if other is not species and _shares(other) == shares]
        for end_k, side in ((species.ranges_k[-1], 1), (species.ranges_k[0], -1)):
            if not any(other.ranges_k[0] <= end_k + 2 * side <= other.ranges_k[-1] for other in kin):
                ends.append((species, float(end_k), side))
    return ends


def _shares(species: Species) -> dict[str, float]:
    atoms = sum(species.composition.values())
    return {element: round(count / atoms, 9) for element, count in species.composition.items()}


def _left_out(solution: Solution) -> Iterator[str]:
    system, problem = solution.problem.system, solution.problem
    if not system.left_out:
        return
    others = system_of(system.mechanism, system.elements, system.left_out)
    logs = log_activities(solution, others, others.gibbs_rt(problem.temperature_c, problem.pressure_bar, checked=False))
    if not ((logs[others.gas] > _LEAST_LOG_SHARE).any() or (logs[others.gas.stop :] > _STABLE).any()):
        return
    fractions, gas_kmol = np.exp(logs[others.gas].clip(max=50)), solution.amounts[system.gas].sum(axis=0)
    could_hold = others.capacity_kmol(problem.feed)[others.gas]
    in_gas = (fractions > _GAS_SHARE) | (logs[others.gas] > _LEAST_LOG_SHARE) & (
        fractions * gas_kmol > _ELEMENT_SHARE * could_hold
    )
    matters = np.vstack([in_gas & (gas_kmol > 0) | (fractions > 1), logs[others.gas.stop :] > _STABLE])
    ranks = np.argsort(-np.where(matters, logs, -np.inf).max(axis=1))[: matters.any(axis=1).sum()]
    if names := list(dict.fromkeys(others.species[rank].column for rank in ranks)):
        yield (
            f"The library has species that were not offered, and would matter: {', '.join(names[:_MOST_NAMED])}"
            f"{' and more' * (len(names) > _MOST_NAMED)}. Add them with include ('{EVERYTHING}' adds all), or rule "
            "them out with exclude."
        )


@lru_cache(maxsize=1024)
def _condensed_with(system: System, elements: tuple[str, ...], alone: bool) -> list[int]:
    """The condensed species that have these elements, and if `alone` no others."""
    fits = set.__eq__ if alone else set.__le__
    return [i for i, s in enumerate(system.species) if not s.is_gas and fits({*elements}, {*s.composition})]


def _melts(solution: Solution) -> Iterator[str]:
    celsius, system = solution.problem.temperature_c, solution.problem.system
    if celsius.max() <= _EUTECTIC_C:
        return

    def has(*elements: str, alone: bool = False) -> Mask:
        return np.asarray(solution.amounts[_condensed_with(system, elements, alone)].any(axis=0))

    if (has("Fe", "O", alone=True) & (celsius > _IRON_OXIDE_MELTS_C)).any():
        yield (
            f"Iron oxide is present above {_IRON_OXIDE_MELTS_C:g} °C, where it would melt. Its melt is modelled as "
            "fixed compounds, so take those points as approximate."
        )
    activity = activity_columns(solution, ["carbon_activity"])["carbon_activity"]
    is_wet = (celsius > _EUTECTIC_C) & (activity > 0.999 * 10 ** np.maximum((_EUTECTIC_C - celsius) / _SOLIDUS_K, -2))
    if (is_wet & (has("Fe", alone=True) | has("Fe", "C", alone=True))).any():
        yield (
            f"Above {_EUTECTIC_C:g} °C iron takes up carbon and would be molten, which is not modelled. "
            "Take the iron and graphite at those points as approximate."
        )
    if "Si" not in system.elements:
        return
    has_partner = np.any([has(element, "O") for element in _SLAG_FORMERS], axis=0)
    if (has("Si", "O") & has_partner & (celsius > _SLAG_MELTS_C)).any():
        yield (
            f"Above {_SLAG_MELTS_C:g} °C silica and the other oxides may form a molten slag, which is not modelled. "
            "Take those points as approximate."
        )


def _known_gaps(solution: Solution) -> Iterator[str]:
    system = solution.problem.system
    for row, species in enumerate(system.species):
        if "recalled" in species.note and solution.amounts[row].any():
            yield f"The data for {species.column} are recalled, not checked. Confirm them before you publish."
    if {"P", "O"} <= set(system.elements) and {"Ca", "Fe", "Mg"} & set(system.elements) and system.left_out:
        yield "The library has no phosphates or phosphides, so it puts too much phosphorus in the gas."
