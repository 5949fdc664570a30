"""A set of species in their phases, their energies, and many points of it."""

from collections.abc import Sequence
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
_MANY_POINTS = 500
_PER_KELVIN, _MINUS_ONE = 7, 8  # the terms of G/RT that a polynomial's last two coefficients multiply

Names = Sequence[str] | str


def split_names(names: Names) -> tuple[str, ...]:
    """A list of names, or one string of them with commas."""
    parts = names.split(",") if isinstance(names, str) else names
    return tuple(name.strip() for name in parts if name.strip())


def _enthalpy_terms_mj_kmol(kelvin: Value) -> Array:
    return np.asarray(enthalpy_terms(kelvin) * (GAS_CONSTANT_J_MOL_K * kelvin / 1e3))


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

    @cached_property
    def solutions(self) -> dict[str, slice]:
        """The rows of the metal's, the austenite's and the slag's associates, for those that are offered."""
        rows: dict[str, list[int]] = {}
        for row, species in enumerate(self.species):
            if species.is_associate:
                rows.setdefault(species.phase, []).append(row)
        return {name: slice(own[0], own[-1] + 1) for name, own in rows.items()}

    def enthalpy_mj_kmol(self, temperature_c: Array) -> Array:
        """Species × states, relative to the elements at 25 °C."""
        kelvin = temperature_c + ZERO_CELSIUS_K
        terms = _enthalpy_terms_mj_kmol(kelvin.item() if len(kelvin) == 1 else kelvin)
        return self._evaluate(terms, kelvin, self._polynomials[1])

    def _evaluate(self, terms: Array, kelvin: Array, coefficients: Array) -> Array:
        """Species × states: the sum of the terms, each times its coefficient in the range that holds the state."""
        piece = self._polynomials[0].searchsorted(kelvin)
        if len(kelvin) == 1:
            return np.asarray((coefficients[piece[0]] @ terms)[:, None])
        # A state's values lie together, as the engines read them.
        values = np.empty((len(kelvin), len(self.species)))
        for number in np.unique(piece):
            at = np.flatnonzero(piece == number)
            if at[-1] - at[0] + 1 == len(at):  # as along a curve, which needs no copy
                run = slice(at[0], at[-1] + 1)
                np.matmul(terms.T[run], coefficients[number].T, out=values[run])
            else:
                values[at] = terms.T[at] @ coefficients[number].T
        return values.T

    def gibbs_rt(self, temperature_c: Array, pressure_bar: Array, *, checked: bool = True) -> Array:
        """G/RT of each pure species at each state (species × states); infinite outside its data.

        To the polynomial, a gas adds ln(p/p°), and a condensed species V (p − p°) / RT.
        """
        kelvin, pascal = temperature_c + ZERO_CELSIUS_K, pressure_bar * PA_PER_BAR
        t, p = (kelvin.item(), pascal.item()) if len(kelvin) == 1 else np.broadcast_arrays(kelvin, pascal)
        terms = np.concatenate([enthalpy_terms(t) - entropy_terms(t), [np.log(p), p / t]])
        gibbs = self._evaluate(terms, kelvin, self._gibbs_coefficients)

        lowest_k, highest_k = self._limits_k
        limited = np.flatnonzero((kelvin.min() < lowest_k) | (kelvin.max() > highest_k))
        if checked and limited.size and limited[0] < self.gas.stop:
            raise self._beyond_a_gas(limited[0], kelvin)
        if len(kelvin) == 1:
            gibbs[limited] = np.inf
        else:
            for row in limited:
                gibbs[row, (kelvin < lowest_k[row]) | (kelvin > highest_k[row])] = np.inf
        return gibbs

    def _beyond_a_gas(self, row: int, kelvin: Array) -> InputError:
        gas = self.species[row]
        low, high = gas.ranges_k[[0, -1]] - ZERO_CELSIUS_K
        return InputError(
            f"temperature_c = {kelvin[~gas.covers(kelvin)][0] - ZERO_CELSIUS_K:g} is outside the data for the gas "
            f"{gas.name} ({low:g} to {high:g}). Stay within them, or exclude that gas."
        )

    def capacity_kmol(self, feed: Array) -> Array:
        """The most of each species that each feed could make (species × points)."""
        if feed.shape[1] == 1:
            ratios = np.divide(feed.T, self.formula, out=np.full(self.formula.shape, np.inf), where=self.formula > 0)
            return np.asarray(ratios.min(axis=1, keepdims=True))
        capacity = np.full((len(self.species), feed.shape[1]), np.inf)
        if feed.shape[1] < _MANY_POINTS:
            for element, atoms in enumerate(self.formula.T):
                has = atoms > 0
                capacity[has] = np.minimum(capacity[has], feed[element] / atoms[has, None])
        else:
            # One row at a time stays in cache.
            for row, element in np.argwhere(self.formula > 0).tolist():
                np.minimum(capacity[row], feed[element] / self.formula[row, element], out=capacity[row])
        return capacity

    @cached_property
    def _polynomials(self) -> tuple[Array, Array]:
        """All species on common ranges, so that each range is one matrix product."""
        breaks = np.unique(np.concatenate([species.ranges_k[1:-1] for species in self.species]))
        probes = np.append(breaks, np.inf)
        return breaks, np.stack([species.coefficients_at(probes) for species in self.species], axis=1)

    @cached_property
    def _gibbs_coefficients(self) -> Array:
        """The polynomials, with the effect of pressure as two more terms: ln p and p/T."""
        polynomials = self._polynomials[1]
        is_gas = np.array([species.is_gas for species in self.species], dtype=float)
        reference_pa = np.array([species.reference_pressure_pa for species in self.species])
        volume_over_r = np.array([s.volume_m3_kmol or 0.0 for s in self.species]) / (1e3 * GAS_CONSTANT_J_MOL_K)
        of_pressure = np.broadcast_to(np.column_stack([is_gas, volume_over_r]), (*polynomials.shape[:2], 2))
        coefficients = np.concatenate([polynomials, of_pressure], axis=2)
        coefficients[..., _PER_KELVIN] -= volume_over_r * reference_pa
        coefficients[..., _MINUS_ONE] += is_gas * np.log(reference_pa)
        return coefficients

    @cached_property
    def _limits_k(self) -> tuple[Array, Array]:
        """The lowest and the highest temperature at which each species is offered."""
        starts = [(s.ranges_k[0], s.composition) for s in self.species if not s.is_gas]
        lowest_k, highest_k = np.array([species.ranges_k[[0, -1]] for species in self.species]).T
        # At a transition only the upper form is offered, or a mixture would count both.
        is_succeeded = [not s.is_gas and (s.ranges_k[-1], s.composition) in starts for s in self.species]
        return lowest_k - RANGE_SLACK_K, highest_k + np.where(is_succeeded, -RANGE_SLACK_K, RANGE_SLACK_K)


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
