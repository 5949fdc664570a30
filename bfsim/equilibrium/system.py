"""A set of species in their phases, their energies, and many points of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bfsim.base.forking import cached_property
from bfsim.errors import InputError
from bfsim.thermo.mechanism import Mechanism
from bfsim.thermo.species import RANGE_SLACK_K, Species, enthalpy_terms, entropy_terms
from bfsim.units import GAS_CONSTANT_J_MOL_K, PA_PER_BAR, ZERO_CELSIUS_K, Array, Indices, Value

TEMPERATURE_RANGE_C = (25.0, 3000.0)
PRESSURE_RANGE_BAR = (0.001, 100.0)
MAX_ELEMENTS = 20
MAX_SPECIES = 1000
MAX_MIXTURES = 8

Names = Sequence[str] | str


def split_names(names: Names) -> tuple[str, ...]:
    """A list of names, or one string of them with commas."""
    parts = names.split(",") if isinstance(names, str) else names
    return tuple(name.strip() for name in parts if name.strip())


def _enthalpy_terms_mj_kmol(kelvin: Value) -> Array:
    return np.asarray(enthalpy_terms(kelvin) * (GAS_CONSTANT_J_MOL_K * kelvin / 1e3))


def _gibbs_terms(kelvin: Value) -> Array:
    return enthalpy_terms(kelvin) - entropy_terms(kelvin)


@dataclass(frozen=True, eq=False)
class System:
    """Species in phase order: the gas, any ideal mixtures, then the pure phases."""

    elements: tuple[str, ...]
    species: tuple[Species, ...]
    mixtures: tuple[slice, ...]  # the first is the gas, which may have no species
    formula: Array  # species × elements
    mechanism: Mechanism
    left_out: tuple[Species, ...] = ()  # of the library, and not on purpose
    is_open: bool = False  # whether it is meant to hold every species that matters, and not a user's own list

    @property
    def gas(self) -> slice:
        return self.mixtures[0]

    @property
    def pure(self) -> slice:
        return slice(self.mixtures[-1].stop, len(self.species))

    def enthalpy_mj_kmol(self, temperature_c: Array) -> Array:
        """Species × states, relative to the elements at 25 °C."""
        kelvin = temperature_c + ZERO_CELSIUS_K
        return self._evaluate(_enthalpy_terms_mj_kmol, kelvin)

    def _evaluate(self, terms_at: Callable[[Value], Array], kelvin: Array) -> Array:
        breaks, coefficients = self._polynomials
        piece = breaks.searchsorted(kelvin)
        if len(kelvin) == 1:
            return np.asarray((coefficients[piece[0]] @ terms_at(kelvin.item()))[:, None])
        # A state's values lie together, as the engines read them.
        terms, values = terms_at(kelvin).T, np.empty((len(kelvin), len(self.species)))
        for number in np.unique(piece):
            at = np.flatnonzero(piece == number)
            values[at] = terms[at] @ coefficients[number].T
        return values.T

    def gibbs_rt(self, temperature_c: Array, pressure_bar: Array, *, checked: bool = True) -> Array:
        """G/RT of each pure species at each state (species × states); infinite outside its data."""
        kelvin = temperature_c + ZERO_CELSIUS_K
        pascal = pressure_bar * PA_PER_BAR
        gibbs = self._evaluate(_gibbs_terms, kelvin)
        reference_pa, volume, lowest_k, highest_k = self._constants
        gas, dense = self.gas, slice(self.gas.stop, None)
        gibbs[gas] += np.log(pascal / reference_pa[gas])
        gibbs[dense] += volume[dense] * (pascal - reference_pa[dense]) / (1e3 * GAS_CONSTANT_J_MOL_K * kelvin)
        outside = (kelvin < lowest_k) | (kelvin > highest_k)
        if checked and outside[gas].any():
            row, column = np.argwhere(outside[gas])[0]
            low, high = self.species[row].ranges_k[[0, -1]] - ZERO_CELSIUS_K
            raise InputError(
                f"temperature_c = {temperature_c[column]:g} is outside the data for the gas "
                f"{self.species[row].name} ({low:g} to {high:g}). Stay within them, or exclude that gas."
            )
        gibbs[outside] = np.inf
        return gibbs

    def capacity_kmol(self, feed: Array) -> Array:
        """The most of each species that each feed could make (species × points)."""
        if feed.shape[1] == 1:
            ratios = np.divide(feed.T, self.formula, out=np.full(self.formula.shape, np.inf), where=self.formula > 0)
            return np.asarray(ratios.min(axis=1, keepdims=True))
        capacity = np.full((len(self.species), feed.shape[1]), np.inf)
        for element, atoms in enumerate(self.formula.T):
            has = atoms > 0
            capacity[has] = np.minimum(capacity[has], feed[element] / atoms[has, None])
        return capacity

    @cached_property
    def _polynomials(self) -> tuple[Array, Array]:
        """All species on common ranges, so that each range is one matrix product."""
        breaks = np.unique(np.concatenate([species.ranges_k[1:-1] for species in self.species]))
        probes = np.append(breaks, np.inf)
        return breaks, np.stack([species.coefficients_at(probes) for species in self.species], axis=1)

    @cached_property
    def _constants(self) -> tuple[Array, ...]:
        rows, starts = [], [(s.ranges_k[0], s.composition) for s in self.species if not s.is_gas]
        for species in self.species:
            low, high = species.ranges_k[[0, -1]]
            # At a transition only the upper form is offered, or a mixture would count both.
            succeeded = not species.is_gas and (high, species.composition) in starts
            high += -2 * RANGE_SLACK_K if succeeded else 0.0
            volume = species.volume_m3_kmol or 0.0
            rows.append([species.reference_pressure_pa, volume, low - RANGE_SLACK_K, high + RANGE_SLACK_K])
        return tuple(np.array(rows).T[:, :, None].copy())


@dataclass(frozen=True, eq=False)
class Problem:
    """Many points of one system. Points that share a temperature and pressure share their energies."""

    system: System
    feed: Array  # elements × points, kmol
    temperature_c: Array
    pressure_bar: Array
    gibbs_rt: Array  # species × states
    state: Indices  # each point's column in gibbs_rt
    state_c: Array
    state_bar: Array

    def __len__(self) -> int:
        return len(self.state)

    @cached_property
    def span_c(self) -> tuple[float, float]:
        """The lowest and the highest temperature."""
        if len(self.state_c) == 1:
            return self.state_c.item(), self.state_c.item()
        return float(self.state_c.min()), float(self.state_c.max())

    def take(self, points: slice | Indices) -> "Problem":
        return Problem(
            self.system,
            self.feed[:, points],
            self.temperature_c[points],
            self.pressure_bar[points],
            self.gibbs_rt,
            self.state[points],
            self.state_c,
            self.state_bar,
        )


@lru_cache(maxsize=128)
def system_of(mechanism: Mechanism, elements: tuple[str, ...], species: tuple[Species, ...]) -> System:
    """The gases as one phase, and each other species as its own."""
    return arranged(mechanism, elements, [[s for s in species if s.is_gas]], [s for s in species if not s.is_gas])


def arranged(
    mechanism: Mechanism,
    elements: tuple[str, ...],
    mixtures: list[list[Species]],
    pure: list[Species],
    left_out: tuple[Species, ...] = (),
    *,
    is_open: bool = False,
) -> System:
    ordered = (*(species for members in mixtures for species in members), *pure)
    stops = np.cumsum([len(members) for members in mixtures]).tolist()
    return System(
        elements,
        ordered,
        tuple(slice(start, stop) for start, stop in zip([0, *stops], stops, strict=False)),
        np.array([[species.composition.get(element, 0.0) for element in elements] for species in ordered]),
        mechanism,
        left_out,
        is_open,
    )
