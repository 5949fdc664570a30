"""What a tonne of hot metal draws on upstream, and what each supply has emitted, at many operating points."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from bfsim.base.published import published_factors
from bfsim.emissions.gwp import DEFAULT_GWP, gwp_set
from bfsim.furnace.case import Case
from bfsim.furnace.case.injections import Burdens, Injection
from bfsim.furnace.case.supply import WORLD_GRID_CO2_KG_MWH
from bfsim.furnace.solver.furnace import Furnace
from bfsim.furnace.streams.injected import substances_kmol
from bfsim.furnace.upstream.gas_use import gas_use
from bfsim.materials.burden import ORES, Burden
from bfsim.materials.heating import heating_values_mj_kg
from bfsim.materials.iso6976 import net_kj_mol
from bfsim.materials.solids import SolidFuel
from bfsim.thermo.formulas import molar_mass
from bfsim.units import MJ_PER_KWH, Value, molar_volume_m3_kmol

_UPSTREAM = published_factors("emissions", "upstream")
_IPCC = published_factors("emissions", "inventory", "2019")
_CARBON_MJ_KMOL = 393.5
_KMOL_1000_M3 = 1e3 / molar_volume_m3_kmol(0)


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


def supply_chain(furnace: Furnace, results: Mapping[str, Value]) -> dict[str, Supply]:
    """Every supply and by-product of a solved furnace with these results, by name."""
    return {
        **_coke(furnace.case, results["coke_kg_t"]),
        **{_process_name(row): _injectant(furnace.case, row) for row in furnace.points.injections},
        **_burden(furnace, results["ore_kg_t"]),
        **_utilities(furnace.case, results),
        **_methane(furnace, results),
        **_credits(furnace, results["slag_kg_t"]),
    }


def life_cycle_co2e_kg_t(furnace: Furnace, results: Mapping[str, Value]) -> Value:
    """The direct fossil CO₂, plus each supply's CO₂ and CH₄, less those of the by-products that are used."""
    total, potential = results["co2_kg_t"], gwp_set(DEFAULT_GWP).factors["CH4"]
    for supply in supply_chain(furnace, results).values():
        counted = 1.0 if supply.used_pct is None else -supply.used_pct / 100
        total = total + counted * supply.amount * (supply.co2_kg + potential * supply.ch4_kg)
    return total


def unburdened_gases(furnace: Furnace) -> list[str]:
    """A note for each injected gas whose making the life cycle has no figure for."""
    return [
        f"making gases.{row.name} is not counted in the life cycle. Give gases.{row.name}.upstream_co2e_kg_m3."
        for row in furnace.points.injections
        if row.burdens.co2e_kg_kmol is None
    ]


def _published(name: str, amount: Value, used_pct: Value | None = None) -> Supply:
    co2, methane = _UPSTREAM[f"CO2, {name}"], _IPCC.get(f"CH4, {name}")
    source = f"{co2.citation}; it leaves out mining" + (f". CH4: {methane.citation}" if methane else "")
    unit, energy_mj = co2.unit.partition("/")[2], _UPSTREAM[f"energy, {name}"].value
    return Supply(amount, unit, source, co2.value, methane.value if methane else 0.0, energy_mj, used_pct)


def _to_1000_m3(case: Case) -> Value:
    return molar_volume_m3_kmol(0) / molar_volume_m3_kmol(case.volume_reference_c) / 1e3


def _from_the_grid(name: str, amount: Value, case: Case) -> Supply:
    """A supply whose published CO₂ is all that of the world's mean electricity, on the case's own grid."""
    supply, ratio = _published(name, amount), case.upstream.grid_co2_kg_mwh / WORLD_GRID_CO2_KG_MWH
    if np.all(ratio == 1):
        return supply
    return replace(supply, co2_kg=supply.co2_kg * ratio, source=f"{supply.source}; scaled to upstream.grid_co2_kg_mwh")


def _coke(case: Case, coke_kg: Value) -> dict[str, Supply]:
    coke, ovens = case.coke, _published("coke", 0.0)
    coke_mj_t = 1e3 * (
        coke.fixed_kmol_kg()["C"] * _CARBON_MJ_KMOL
        + coke.fixed_kmol_kg()["H2"] * net_kj_mol({"H2": 100})
        + sum(coke.volatiles_kmol_kg().values()) * net_kj_mol(coke.volatiles_mol_pct())
    )
    coke_t, biogenic = coke_kg / 1e3, coke.biogenic_pct / 100
    source = f"{ovens.source}; plus its own heating value"
    return {
        "coke": Supply(coke_t * (1 - biogenic), "t", source, ovens.co2_kg, ovens.ch4_kg, ovens.energy_mj + coke_mj_t),
        "biogenic_coke": Supply(coke_t * biogenic, "t", Burdens().source, energy_mj=coke_mj_t),
    }


def _process_name(row: Injection) -> str:
    """The user's own names get a prefix, so that none can displace another process."""
    if row.named:
        return row.name
    return f"gas_{row.name}" if row.is_gas else f"injectant_{row.name}"


