"""Standard properties of a typed reaction."""

import math
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bfsim.errors import InputError, warn
from bfsim.thermo.formulas import SUBSCRIPTS, added, parse_formula, scaled
from bfsim.thermo.mechanism import Mechanism, load_mechanism
from bfsim.thermo.species import Species
from bfsim.units import GAS_CONSTANT_J_MOL_K, ZERO_CELSIUS_K, Array, checked_array

_ARROW = re.compile(r"<=>|<->|=>|->|→|⇌|↔|=")
_TERM = re.compile(r"(\d+/[1-9]\d*|\d*\.?\d+)?\s*\*?\s*(\S.*)")
_FERROUS_OXIDE = ("FeO", "FeO(s)")
_STATE = re.compile(r"\((g|s|l|cr|gr)\)$", re.IGNORECASE)


def reaction(equation: str, temperature_c: ArrayLike = 25.0, *, mechanism: str | Path | None = None) -> pd.DataFrame:
    """log K, ΔH, ΔS and ΔG of a reaction as written, at 1 bar, a row for each temperature.

    log₁₀ K = −ΔG / (RT ln 10), with ΔG = ΔH − TΔS.

    Parameters
    ----------
    equation
        A balanced reaction, such as "CO + 3 H2 = CH4 + H2O". A bare formula means the gas where there is one (H2O),
        and otherwise the stable condensed form (C, Fe, CaCO3); (g), (l) and (s) say which.
    temperature_c
        One temperature or several, in °C. They must lie within every species' data, and from −200 to 6000.
    mechanism
        Your own Cantera YAML file. By default the shipped one.

    Returns
    -------
    DataFrame
        `temperature_c`, `log10_k`, `delta_h_kj_mol`, `delta_s_j_mol_k` and `delta_g_kj_mol`, per mole of reaction.

    Raises
    ------
    InputError
        If the equation does not balance, a species is unknown or ambiguous, or a temperature is outside its data.

    Notes
    -----
    With the shipped data, FeO means wüstite saturated with iron, Fe₀.₉₅O + 0.05 Fe. A warning says so.

    References
    ----------
    The shipped data are from McBride, Gordon and Reno (1993), Sundman (1991) and Hallstedt and others (2010).

    Examples
    --------
    >>> round(float(reaction("C + 2 H2 = CH4", 400).log10_k[0]), 1)
    1.2
    """
    celsius = checked_array("temperature_c", temperature_c, -200, 6000).ravel()
    kelvin = celsius + ZERO_CELSIUS_K
    data = load_mechanism(mechanism)
    terms = [(name, count, _forms(name, data)) for name, count in _with_wustite(_parse(equation), data)]
    _check_balance(equation, terms)
    enthalpy, entropy = sum(count * stable_form(name, forms, kelvin) for name, count, forms in terms)  # type: ignore[misc]
    gibbs = enthalpy - kelvin * entropy / 1e3
    return pd.DataFrame(
        {
            "temperature_c": celsius,
            "log10_k": -1e3 * gibbs / (GAS_CONSTANT_J_MOL_K * kelvin * math.log(10)),
            "delta_h_kj_mol": enthalpy,
            "delta_s_j_mol_k": entropy,
            "delta_g_kj_mol": gibbs,
        }
    )


def stable_form(name: str, forms: list[Species], kelvin: Array) -> Array:
    """H in kJ/mol and S in J/(mol K), as two rows, of the first form that covers each temperature."""
    values = np.full((2, len(kelvin)), np.nan)
    for form in reversed(forms):
        inside = form.covers(kelvin)
        values[:, inside] = form.enthalpy_kj_mol(kelvin[inside]), form.entropy_j_mol_k(kelvin[inside])
    if np.isnan(values).any():
        outside = kelvin[np.isnan(values[0])][0] - ZERO_CELSIUS_K
        low = min(form.ranges_k[0] for form in forms) - ZERO_CELSIUS_K
        high = max(form.ranges_k[-1] for form in forms) - ZERO_CELSIUS_K
        raise InputError(
            f"temperature_c = {outside:g} is outside the data for {name}. Give a value from {low:g} to {high:g}."
        )
    return values


def _parse(equation: str) -> list[tuple[str, float]]:
    sides = _ARROW.split(equation.translate(SUBSCRIPTS))
    if len(sides) != 2:
        raise InputError(f"'{equation}' needs one '=' between its sides, as in 'CO + 3 H2 = CH4 + H2O'.")
    terms = []
    for sign, side in zip((-1, 1), sides, strict=True):
        for text in side.split("+"):
            match = _TERM.fullmatch(text.strip())
            if not match:
                raise InputError(f"'{equation}' has an empty term. Put a species on each side of '+' and '='.")
            terms.append((match[2], sign * float(Fraction(match[1] or 1))))
    return terms


def _with_wustite(terms: list[tuple[str, float]], mechanism: Mechanism) -> list[tuple[str, float]]:
    """Stoichiometric FeO does not exist, and NASA's data for it misplace the iron–wüstite line."""
    oxide = [count for name, count in terms if name in _FERROUS_OXIDE]
    if not oxide or "wustite_95" not in {species.name for species in mechanism.species}:
        return terms
    warn("FeO is taken as wüstite saturated with iron: Fe0.95O + 0.05 Fe. For NASA's FeO, write wustite_nasa.")
    parts = [(name, share * count) for count in oxide for name, share in (("wustite_95", 1.0), ("iron", 0.05))]
    return [term for term in terms if term[0] not in _FERROUS_OXIDE] + parts


def _forms(name: str, mechanism: Mechanism) -> list[Species]:
    """The species that a term may mean: one gas, or the polymorphs of one solid."""
    named = [s for s in mechanism.species if s.name == name] or [
        s for s in mechanism.species if s.column == name and s.default
    ]
    if named:
        if any(form.composition != named[0].composition for form in named):
            raise InputError(f"'{name}' has several formulas. Name one: {', '.join(s.name for s in named)}.")
        return named
    suffix = _STATE.search(name)
    state = suffix[1].lower() if suffix else ""
    formula = _STATE.sub("", name).strip()
    try:
        composition = dict(parse_formula(formula))
    except InputError:
        return mechanism.find(name)
    same = [s for s in mechanism.species if s.composition == composition]
    gases = [s for s in same if s.is_gas]
    dense = [s for s in same if not s.is_gas and s.default] or [s for s in same if not s.is_gas]
    if state == "g":
        forms = gases
    elif state:
        forms = [s for s in dense if _is_liquid(s) == (state == "l")]
    else:
        forms = [gas for gas in gases if not gas.name.endswith("_vapour")] or dense or gases
    if not forms:
        raise InputError(f"{mechanism.name} has no data for '{name}'. Use another species or another mechanism.")
    if forms[0].is_gas and len(forms) > 1:
        raise InputError(f"'{name}' has isomers. Name one: {', '.join(s.name for s in forms)}.")
    return forms


def _is_liquid(species: Species) -> bool:
    return species.name == "water" or species.name.lower().endswith(("liquid", "(l)"))


def _check_balance(equation: str, terms: list[tuple[str, float, list[Species]]]) -> None:
    left, right = (
        added(*(scaled(forms[0].composition, abs(n)) for _, n, forms in terms if n * sign > 0)) for sign in (-1, 1)
    )
    faults = [
        f"{element} has {left.get(element, 0):g} on the left and {right.get(element, 0):g} on the right"
        for element in left | right
        if not math.isclose(left.get(element, 0), right.get(element, 0), rel_tol=1e-6)
    ]
    if faults:
        raise InputError(f"'{equation}' does not balance: {'; '.join(faults)}. Correct the coefficients.")
