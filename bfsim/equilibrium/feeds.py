"""A feed as users state it: substances by any name, in any unit, each at its own temperature."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from bfsim.equilibrium.analyses import solutions_as_kmol
from bfsim.errors import InputError, choose, collected_notes, warn
from bfsim.materials.gases import AIR, mole_fractions
from bfsim.thermo.formulas import added, mass_kg, parse_formula, scaled
from bfsim.thermo.library import load_library
from bfsim.thermo.mechanism import Mechanism
from bfsim.thermo.substances import FERROUS_OXIDE, Substance, is_ferrous_oxide, substance
from bfsim.units import ZERO_CELSIUS_K, Array, Value, as_float, checked_array, molar_volume_m3_kmol

FEED_UNITS = ("kmol", "mol", "kg", "g", "m3")
FEED_TEMPERATURE, FEED_ENTHALPY, STREAM_SUFFIX = "feed_temperature_c", "feed_enthalpy_mj", "_temperature_c"
_NOT_AMOUNTS = (FEED_ENTHALPY, "name", "status", "temperature_c", "pressure_bar", "heat_mj")
_STANDARD_C, _STREAM_RANGE_C = 25.0, (-73.0, 5700.0)
_ELEMENT_RANGE_KMOL = (1e-30, 1e30)
# As a feed these are the elements' totals, not free atoms, so they have no enthalpy.
_BARE_ATOMS = ("H", "O", "N", "Cl", "F")


@dataclass(frozen=True, eq=False)
class Feed:
    kmol: dict[str, Value]  # by name, over all streams
    elements: dict[str, Value]
    enthalpy_mj: Value  # NaN if a substance has no data
    unknown: tuple[str, ...] = ()  # the compounds that have no data, and so cannot be in the answer


def make_feed(columns: Mapping[str, Any], mechanism: Mechanism, unit: str, *, needs_heat: bool) -> Feed:
    """`columns` are amounts under NAME or NAME@°C, and any temperatures under NAME_temperature_c."""
    unit, kmol, elements = choose("feed_unit", unit, FEED_UNITS), dict[str, Any](), dict[str, Any]()
    temperatures = {key: values for key, values in columns.items() if key.endswith(STREAM_SUFFIX)}
    streams = {key: values for key, values in columns.items() if key not in (*temperatures, FEED_ENTHALPY)}
    needs_heat = needs_heat or bool(temperatures) or any("@" in key for key in streams)
    enthalpy_mj: Value = 0.0
    unknown = []
    for key, values in streams.items():
        name, at, stated_c = (part.strip() for part in key.partition("@"))
        name = name.removeprefix("feed_").removesuffix("_kmol")
        amount = checked_array(f"feed {name}", values, 0)
        parts = _parts(name, mechanism, is_fed=bool(amount.any()))
        if _is_unknown_compound(parts[0][0], mechanism):
            unknown.append(name)
        atoms = added(*(scaled(part.composition, share) for part, share in parts))
        amount = amount * (1.0 if key.endswith("_kmol") else _kmol_per_unit(name, parts, atoms, unit))
        kmol, elements = added(kmol, {name: amount}), added(elements, scaled(atoms, amount))
        celsius = temperatures.pop(name + STREAM_SUFFIX, columns.get(FEED_TEMPERATURE, _STANDARD_C))
        celsius = checked_array(f"the temperature of {name}", stated_c if at else celsius, *_STREAM_RANGE_C)
        if amount.any() and FEED_ENTHALPY not in columns:
            enthalpy_mj = enthalpy_mj + amount * _enthalpy_mj_kmol(name, parts, celsius, needs_heat)
    if stray := [key for key in temperatures if key != FEED_TEMPERATURE]:
        raise InputError(f"{stray[0]} is the temperature of nothing in the feed. Add that substance, or remove it.")
    for element, total in elements.items():
        if total.any():
            checked_array(f"feed {element}", total[total > 0], *_ELEMENT_RANGE_KMOL)
    return Feed(kmol, elements, columns.get(FEED_ENTHALPY, enthalpy_mj), tuple(unknown))


def plain_feed(amounts: Mapping[Any, Any], mechanism: Mechanism, unit: str) -> Feed | None:
    """`make_feed` of one point, in floats: a feed is linear in its amounts. None for anything but valid amounts."""
    kmol, elements, enthalpy_mj = dict[str, Any](), dict[str, Any](), 0.0
    for key, amount in amounts.items():
        is_amount = isinstance(key, str) and not key.endswith(STREAM_SUFFIX) and key not in _NOT_AMOUNTS
        if not (is_amount and isinstance(amount, float | int) and 0 <= amount < np.inf):
            return None
    needs_heat = any("@" in key for key in amounts)
    unknown: tuple[str, ...] = ()
    for key, amount in amounts.items():
        one, notes = _unit_feed(key, bool(amount), mechanism, unit, needs_heat)
        for total, part in ((kmol, one.kmol), (elements, one.elements)):
            for name, each in part.items():
                total[name] = total.get(name, 0.0) + each * float(amount)
        enthalpy_mj += one.enthalpy_mj * float(amount)
        unknown += one.unknown
        for note in notes:
            warn(note)
    fed = {element: total for element, total in elements.items() if total}
    is_valid = fed and _ELEMENT_RANGE_KMOL[0] <= min(fed.values()) and max(fed.values()) <= _ELEMENT_RANGE_KMOL[1]
    return Feed(kmol, fed, enthalpy_mj, unknown) if is_valid else None


@lru_cache(maxsize=1024)
def _unit_feed(key: str, is_fed: bool, mechanism: Mechanism, unit: str, needs_heat: bool) -> tuple[Feed, list[str]]:
    with collected_notes() as notes:
        feed = make_feed({key: float(is_fed)}, mechanism, unit, needs_heat=needs_heat)
    kmol, elements = ({name: array.item() for name, array in part.items()} for part in (feed.kmol, feed.elements))
    return Feed(kmol, elements, as_float(feed.enthalpy_mj), feed.unknown), notes


def _parts(name: str, mechanism: Mechanism, *, is_fed: bool) -> list[tuple[Substance, float]]:
    shares = {name: 1.0}
    if name.lower() == "air":
        shares = mole_fractions(AIR)
    elif is_ferrous_oxide(name, mechanism):
        shares = FERROUS_OXIDE
    elif name == "wustite" and mechanism.matches("wustite_95"):
        shares = {"wustite_95": 1.0}
        if is_fed:
            warn("wustite in a feed is taken as Fe0.95O. For another, write its formula; a whole result keeps its own.")
    try:
        return [(substance(part, mechanism), share) for part, share in shares.items()]
    except InputError as error:
        if "has isomers" not in str(error):
            raise
        # They hold the same elements, and only the heat needs to know which.
        return [(Substance(name, parse_formula(name), ()), 1.0)]


def _is_unknown_compound(part: Substance, mechanism: Mechanism) -> bool:
    """Whether a formula names a compound that has no data. One with decimals, such as a coal's, is an analysis."""
    atoms = part.composition
    if part.forms or len(atoms) == 1 or any(count != round(count) for count in atoms.values()):
        return False
    return not any(species.composition == atoms for species in (*mechanism.species, *load_library().species))


