"""What a tonne of hot metal draws on upstream, and what each supply has emitted, at many operating points."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from bfsim.base.published import published_factors
from bfsim.emissions.gwp import DEFAULT_GWP, gwp_set
from bfsim.furnace.case import Case
from bfsim.furnace.details import burden_and_products
from bfsim.furnace.gas_use import burnt_mj, gas_shares
from bfsim.furnace.upper import Shaft
from bfsim.materials.burden import ORES, Burden
from bfsim.materials.heating import heating_values_mj_kg
from bfsim.materials.iso6976 import net_kj_mol
from bfsim.materials.solids import SolidFuel
from bfsim.thermo.formulas import molar_mass
from bfsim.units import Value, molar_volume_m3_kmol

_UPSTREAM = published_factors("emissions", "upstream")
_IPCC = published_factors("emissions", "inventory", "2019")
_CARBON_MJ_KMOL = 393.5
_KMOL_1000_M3 = 1e3 / molar_volume_m3_kmol(0)
_OWN_HEAT = "Its own net heating value, from the case; its carbon is in the direct emission"


@dataclass(frozen=True)
class Supply:
    """So much of a product, and the burdens of one `unit` of it. A m³ is at 0 °C."""

    amount: Value
    unit: str
    source: str
    co2_kg: Value = 0.0
    ch4_kg: float = 0.0
    energy_mj: float = 0.0
    used_pct: Value | None = None  # of a by-product, which earns a credit


def supply_chain(shaft: Shaft, outputs: Mapping[str, Value]) -> dict[str, Supply]:
    """`outputs` are the balance's main ones."""
    products = burden_and_products(shaft.lower)
    return {
        **_fuels(shaft, outputs),
        **_burden(shaft, products["ore_kg_t"]),
        **_utilities(shaft, outputs),
        **_methane(shaft, outputs),
        **_credits(shaft, products["slag_kg_t"]),
    }


def life_cycle_co2e_kg_t(shaft: Shaft, outputs: Mapping[str, Value]) -> Value:
    total, potential = outputs["co2_kg_t"], gwp_set(DEFAULT_GWP).factors["CH4"]
    for supply in supply_chain(shaft, outputs).values():
        counted = 1.0 if supply.used_pct is None else -supply.used_pct / 100
        total = total + counted * supply.amount * (supply.co2_kg + potential * supply.ch4_kg)
    return total


def _published(name: str, amount: Value, used_pct: Value | None = None) -> Supply:
    co2, methane = _UPSTREAM[f"CO2, {name}"], _IPCC.get(f"CH4, {name}")
    source = f"{co2.citation}; it leaves out mining" + (f". CH4: {methane.citation}" if methane else "")
    unit, energy_mj = co2.unit.partition("/")[2], _UPSTREAM[f"energy, {name}"].value
    return Supply(amount, unit, source, co2.value, methane.value if methane else 0.0, energy_mj, used_pct)


def _to_1000_m3(case: Case) -> Value:
    return molar_volume_m3_kmol(0) / molar_volume_m3_kmol(case.volume_reference_c) / 1e3


def _fuels(shaft: Shaft, outputs: Mapping[str, Value]) -> dict[str, Supply]:
    case = shaft.lower.points.values
    coke, ovens = case.coke, _published("coke", 0.0)
    coke_mj_t = 1e3 * (
        coke.fixed_kmol_kg()["C"] * _CARBON_MJ_KMOL
        + coke.fixed_kmol_kg()["H2"] * net_kj_mol({"H2": 100})
        + sum(coke.volatiles_kmol_kg().values()) * net_kj_mol(coke.volatiles_mol_pct())
    )
    coke_t, biogenic = outputs["coke_kg_t"] / 1e3, coke.biogenic_pct / 100
    coke_source = f"{ovens.source}; plus its own heating value"

    def solid(fuel: SolidFuel, kg: Value) -> Supply:
        return Supply(kg / 1e3, "t", _OWN_HEAT, energy_mj=1e3 * heating_values_mj_kg(fuel)[1])

    def gas(name: str) -> Supply:
        amount = getattr(case, f"{name}_m3_t") * _to_1000_m3(case)
        return Supply(amount, "1000 m3", _OWN_HEAT, energy_mj=_KMOL_1000_M3 * net_kj_mol(getattr(case, name)))

    efficiency = _UPSTREAM["efficiency, hydrogen"]
    return {
        "coke": Supply(
            coke_t * (1 - biogenic), "t", coke_source, ovens.co2_kg, ovens.ch4_kg, ovens.energy_mj + coke_mj_t
        ),
        "biogenic_coke": Supply(coke_t * biogenic, "t", _OWN_HEAT, energy_mj=coke_mj_t),
        "coal": solid(case.coal_analysis, case.coal_kg_t),
        **{f"injectant_{name}": solid(fuel, fuel.rate_kg_t) for name, fuel in case.injectants.items()},
        **{name: gas(name) for name in ("natural_gas", "coke_oven_gas")},
        "hydrogen": Supply(
            case.hydrogen_m3_t * _to_1000_m3(case),
            "1000 m3",
            f"The case's upstream.hydrogen_co2e_kg_kg. Energy: {efficiency.citation}",
            _KMOL_1000_M3 * molar_mass("H2") * case.upstream.hydrogen_co2e_kg_kg,
            energy_mj=_KMOL_1000_M3 * net_kj_mol({"H2": 100}) / efficiency.value,
        ),
    }


