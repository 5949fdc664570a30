"""One species, and its standard-state functions on arrays of temperature."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from bfsim.units import GAS_CONSTANT_J_MOL_K, Array, Mask, Value

# 25 °C and the like must not fall out of a range by rounding.
RANGE_SLACK_K = 1e-9


@dataclass(frozen=True, eq=False)
class Species:
    name: str
    column: str  # polymorphs share one, and are reported as their sum
    phase: str
    composition: Mapping[str, float]
    ranges_k: Array
    coefficients: Array  # NASA nine-coefficient form, a row for each range
    reference_pressure_pa: float
    volume_m3_kmol: float | None  # None for a gas
    default: bool
    source: Any = None  # the cantera.Species, if it came from one
    note: str = ""
    aliases: tuple[str, ...] = ()
    withheld: bool = False  # left out on purpose unless it is asked for, so its absence needs no warning
    is_associate: bool = False  # of liquid iron, austenite or slag, which are reported only as wholes

    @property
    def is_liquid(self) -> bool:
        return self.name == "water" or self.name.lower().endswith(("liquid", "(l)"))

    @property
    def is_gas(self) -> bool:
        return self.volume_m3_kmol is None

    def covers(self, temperature_k: Array) -> Mask:
        low, high = self.ranges_k[0] - RANGE_SLACK_K, self.ranges_k[-1] + RANGE_SLACK_K
        return np.asarray((temperature_k >= low) & (temperature_k <= high))

    def coefficients_at(self, temperature_k: Value) -> Array:
        return np.asarray(self.coefficients[np.searchsorted(self.ranges_k[1:-1], temperature_k)])

    def enthalpy_kj_mol(self, temperature_k: Value) -> Value:
        """Relative to the elements at 25 °C. The caller checks the range."""
        h_rt = self._combine(enthalpy_terms(temperature_k), temperature_k)
        return h_rt * GAS_CONSTANT_J_MOL_K * temperature_k / 1e3

    def entropy_j_mol_k(self, temperature_k: Value) -> Value:
        """At 1 bar. The caller checks the range."""
        to_bar = np.log(self.reference_pressure_pa / 1e5) if self.is_gas else 0.0
        return (self._combine(entropy_terms(temperature_k), temperature_k) + to_bar) * GAS_CONSTANT_J_MOL_K

    def gibbs_rt(self, temperature_k: Value) -> Value:
        """G/RT at 1 bar, on the scale of the elements' enthalpies at 25 °C. The caller checks the range."""
        enthalpy_j_mol = 1e3 * self.enthalpy_kj_mol(temperature_k)
        return (enthalpy_j_mol / temperature_k - self.entropy_j_mol_k(temperature_k)) / GAS_CONSTANT_J_MOL_K

    def _combine(self, terms: Array, temperature_k: Value) -> Value:
        return np.einsum("k...,...k->...", terms, self.coefficients_at(temperature_k))


def enthalpy_terms(temperature_k: Value) -> Array:
    """What each coefficient multiplies in H/RT (McBride, Zehe and Gordon, 2002)."""
    t = _float_or_array(temperature_k)
    t2, zero = t * t, 0 * t
    return np.array([-1 / t2, np.log(t) / t, zero + 1, t / 2, t2 / 3, t2 * t / 4, t2 * t2 / 5, 1 / t, zero])


def entropy_terms(temperature_k: Value) -> Array:
    """What each coefficient multiplies in S/R."""
    t = _float_or_array(temperature_k)
    t2, zero = t * t, 0 * t
    return np.array([-0.5 / t2, -1 / t, np.log(t), t, t2 / 2, t2 * t / 3, t2 * t2 / 4, zero, zero + 1])


def _float_or_array(temperature_k: Value) -> Value:
    return temperature_k if isinstance(temperature_k, float) and temperature_k else np.asarray(temperature_k, float)
