"""Enthalpies of amounts of substance, from the shipped mechanism, on arrays of temperature."""

import math
from bisect import bisect_left
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, lru_cache

import numpy as np

from bfsim.thermo.formulas import parse_formula
from bfsim.thermo.mechanism import load_mechanism
from bfsim.thermo.species import Species
from bfsim.units import GAS_CONSTANT_J_MOL_K, ZERO_CELSIUS_K, Value, anywhere

STANDARD_C = 25.0
# In a heat balance these formulas mean the condensed substance.
_CONDENSED = {
    "C": "graphite",
    "Fe": "iron",
    "Fe2O3": "hematite",
    "Fe3O4": "magnetite",
    "Fe0.95O": "wustite_95",
    "SiO2": "silica",
    "Al2O3": "alumina",
    "CaO": "lime",
    "MgO": "magnesia",
    "CaCO3": "calcite",
    "MgCO3": "magnesite",
    "CaS": "calcium_sulphide",
    "Si": "silicon",
    "S": "sulphur",
}
# The balance has its own account of slag and ash, so these stay solid in it.
_NEVER_MOLTEN = ("magnetite", "lime", "calcite", "calcium_sulphide", "magnesia", "alumina")
# Silica in ash has no time to become cristobalite, so it melts where quartz does (Chase, 1998).
_QUARTZ_MELTS_K = 1696.0


@cache
def _forms(name: str) -> tuple[Species, ...]:
    forms = [species for species in load_mechanism().find(_CONDENSED.get(name, name)) if species.default]
    if name == "SiO2":
        low, high, _, melt = forms
        return low, high, replace(melt, ranges_k=np.array([_QUARTZ_MELTS_K, *melt.ranges_k[1:]]))
    if name == "S":
        # The older fit, so that a stored calibration gives what it gave. The newer would move the coke by 1 g/t.
        return *forms[:-1], load_mechanism()["sulphur_nasa_liquid"]
    return tuple(form for form in forms if not (form.is_liquid and form.column in _NEVER_MOLTEN))


def enthalpy_mj_kmol(name: str, temperature_c: Value) -> Value:
    """Relative to the elements at 25 °C, with each transition's heat. Past the data, the last form goes on."""
    if isinstance(temperature_c, float) and temperature_c > -ZERO_CELSIUS_K:
        return _one_enthalpy_mj_kmol(name, float(temperature_c))
    kelvin, (starts_k, pieces) = np.asarray(temperature_c + ZERO_CELSIUS_K, dtype=float), _pieces(name)
    # Only the pieces that some point lies in are evaluated. `fmin` and `fmax` pass over NaN.
    first = bisect_left(starts_k, np.fmin.reduce(kelvin, axis=None, initial=math.inf))
    last = bisect_left(starts_k, np.fmax.reduce(kelvin, axis=None, initial=0.0))
    enthalpy = _polynomial_mj_kmol(pieces[first], kelvin)
    for number in range(first + 1, last + 1):
        enthalpy = np.where(kelvin > starts_k[number - 1], _polynomial_mj_kmol(pieces[number], kelvin), enthalpy)
    return enthalpy


@lru_cache(maxsize=4096)
def _one_enthalpy_mj_kmol(name: str, temperature_c: float) -> float:
    """The enthalpy at a single temperature, in plain floats, since one balance asks for hundreds of these."""
    kelvin, (starts_k, pieces) = temperature_c + ZERO_CELSIUS_K, _pieces(name)
    return float(_polynomial_mj_kmol(pieces[bisect_left(starts_k, kelvin)], kelvin))


def _polynomial_mj_kmol(a: list[float], t: Value) -> Value:
    """H / R = −a₀/T + a₁ ln T + a₂ T + a₃ T²/2 + a₄ T³/3 + a₅ T⁴/4 + a₆ T⁵/5 + a₇ (McBride, Zehe and Gordon, 2002)."""
    over_r = a[7] + t * (a[2] + t * (a[3] / 2 + t * (a[4] / 3 + t * (a[5] / 4 + t * (a[6] / 5)))))
    if a[0] or a[1]:
        over_r = over_r - a[0] / t + a[1] * np.log(t)
    return over_r * (GAS_CONSTANT_J_MOL_K / 1e3)


@cache
def _pieces(name: str) -> tuple[list[float], list[list[float]]]:
    """The temperatures at which the polynomial changes, and the coefficients below, between and above them."""
    forms = _forms(name)
    starts_k = sorted({float(kelvin) for form in forms for kelvin in form.ranges_k})
    pieces = []
    for kelvin in (*starts_k, math.inf):
        form = [forms[0], *(later for later in forms[1:] if kelvin > later.ranges_k[0])][-1]
        pieces.append(form.coefficients_at(kelvin).tolist())
    return starts_k, pieces


def equilibrium_constant(reaction: Mapping[str, float], temperature_c: Value) -> Value:
    """At 1 bar, for coefficients that are negative on the left."""
    if isinstance(temperature_c, float):
        return _one_constant(tuple(reaction.items()), temperature_c)
    return _constant(reaction, temperature_c)


@lru_cache(maxsize=256)
def _one_constant(reaction: tuple[tuple[str, float], ...], temperature_c: float) -> Value:
    return _constant(dict(reaction), temperature_c)


def _constant(reaction: Mapping[str, float], temperature_c: Value) -> Value:
    def gibbs_rt(species: Species, kelvin: Value) -> Value:
        return (1e3 * species.enthalpy_kj_mol(kelvin) / kelvin - species.entropy_j_mol_k(kelvin)) / GAS_CONSTANT_J_MOL_K

    return np.exp(-sum(count * _piecewise(name, temperature_c, gibbs_rt) for name, count in reaction.items()))


def _piecewise(name: str, temperature_c: Value, function: Callable[[Species, Value], Value]) -> Value:
    kelvin = np.asarray(temperature_c + ZERO_CELSIUS_K, dtype=float)
    first, *later = _forms(name)
    value = function(first, kelvin)
    for form in later:
        above = kelvin > form.ranges_k[0]
        value = np.where(above, function(form, kelvin), value) if above.any() else value
    return value


def temperature_at_c(kmol: Mapping[str, Value], enthalpy: Value) -> Value:
    """Where a gas has the given enthalpy, in MJ. Beyond −50 to 4000 °C it stops at those ends."""
    celsius = 500.0
    for _ in range(20):
        now = enthalpy_mj(kmol, celsius)
        with np.errstate(all="ignore"):
            step_k = np.divide(enthalpy - now, enthalpy_mj(kmol, celsius + 1) - now)
        better = np.minimum(np.maximum(celsius + step_k, -50.0), 4000.0)
        moved, celsius = np.abs(better - celsius), better
        if not anywhere(moved > 1e-6):
            break
    return celsius


def enthalpy_mj(kmol: Mapping[str, Value], temperature_c: Value) -> Value:
    return sum(amount * enthalpy_mj_kmol(name, temperature_c) for name, amount in kmol.items())


@cache
def _known() -> set[str]:
    return {species.name for species in load_mechanism().species} | _CONDENSED.keys()


def sensible_mj(kmol: Mapping[str, Value], temperature_c: Value) -> Value:
    """Heat above 25 °C. A hydrocarbon that the mechanism lacks counts as propane with as much carbon."""
    known, total = _known(), 0.0
    for name, amount in kmol.items():
        proxy, count = (name, 1) if name in known else ("C3H8", parse_formula(name)["C"] / 3)
        total = total + amount * count * (enthalpy_mj_kmol(proxy, temperature_c) - enthalpy_mj_kmol(proxy, STANDARD_C))
    return total
