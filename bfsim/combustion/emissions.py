"""The two routes to a fuel's emissions: its elements, and factors on its heat."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from bfsim.base.published import published_factors
from bfsim.combustion.flue import air_demand_kmol_kg
from bfsim.combustion.slip import slip_of
from bfsim.errors import InputError, warn
from bfsim.materials.fuel import Fuel
from bfsim.thermo.formulas import added, elements_kmol, molar_mass

_COAL = published_factors("emissions", "coal-burning")
COAL_FACTORS_KG_GJ = {gas: factor.value for gas, factor in _COAL.items()}
_COAL_SOURCE = f"{_COAL['CO2'].citation}'s factors for coal"
_COAL_MJ_KG = (5.0, 34.0)  # from wet lignite to anthracite
_COAL_H_PER_C = (0.25, 1.15)  # in atoms: coke has less, and oil, wood and plastics have more
_NO_OTHERS = ("CH4", "CO", "CO2", "SO2", "N2")  # these slip in their own way, or do not burn
_LEEWAY = 1.05  # a factor on heat cannot meet one fuel's analysis exactly
_NAN = float("nan")
Masses = dict[str, float]


@dataclass(frozen=True)
class Firing:
    factors_kg_gj: Mapping[str, float]
    incomplete: float
    conserves_carbon: bool
    underburn_fraction: float | None
    estimated_ch4_pct: float | None = None  # of a top gas, where the estimate and not the composition sets the emission


def parts_of(fuel: Fuel, share: float = 1.0) -> Iterator[tuple[Fuel, float]]:
    """The unblended fuels, each with its share of the mass."""
    if not fuel.parts:
        yield fuel, share
    for part, own in fuel.parts:
        yield from parts_of(part, share * own) if own else ()


def emission_rows(fuel: Fuel, kg: float, net_mj_kg: float | None, firing: Firing) -> list[dict[str, Any]]:
    if net_mj_kg is not None and fuel.heating_mj_kg()[1] <= 0:
        raise InputError(f"{fuel.name}: gives no heat, so it cannot have that net_mj_kg. Check its composition.")
    air_demand_kmol_kg(fuel)  # refuses what cannot burn
    heat_ratio = 1.0 if net_mj_kg is None else net_mj_kg / fuel.heating_mj_kg()[1]
    each = [
        _routes(part, kg * share, kg * share * part.heating_mj_kg()[1] * heat_ratio / 1e3, firing)
        for part, share in parts_of(fuel)
    ]
    rows = []
    for route in ("stoichiometry", "factors"):
        if all(route in routes for routes in each):
            sources = dict.fromkeys(source for routes in each for source in routes[route][1])
            rows.append({"route": route, **added(*(routes[route][0] for routes in each)), "source": "; ".join(sources)})
    return [row | {"flags": _beyond_the_elements(row, rows[0])} for row in rows]


def bare_heat_row(kg: float, net_mj_kg: float, firing: Firing) -> dict[str, Any]:
    factors, source = firing.factors_kg_gj, "Given factors"
    if not factors:
        if not _COAL_MJ_KG[0] <= net_mj_kg <= _COAL_MJ_KG[1]:
            raise InputError(
                f"net_mj_kg = {net_mj_kg:g} is not a coal's, and only coal has default factors. Describe the fuel, "
                'or give factors such as "CO2=56.1".'
            )
        warn("A bare heating value is taken to be a coal's. For any other fuel, describe it or give its factors.")
        factors, source = COAL_FACTORS_KG_GJ, _COAL_SOURCE
    energy_gj = kg * net_mj_kg / 1e3
    masses = {gas: energy_gj * factors.get(gas, _NAN) for gas in (*_COAL, "CH4")}
    row = {"route": "factors", **_columns(masses, 0.0, 0.0, kg, energy_gj, firing), "source": source}
    is_too_much = masses["CO2"] > kg * molar_mass("CO2") / molar_mass("C")
    return row | {"flags": "more CO2 than pure carbon can make" * is_too_much}


def _routes(fuel: Fuel, kg: float, energy_gj: float, firing: Firing) -> dict[str, tuple[Masses, list[str]]]:
    kmol = {name: kg * amount for name, amount in fuel.kmol_kg().items()}
    elements = {element: kg * amount for element, amount in fuel.elements_kmol_kg().items()}
    methane_kg = kmol.get("CH4", 0.0) * molar_mass("CH4")
    if firing.estimated_ch4_pct is not None:
        methane_kg = sum(kmol.values()) * firing.estimated_ch4_pct / 100 * molar_mass("CH4")
    slip = slip_of(fuel, methane_kg, energy_gj, firing.underburn_fraction, firing.factors_kg_gj.get("CH4"))
    if slip.ch4_kg / molar_mass("CH4") > elements.get("C", 0) * (1 + 1e-9):
        raise InputError(f"{fuel.name}: has too little carbon for that much CH4. Check the factor, which is in kg/GJ.")
    co_kmol = slip.of_co * kmol.get("CO", 0.0)
    others = elements_kmol({name: slip.of_others * amount for name, amount in kmol.items() if name not in _NO_OTHERS})
    formed = {
        "CO2": max(elements.get("C", 0) - slip.ch4_kg / molar_mass("CH4") - co_kmol - others.get("C", 0), 0),
        "SO2": max(elements.get("S", 0) - others.get("S", 0), 0),
        "NO2": max(elements.get("N", 0) - 2 * kmol.get("N2", 0) - others.get("N", 0), 0),
    }
    unburnt = {"CH4": slip.ch4_kg, "CO": co_kmol * molar_mass("CO"), "C": others.get("C", 0) * molar_mass("C")}
    masses = {"stoichiometry": {gas: amount * molar_mass(gas) for gas, amount in formed.items()}}
    sources = {"stoichiometry": ["The fuel's elements"]}
    given = {gas: value for gas, value in firing.factors_kg_gj.items() if gas in _COAL}
    if factors := (COAL_FACTORS_KG_GJ if _is_coal(fuel) else {}) | given:
        masses["factors"] = {gas: energy_gj * factors.get(gas, _NAN) for gas in _COAL}
        sources["factors"] = ["Given factors"] * bool(given) + [_COAL_SOURCE] * (len(factors) > len(given))
    brought_kg = kmol.get("CO2", 0.0) * molar_mass("CO2")
    return {
        route: (
            _columns(mass | unburnt, brought_kg, fuel.biogenic_pct, kg, energy_gj, firing),
            [*sources[route], slip.source],
        )
        for route, mass in masses.items()
    }


def _is_coal(fuel: Fuel) -> bool:
    if fuel.analysis is None or fuel.density_kg_m3 or fuel.biogenic_pct:
        return False
    kmol = fuel.kmol_kg()
    return _COAL_H_PER_C[0] * kmol["C"] < kmol.get("H", 0) < _COAL_H_PER_C[1] * kmol["C"]


def _columns(mass: Masses, brought_kg: float, biogenic_pct: float, kg: float, gj: float, firing: Firing) -> Masses:
    # CO2 that came with the gas was never burnt, so it cannot become CO.
    lost_kg = firing.incomplete * max(mass["CO2"] - brought_kg, 0)
    co_per_co2 = molar_mass("CO") / molar_mass("CO2") if firing.conserves_carbon else 1.0
    return {
        "fuel_kg": kg,
        "net_energy_gj": gj,
        "co2_kg": mass["CO2"] - lost_kg,
        "biogenic_co2_kg": (mass["CO2"] - lost_kg) * biogenic_pct / 100,
        "co_kg": mass.get("CO", 0.0) + lost_kg * co_per_co2,
        "so2_kg": mass["SO2"],
        "no2_kg": mass["NO2"],
        "ch4_kg": mass["CH4"],
        "other_unburnt_carbon_kg": mass.get("C", 0.0),
    }


def _beyond_the_elements(row: Mapping[str, Any], most: Mapping[str, Any]) -> str:
    limits = {
        "CO2": "the fuel's carbon can make",
        "SO2": "the fuel's sulphur can make",
        "NO2": "the fuel's nitrogen can make, so the rest must be thermal",
    }
    return "; ".join(
        f"more {gas} than the {most[f'{gas.lower()}_kg']:.3g} kg that {limit}"
        for gas, limit in limits.items()
        if row[f"{gas.lower()}_kg"] > _LEEWAY * most[f"{gas.lower()}_kg"]
    )
