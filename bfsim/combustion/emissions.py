"""What burning an amount of fuel emits, by the two routes of the Jiu Valley study."""

from collections.abc import Mapping

import pandas as pd

from bfsim.base.published import published_factors
from bfsim.combustion.library import load_fuel
from bfsim.emissions.methane import DEFAULTS, split_methane
from bfsim.errors import InputError, check_range, choose
from bfsim.materials.fuel import Fuel
from bfsim.materials.iso6976 import VOLUME_REFERENCES_C, gas_volume
from bfsim.thermo.formulas import molar_mass

# The study's factors for coal, on the net heating value.
COAL_FACTORS_KG_GJ = {gas: factor.value for gas, factor in published_factors("emissions", "coal-burning").items()}
SPLITS = ("carbon", "jiu-valley")
_NAN = float("nan")


def fuel_emissions(
    fuel: Fuel | str | None,
    *,
    fuel_kg: float | None = None,
    fuel_m3: float | None = None,
    volume_reference_c: float = 0.0,
    net_mj_kg: float | None = None,
    factors_kg_gj: Mapping[str, float] | None = None,
    incomplete_pct: float = 0.0,
    split: str = "carbon",
    underburn_fraction: float = DEFAULTS["underburn_fraction"].mean,
) -> pd.DataFrame:
    """The CO₂, CO, SO₂, NO₂ and unburnt CH₄ from an amount of fuel, by each route that the inputs allow.

    Stoichiometry turns all sulphur into SO₂ and all fuel-bound nitrogen into NO₂. The factors route is
    fuel × net heating value × factor.

    Parameters
    ----------
    fuel
        A `Fuel` or a shipped name. With None there is only the factors route, which then needs `net_mj_kg`.
    fuel_kg
        The amount, in kg as received, 0 or more. Give this or `fuel_m3`.
    fuel_m3
        The amount of a gas, in m³ of real gas at 1 atm and `volume_reference_c`, 0 or more.
    volume_reference_c
        The temperature of that m³, from 0 to 20 °C.
    net_mj_kg
        Net heating value, in MJ per kg as received, from 0.1 to 125. By default the fuel's own.
    factors_kg_gj
        "CO2", "SO2" or "NO2" → kg per GJ of net heat, 0 or more. Each replaces the Jiu Valley study's factor for coal
        (98, 1.77 and 2.2). The study's are used only for a fuel like coal, or with `fuel=None`.
    incomplete_pct
        The share of the burnt carbon that leaves as CO, from 0 to 100 %.
    split
        "carbon" divides the carbon between CO and CO₂. "jiu-valley" divides the CO₂ mass instead, as the study does,
        which does not conserve carbon.
    underburn_fraction
        The share of a gas's CH₄ that survives burning, from 0 to 1. By default Kazakov's 0.005.

    Returns
    -------
    DataFrame
        A row for each `route`, "stoichiometry" or "factors": `fuel_kg`, `net_energy_gj`, `co2_kg` (which includes
        `biogenic_co2_kg`), `co_kg`, `so2_kg`, `no2_kg` and `ch4_kg`. A gas with no factor is NaN on that route.

    Raises
    ------
    InputError
        If the amount is missing or given twice, or a value is out of range.

    Notes
    -----
    Stoichiometric SO₂ and NO₂ are upper limits for the fuel's share. Thermal NOx is not modelled.

    References
    ----------
    The Jiu Valley study, for both routes. Kazakov and others (2012), for under-burn.

    Examples
    --------
    >>> fuel_emissions(None, fuel_kg=10, net_mj_kg=18).co2_kg.round(2).tolist()
    [17.64]
    """
    fuel = load_fuel(fuel) if isinstance(fuel, str) else fuel
    kg = _mass_kg(fuel, fuel_kg, fuel_m3, volume_reference_c)
    if net_mj_kg is None and fuel is None:
        raise InputError("Give a fuel, or at least its net_mj_kg.")
    heat_mj_kg = (
        fuel.heating_mj_kg()[1] if fuel and net_mj_kg is None else check_range("net_mj_kg", net_mj_kg or 0, 0.1, 125)
    )
    energy_gj = kg * heat_mj_kg / 1e3
    share = check_range("incomplete_pct", incomplete_pct, 0, 100) / 100
    co_per_co2 = molar_mass("CO") / molar_mass("CO2") if choose("split", split, SPLITS) == "carbon" else 1.0
    kmol = {name: kg * amount for name, amount in fuel.kmol_kg().items()} if fuel else {}
    _, unburnt = split_methane(kmol.get("CH4", 0.0), 0.0, check_range("underburn_fraction", underburn_fraction, 0, 1))
    brought_kg = kmol.get("CO2", 0.0) * molar_mass("CO2")

    routes = {}
    if fuel:
        elements = {element: kg * amount for element, amount in fuel.elements_kmol_kg().items()}
        bound_nitrogen = elements.get("N", 0) - 2 * kmol.get("N2", 0)
        formed = {"CO2": elements.get("C", 0) - unburnt, "SO2": elements.get("S", 0), "NO2": max(bound_nitrogen, 0)}
        routes["stoichiometry"] = {gas: amount * molar_mass(gas) for gas, amount in formed.items()}
    # Coal's factors would be far off for a gas or an oil.
    is_solid = fuel is None or (
        fuel.analysis is not None
        and fuel.density_kg_m3 is None
        and fuel.analysis.C_pct > 0
        and fuel.biogenic_pct == 0
        and fuel.analysis.H_pct < 8
    )
    given = {
        choose("factor", gas, COAL_FACTORS_KG_GJ, substances=True): check_range(gas, value, 0)
        for gas, value in (factors_kg_gj or {}).items()
    }
    if factors := (COAL_FACTORS_KG_GJ if is_solid else {}) | given:
        routes["factors"] = {gas: energy_gj * factors.get(gas, _NAN) for gas in COAL_FACTORS_KG_GJ}
    rows = []
    for route, mass in routes.items():
        # CO2 that came with the gas was never burnt, so it cannot become CO.
        lost = share * max(mass["CO2"] - brought_kg, 0)
        co2 = mass["CO2"] - lost
        biogenic = co2 * (fuel.biogenic_pct if fuel else 0) / 100
        rows.append(
            {
                "route": route,
                "fuel_kg": kg,
                "net_energy_gj": energy_gj,
                "co2_kg": co2,
                "biogenic_co2_kg": biogenic,
                "co_kg": lost * co_per_co2,
                "so2_kg": mass["SO2"],
                "no2_kg": mass["NO2"],
                "ch4_kg": unburnt * molar_mass("CH4"),
            }
        )
    return pd.DataFrame(rows)


def _mass_kg(fuel: Fuel | None, fuel_kg: float | None, fuel_m3: float | None, volume_reference_c: float) -> float:
    if fuel_kg is not None and fuel_m3 is None:
        return check_range("fuel_kg", fuel_kg, 0)
    if fuel_m3 is None or fuel_kg is not None:
        raise InputError("Give the amount as fuel_kg or as fuel_m3, but not both.")
    if not (fuel and fuel.composition):
        raise InputError("fuel_m3 is for gases. Give fuel_kg.")
    reference_c = check_range("volume_reference_c", volume_reference_c, 0, VOLUME_REFERENCES_C[-1])
    return check_range("fuel_m3", fuel_m3, 0) * gas_volume(fuel.composition, reference_c).density_kg_m3