def _burden(shaft: Shaft, ore_kg: Value) -> dict[str, Supply]:
    case, rates_kg = shaft.lower.points.values, shaft.lower.charge.rates_kg

    def tonnes(kind: str) -> Value:
        names = [name for name, item in case.burden.items() if item.kind == kind]
        if kind in ORES:
            return sum(case.burden[name].rate_kg_t for name in names) / case.stated_ore_kg_t * ore_kg / 1e3
        return sum(rates_kg[name] for name in names) / 1e3

    lime_t = sum(rates_kg[name] * _burnt_share(item) for name, item in case.burden.items() if item.kind == "flux") / 1e3
    mined = "Mining is left out, as for every supply; the CO2 of carbonates is in the direct emission"
    return {
        **{kind: _published(kind, tonnes(kind)) for kind in ("sinter", "pellets")},
        "lump_ore": Supply(tonnes("ore"), "t", mined),
        "raw_flux": Supply(tonnes("flux") - lime_t, "t", mined),
        "burnt_lime": _published("burnt lime", lime_t),
        "hbi": _published("direct reduced iron", tonnes("hbi")),
        "scrap": Supply(tonnes("scrap"), "t", "Cut off: it bears nothing of its earlier life"),
    }


def _burnt_share(flux: Burden) -> Value:
    """Lime and magnesia that are in neither a carbonate nor a silicate have been through a kiln."""
    kmol = flux.kmol_kg()
    bases = kmol["CaO"] + kmol["MgO"]
    free = np.maximum(bases - kmol["CO2"] - 2 * kmol["SiO2"], 0)
    return (flux.CaO_pct + flux.MgO_pct) / 100 * free / np.maximum(bases, 1e-12)


def _utilities(shaft: Shaft, outputs: Mapping[str, Value]) -> dict[str, Supply]:
    case = shaft.lower.points.values
    blower_kwh = case.upstream.blower_kwh_1000_m3 * outputs["blast_m3_t"] * _to_1000_m3(case)
    return {
        "oxygen": _published("oxygen", outputs["oxygen_m3_t"] * _to_1000_m3(case)),
        "electricity": _published("electricity", (case.upstream.electricity_kwh_t + blower_kwh) / 1e3),
    }


def _methane(shaft: Shaft, outputs: Mapping[str, Value]) -> dict[str, Supply]:
    case, given = shaft.lower.points.values, shaft.lower.points.values.upstream
    delivered_kmol = case.natural_gas_m3_t / shaft.lower.points.m3_kmol * case.natural_gas.get("CH4", 0) / 100
    injected_kg = case.coal_kg_t * (1 - case.coal_analysis.biogenic_pct / 100)
    coking_kg = outputs["coke_kg_t"] * (1 - case.coke.biogenic_pct / 100) * given.coking_coal_t_t
    kazakov = "Kazakov and others (2012), on the balance's CH4"
    amounts = {
        "methane_gas_losses": (outputs["ch4_loss_kg_t"], kazakov),
        "methane_underburn": (outputs["ch4_underburn_kg_t"], kazakov),
        "methane_gas_supply": (
            delivered_kmol * molar_mass("CH4") * given.gas_leak_pct / (100 - given.gas_leak_pct),
            "The case's upstream.gas_leak_pct",
        ),
        "methane_coal_mines": (
            (injected_kg + coking_kg) / 1e3 * given.coal_methane_kg_t,
            "The case's upstream.coal_methane_kg_t, for fossil injected and coking coal",
        ),
    }
    return {name: Supply(kg, "kg", source, ch4_kg=1.0) for name, (kg, source) in amounts.items()}


def _credits(shaft: Shaft, slag_kg: Value) -> dict[str, Supply]:
    """Flux is charged only to become slag, so its part of the slag is no by-product of making iron."""
    case, shares, power = shaft.lower.points.values, gas_shares(shaft), _published("electricity", 0.0)
    from_flux_kg = sum(
        shaft.lower.charge.rates_kg[name] * (1 - (item.CO2_pct + (item.combined_water_pct or 0)) / 100)
        for name, item in case.burden.items()
        if item.kind == "flux"
    )
    spare = shares["boilers"] + shares["flare"]
    return {
        "exported_gas": Supply(
            spare * burnt_mj(shaft),
            "MJ",
            f"The power-station fuel that it displaces: {power.source}",
            power.co2_kg / power.energy_mj,
            energy_mj=1.0,
            used_pct=np.minimum(100 * shares["boilers"] / np.maximum(spare, 1e-12), 100),
        ),
        "slag": _published("slag", np.maximum(slag_kg - from_flux_kg, 0) / 1e3, case.upstream.slag_used_pct),
    }