def _kmol_per_unit(name: str, parts: list[tuple[Substance, float]], atoms: Mapping[str, float], unit: str) -> float:
    if unit != "m3":
        return float({"kmol": 1.0, "mol": 1e-3, "kg": 1 / mass_kg(atoms), "g": 1e-3 / mass_kg(atoms)}[unit])
    if any(not form.is_gas for part, _ in parts for form in part.forms):
        raise InputError(f"feed {name}: a m³ is of gas at 0 °C and 1 atm. Give this one as {name}_kmol, or use kg.")
    return float(1 / molar_volume_m3_kmol(0))


def _enthalpy_mj_kmol(name: str, parts: list[tuple[Substance, float]], celsius: Array, needed: bool) -> Value:
    kelvin = celsius + ZERO_CELSIUS_K
    if name in _BARE_ATOMS or not parts[0][0].forms:
        if needed:
            remedy = (
                f"Write {name}2, or {name}(g) for free atoms"
                if name in _BARE_ATOMS
                else f"Name one from 'bfsim species {name}'"
            )
            raise InputError(f"feed {name}: its enthalpy is not known, so the heat cannot be. {remedy}.")
        return np.nan
    if needed and name == "H2O" and (celsius < 100).any():
        warn("H2O is fed as steam, even below 100 °C. Write water for the liquid.")
    return sum(share * (part.checked_state if needed else part.stable_state)(kelvin)[0] for part, share in parts)


def as_feed_columns(result: Mapping[str, Any]) -> dict[str, Any]:
    """An earlier result, as the feed that it is: its elements and its enthalpy."""
    fed = {key: result[key] for key in result if key.startswith("feed_") and key.endswith("_kmol")}
    made = {key: result[key] for key in result if key.endswith("_kmol") and key != "gas_kmol"}
    if not made:
        raise InputError("This result has no amounts to feed. Run it again with all its columns.")
    made = added(made, solutions_as_kmol(result))
    # The feed has the same elements, and knows what a sum such as wustite does not.
    return (fed or made) | ({FEED_ENTHALPY: result["enthalpy_mj"]} if "enthalpy_mj" in result else {})
