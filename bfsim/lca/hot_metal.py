"""The cradle-to-gate system of a tonne of hot metal, from the heat and mass balance."""

from typing import Any

from bfsim.base.published import published_factors
from bfsim.base.schema import validate
from bfsim.errors import warn
from bfsim.furnace.api import Balance
from bfsim.furnace.lower import solve_lower_zone
from bfsim.furnace.points import Points
from bfsim.lca.system import LcaSystem
from bfsim.materials.heating import heating_values_mj_kg
from bfsim.materials.iso6976 import net_kj_mol
from bfsim.thermo.enthalpy import sensible_mj
from bfsim.thermo.formulas import molar_mass
from bfsim.units import molar_volume_m3_kmol

_UPSTREAM = published_factors("emissions", "upstream")
_CARBON_MJ_KMOL = 393.5
_COLD_BLAST_C = 150.0  # after the blower
_UNCERTAINTY_PCT, _METHANE_UNCERTAINTY_PCT, _BALANCE_UNCERTAINTY_PCT = 10, 100, 5


def hot_metal_system(result: Balance) -> LcaSystem:
    """All the top gas's carbon is one direct emission, wherever the gas is burnt. Exported gas earns a credit
    only for the fuel that it displaces. Volumes in the system are at 0 °C.
    """
    case, given = result.case, result.case.upstream
    to_1000_m3 = molar_volume_m3_kmol(0) / molar_volume_m3_kmol(case.volume_reference_c) / 1e3
    burden = {
        kind: sum(item.rate_kg_t for item in case.burden.values() if item.kind == kind)
        for kind in ("sinter", "pellets", "ore")
    }
    natural_gas_kmol = result.natural_gas_m3_t / molar_volume_m3_kmol(case.volume_reference_c)
    methane_kg = natural_gas_kmol * case.natural_gas.get("CH4", 0) / 100 * molar_mass("CH4")
    inputs = {
        "coke": (result.coke_kg_t, "kg"),
        **{kind: (burden[kind] / sum(burden.values()) * result.ore_kg_t, "kg") for kind in ("sinter", "pellets")},
        "coal": (result.coal_kg_t, "kg"),
        **{f"injectant_{name}": (fuel.rate_kg_t, "kg") for name, fuel in case.injectants.items()},
        **{
            gas: (result[f"{gas}_m3_t"] * to_1000_m3, "1000 m3")
            for gas in ("natural_gas", "coke_oven_gas", "hydrogen", "oxygen")
        },
        "electricity": (given.electricity_kwh_t + given.blower_kwh_1000_m3 * result.blast_m3_t * to_1000_m3, "kWh"),
        "methane_gas_losses": (result.ch4_loss_kg_t, "kg"),
        "methane_underburn": (result.ch4_underburn_kg_t, "kg"),
        "methane_gas_supply": (methane_kg * given.gas_leak_pct / (100 - given.gas_leak_pct), "kg"),
        "methane_coal_mines": (
            (result.coal_kg_t + result.coke_kg_t * given.coking_coal_t_t) / 1e3 * given.coal_methane_kg_t,
            "kg",
        ),
    }
    credits = {
        "exported_gas": {"amount": _spare_gas_mj(result), "unit": "MJ", "used_pct": given.gas_used_pct},
        "slag": {"amount": result.slag_kg_t, "unit": "kg", "used_pct": given.slag_used_pct},
    }
    furnace = {
        "unit": "t",
        "emissions_kg": {"CO2": result.co2_kg_t},  # fossil
        "source": "bfsim's heat and mass balance; the other rates are the case's [upstream]",
        "uncertainty_pct": _BALANCE_UNCERTAINTY_PCT,
        "inputs": {name: {"amount": amount, "unit": unit} for name, (amount, unit) in inputs.items() if amount > 0},
        "credits": credits,
    }
    suppliers = {name: item for name, item in _suppliers(result).items() if name in credits or inputs[name][0] > 0}
    data = {
        "name": case.name,
        "uncertainty_pct": _UNCERTAINTY_PCT,
        "functional_unit": {"process": "hot_metal", "unit": "t"},
    }
    return validate(LcaSystem, data | {"processes": {"hot_metal": furnace, **suppliers}}, case.name)