def _injectant(case: Case, row: Injection) -> Supply:
    burdens = row.burdens
    if isinstance(row.analysis, SolidFuel):
        return Supply(row.rate / 1e3, "t", burdens.source, energy_mj=1e3 * heating_values_mj_kg(row.analysis)[1])
    co2_kg = 0.0 if burdens.co2e_kg_kmol is None else _KMOL_1000_M3 * burdens.co2e_kg_kmol
    energy_mj = _KMOL_1000_M3 * net_kj_mol(row.analysis) / burdens.efficiency
    return Supply(row.rate * _to_1000_m3(case), "1000 m3", burdens.source, co2_kg, energy_mj=energy_mj)


def _burden(furnace: Furnace, ore_kg: Value) -> dict[str, Supply]:
    case, rates_kg = furnace.case, furnace.burden_kg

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


def gas_plant_kwh_t(case: Case, results: Mapping[str, Value]) -> dict[str, Value]:
    """The electricity that capture, storage, recycling and the heating of gas take, by process."""
    capture, recycled_1000_m3 = case.capture, results["recycled_gas_m3_t"] * _to_1000_m3(case)
    return {
        "co2_removal": capture.removal_kwh_per_t_co2 * results["captured_co2_kg_t"] / 1e3,
        "co2_compression": capture.storage_kwh_per_t_co2 * results["stored_co2_kg_t"] / 1e3,
        "recycle_compression": case.upstream.blower_kwh_1000_m3 * recycled_1000_m3,
        "electric_gas_heating": results["electric_heating_mj_t"] / MJ_PER_KWH,
    }


def _utilities(case: Case, results: Mapping[str, Value]) -> dict[str, Supply]:
    blower_kwh = case.upstream.blower_kwh_1000_m3 * results["blast_m3_t"] * _to_1000_m3(case)
    kwh = {"electricity": case.upstream.electricity_kwh_t + blower_kwh, **gas_plant_kwh_t(case, results)}
    return {
        "oxygen": _from_the_grid("oxygen", results["oxygen_m3_t"] * _to_1000_m3(case), case),
        **{name: _from_the_grid("electricity", amount / 1e3, case) for name, amount in kwh.items()},
    }


def _methane(furnace: Furnace, results: Mapping[str, Value]) -> dict[str, Supply]:
    """The furnace's own CH₄, that which leaks before a gas is delivered, and that of mining fossil coal."""
    case, points = furnace.case, furnace.points
    coking_coal_t = results["coke_kg_t"] / 1e3 * (1 - case.coke.biogenic_pct / 100) * case.upstream.coking_coal_t_t
    from_mines_kg, leaked_kg = coking_coal_t * case.upstream.coal_methane_kg_t, 0.0
    for row in points.injections:
        delivered_kg = substances_kmol(points, row).get("CH4", 0.0) * molar_mass("CH4")
        leaked_kg = leaked_kg + delivered_kg * row.burdens.leak_pct / (100 - row.burdens.leak_pct)
        from_mines_kg = from_mines_kg + row.rate / 1e3 * (1 - row.biogenic_pct / 100) * row.burdens.mine_methane_kg_t
    kazakov = "Kazakov and others (2012), on the balance's CH4"
    amounts = {
        "methane_gas_losses": (results["ch4_loss_kg_t"], kazakov),
        "methane_underburn": (results["ch4_underburn_kg_t"], kazakov),
        "methane_gas_supply": (leaked_kg, "The case's upstream.gas_leak_pct"),
        "methane_coal_mines": (
            from_mines_kg,
            "The case's upstream.coal_methane_kg_t, for fossil injected and coking coal",
        ),
    }
    return {name: Supply(kg, "kg", source, ch4_kg=1.0) for name, (kg, source) in amounts.items()}


def _credits(furnace: Furnace, slag_kg: Value) -> dict[str, Supply]:
    """The spare gas and the slag. Flux is charged only to become slag, so its part of the slag is no by-product."""
    case, use, power = furnace.case, gas_use(furnace), _from_the_grid("electricity", 0.0, furnace.case)
    from_flux_kg = sum(
        furnace.burden_kg[name] * (1 - (item.CO2_pct + (item.combined_water_pct or 0)) / 100)
        for name, item in case.burden.items()
        if item.kind == "flux"
    )
    spare_share = use.shares["boilers"] + use.shares["flare"]
    return {
        "exported_gas": Supply(
            use.spare_mj,
            "MJ",
            f"The power-station fuel that it displaces: {power.source}",
            power.co2_kg / power.energy_mj,
            energy_mj=1.0,
            used_pct=np.minimum(100 * use.shares["boilers"] / np.maximum(spare_share, 1e-12), 100),
        ),
        "slag": _published("slag", np.maximum(slag_kg - from_flux_kg, 0) / 1e3, case.upstream.slag_used_pct),
    }