def _spare_gas_mj(result: Balance) -> float:
    """Net heating value of the top gas that is neither lost nor burnt in the stoves."""
    case = result.case
    blast = solve_lower_zone(Points(case)).charge.blast.kmol(case.air)
    stoves = (sensible_mj(blast, case.blast_temperature_c) - sensible_mj(blast, _COLD_BLAST_C)) / (
        case.upstream.stove_efficiency_pct / 100
    )
    loss_pct, _ = case.escape_rates
    spare = float(result.top_net_mj_t * (1 - loss_pct / 100) - stoves)
    if spare < 0:
        warn(f"{case.name}: the top gas is {-spare:.0f} MJ/t short of firing the stoves, and no other fuel is counted.")
    return max(spare, 0.0)


def _suppliers(result: Balance) -> dict[str, dict[str, Any]]:
    case, kmol = result.case, 1e3 / molar_volume_m3_kmol(0)

    def process(unit: str, co2_kg: float, energy_mj: float, source: str) -> dict[str, Any]:
        return {"unit": unit, "energy_mj": energy_mj, "emissions_kg": {"CO2": co2_kg}, "source": source}

    own_heat = "Its own net heating value, from the case; its carbon is in the direct emission"
    coke_mj_t = 1e3 * (
        case.coke.fixed_kmol_kg()["C"] * _CARBON_MJ_KMOL
        + case.coke.fixed_kmol_kg()["H2"] * net_kj_mol({"H2": 100})
        + sum(case.coke.volatiles_kmol_kg().values()) * net_kj_mol(case.coke.volatiles_mol_pct())
    )
    methane = {
        "methane_gas_losses": "Kazakov and others (2012), on the balance's CH4",
        "methane_underburn": "Kazakov and others (2012), on the balance's CH4",
        "methane_gas_supply": "The case's upstream.gas_leak_pct",
        "methane_coal_mines": "The case's upstream.coal_methane_kg_t, for injected and coking coal",
    }

    def upstream(name: str, own_mj: float = 0.0, remark: str = "") -> dict[str, Any]:
        co2, energy = _UPSTREAM[f"CO2, {name}"], _UPSTREAM[f"energy, {name}"]
        source = f"{co2.citation}; it leaves out mining{remark}"
        return process(co2.unit.partition("/")[2], co2.value, energy.value + own_mj, source)

    power, reforming = upstream("electricity"), _UPSTREAM["CO2, hydrogen"]
    return {
        **{name: upstream(name) for name in ("sinter", "pellets", "oxygen", "electricity", "slag")},
        "coke": upstream("coke", coke_mj_t, "; plus its own heating value"),
        **{
            f"injectant_{name}": process("t", 0, 1e3 * heating_values_mj_kg(fuel)[1], own_heat)
            for name, fuel in case.injectants.items()
        },
        "coal": process("t", 0, 1e3 * heating_values_mj_kg(case.coal_analysis)[1], own_heat),
        **{
            gas: process("1000 m3", 0, kmol * net_kj_mol(getattr(case, gas)), own_heat)
            for gas in ("natural_gas", "coke_oven_gas")
        },
        "hydrogen": process(
            "1000 m3",
            kmol * molar_mass("H2") * reforming.value,
            kmol * net_kj_mol({"H2": 100}) / _UPSTREAM["efficiency, hydrogen"].value,
            reforming.citation,
        ),
        "exported_gas": process(
            "MJ",
            power["emissions_kg"]["CO2"] / power["energy_mj"],
            1,
            f"The power-station fuel that it displaces: {power['source']}",
        ),
        **{
            name: {
                "unit": "kg",
                "emissions_kg": {"CH4": 1},
                "source": source,
                "uncertainty_pct": _METHANE_UNCERTAINTY_PCT,
            }
            for name, source in methane.items()
        },
    }
