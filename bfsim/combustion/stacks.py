"""Where a furnace's top gas goes, and what each outlet emits."""

import math
from typing import Any

import pandas as pd

from bfsim.base.published import published_factors
from bfsim.combustion.flue import excess_air_for_pct, flue_gas_kmol_kg
from bfsim.emissions.methane import methane_in_gas_t
from bfsim.errors import InputError, warn
from bfsim.furnace.api import Balance, balance, production_kt, stated_or_nominal_kt
from bfsim.furnace.case_file import CaseLike
from bfsim.furnace.gas_use import gas_shares, underburn_fractions, warn_if_stoves_go_short
from bfsim.furnace.methane import shaft_of
from bfsim.furnace.upper import dry_kmol
from bfsim.furnace.works import FLARE_C, Boilers, Burner, Stoves
from bfsim.materials.fuel import Fuel
from bfsim.thermo.formulas import molar_mass
from bfsim.units import as_float, molar_volume_m3_kmol

GASES = ("co2", "co", "ch4", "n2o", "so2")
FLARE_CAVEAT = (
    "Top gas has about half the heat that 40 CFR 65.147 asks of an unassisted flare, so the flare's burn-out has no "
    "support. Give stacks.flare.underburn_fraction if it is known."
)
_N2O_KG_TJ = published_factors("emissions", "inventory")["N2O, burning top gas"].value
_SECONDS_A_YEAR = 8760 * 3600
_ASSUMED_O2_PCT, _ASSUMED_SPEED_M_S, _FASTEST_M_S = 3.0, 12.0, 150.0
_SOURCE_KEYS = (
    *("height_m", "diameter_m", "exit_velocity_m_s", "exit_temperature_c", "heat_release_mw"),
    *("initial_sigma_y_m", "initial_sigma_z_m", "x_m", "y_m"),
)


def stacks(case: CaseLike, /, **overrides: Any) -> pd.DataFrame:
    """Split a furnace's top gas between losses, stoves, boilers and flare, and give what each emits.

    Parameters
    ----------
    case
        A `Case`, a TOML file or a shipped name. Its `stacks` table holds the consumers. Flows are a year's means, of
        `hot_metal_kt` or else a nominal 1000 kt.
    **overrides
        Case keys to change, as in `Case.replace`.

    Returns
    -------
    DataFrame
        A row for each `name`, which `read_sources` takes as it is. A m³ is at 1 atm and `volume_reference_c`.

        - `gas_pct` and `gas_m3_t`: its part of the dry top gas.
        - `co2_kg_t` (of any origin), `co_kg_t`, `ch4_kg_t`, `n2o_kg_t` and `so2_kg_t`, per tonne of hot metal.
        - `final_fossil_co2_kg_t` and `final_biogenic_co2_kg_t`: once the CO has oxidised in the air. They add up to
          the balance's `co2_kg_t` and `biogenic_co2_kg_t`.
        - `co_g_s` and the like, and `co_mg_m3` and the like, in dry flue gas at `reference_O2_dry_pct`. Those of the
          losses are in the top gas itself.
        - `flue_wet_m3_s`, `flue_dry_m3_s`, `flue_temperature_c`, `flue_O2_dry_pct`, and the keys of a `Source`.

    Raises
    ------
    InputError
        If the case is invalid or cannot run, or a stack is too narrow for its flow.

    Notes
    -----
    The gas burns dry, and alone. CO slips as much as CH₄ unless the case says otherwise, which is a lower limit.

    References
    ----------
    Kazakov and others (2012), for losses and under-burn. IPCC (2006), for N₂O.

    Examples
    --------
    >>> stacks("typical-gas", hot_metal_kt=2000).set_index("name").co_kg_t.round(0)["losses"].item()
    8.0
    """
    return stack_table(balance(case, **overrides))


def stack_table(result: Balance, hot_metal_kt: float | None = None) -> pd.DataFrame:
    case, shaft = result.case, shaft_of(result.case)
    warn_if_stoves_go_short(shaft)
    hot_metal_kt = hot_metal_kt or production_kt(case)
    t_s, lost = 1e3 * hot_metal_kt / _SECONDS_A_YEAR, case.escape_rates[0] / 100
    lost_m3_s = lost * result.top_gas_m3_t * t_s
    flow = {"flue_wet_m3_s": lost_m3_s, "flue_dry_m3_s": lost_m3_s, "flue_temperature_c": result.top_temperature_c}
    escaped = _emitted(result, lost, 1.0, 1.0) | {"n2o_kg_t": 0.0, "so2_kg_t": 0.0}
    rows = [{"name": "losses", **_with_rates(escaped, t_s, lost * result.top_gas_m3_t), **flow}]
    rows[0] |= case.stacks.losses.model_dump()
    shares, underburn = gas_shares(shaft), underburn_fractions(shaft)
    for name, burner in case.stacks.burners.items():
        share = (1 - lost) * as_float(shares[name])
        rows.append({"name": name, **_burnt(result, name, burner, share, float(underburn[name]), t_s)})
    frame = pd.DataFrame(rows)
    amounts = [f"{gas}_{unit}" for unit in ("kg_t", "g_s", "mg_m3") for gas in GASES]
    first = ["name", "gas_pct", "gas_m3_t", *amounts]
    frame = frame.reindex(columns=[*first, *frame.columns.difference([*first, *_SOURCE_KEYS]), *_SOURCE_KEYS])
    return frame.assign(hot_metal_kt=hot_metal_kt, volume_reference_c=case.volume_reference_c)


def emissions_of_a_tonne(result: Balance) -> pd.DataFrame:
    """All the outlets together, as a row of `fuel_emissions`. As in the balance, a tonne needs no production rate."""
    total = stack_table(result, stated_or_nominal_kt(result.case)).sum(numeric_only=True)
    gas_kg = result.top_gas_m3_t / molar_volume_m3_kmol(result.case.volume_reference_c) * result.top_gas().kg_kmol
    row = {
        "route": "stoichiometry",
        "fuel_kg": gas_kg,
        "net_energy_gj": result.top_gas_m3_t * result.top_net_mj_m3 / 1e3,
        "co2_kg": total["co2_kg_t"],
        "biogenic_co2_kg": total["co2_kg_t"] * result.top_gas().biogenic_pct / 100,
        **{f"{gas}_kg": total.get(f"{gas}_kg_t", 0.0) for gas in ("co", "so2", "no2", "ch4")},
        "final_fossil_co2_kg": total["final_fossil_co2_kg_t"],
        "source": "The case's stacks and losses, for a tonne of hot metal",
        "flags": "",
    }
    return pd.DataFrame([row])


def with_sulphur(result: Balance) -> Fuel:
    """The top gas, with the stacks' sulphur as H₂S in place of some nitrogen."""
    gas, case = result.top_gas(), result.case
    sulphur_kmol_m3 = case.stacks.sulphur_mg_m3 / 1e6 / molar_mass("S")
    sulphide_pct = 100 * sulphur_kmol_m3 * molar_volume_m3_kmol(case.volume_reference_c)
    composition = {name: result[f"top_{name}_pct"] for name in ("CO", "CO2", "H2", "CH4")}
    composition |= {"N2": max(result.top_N2_pct - sulphide_pct, 0.0), "H2S": sulphide_pct}
    return Fuel.gas(composition, name=gas.name, biogenic_pct=gas.biogenic_pct)


def _emitted(result: Balance, share: float, ch4_slip: float, co_slip: float) -> dict[str, float]:
    """From this share of the gas. The carbon that is neither CH₄ nor CO is CO₂."""
    reference_c, gas_m3 = result.case.volume_reference_c, share * result.top_gas_m3_t
    kmol = gas_m3 / molar_volume_m3_kmol(reference_c)
    ch4_kg = ch4_slip * methane_in_gas_t(1, gas_m3, result.top_CH4_pct, reference_c)
    co_kmol = co_slip * kmol * result.top_CO_pct / 100
    carbon_kmol = kmol * (result.top_CO_pct + result.top_CO2_pct + result.top_CH4_pct) / 100
    final_kg = (carbon_kmol - ch4_kg / molar_mass("CH4")) * molar_mass("CO2")
    biogenic_kg = final_kg * result.top_gas().biogenic_pct / 100
    return {
        "gas_pct": 100 * share,
        "gas_m3_t": gas_m3,
        "co2_kg_t": final_kg - co_kmol * molar_mass("CO2"),
        "co_kg_t": co_kmol * molar_mass("CO"),
        "ch4_kg_t": ch4_kg,
        "final_fossil_co2_kg_t": final_kg - biogenic_kg,
        "final_biogenic_co2_kg_t": biogenic_kg,
    }


def _with_rates(emitted: dict[str, float], t_s: float, carrier_m3_t: float) -> dict[str, float]:
    rates = {f"{gas}_g_s": 1e3 * emitted[f"{gas}_kg_t"] * t_s for gas in GASES}
    per_m3 = 1e6 / carrier_m3_t if carrier_m3_t else math.nan
    return emitted | rates | {f"{gas}_mg_m3": emitted[f"{gas}_kg_t"] * per_m3 for gas in GASES}


def _burnt(result: Balance, name: str, burner: Burner, share: float, underburn: float, t_s: float) -> dict[str, float]:
    works, gas, m3_kmol = result.case.stacks, result.top_gas(), molar_volume_m3_kmol(result.case.volume_reference_c)
    co_slip = underburn if burner.co_slip_fraction is None else burner.co_slip_fraction
    if co_slip < underburn:
        warn(f"stacks.{name}.co_slip_fraction is below the under-burn of CH4, though CO slips at least as much.")
    emitted = _emitted(result, share, underburn, co_slip)
    heat_mj, gas_kg = emitted["gas_m3_t"] * result.top_net_mj_m3, emitted["gas_m3_t"] / m3_kmol * gas.kg_kmol
    emitted["n2o_kg_t"] = heat_mj / 1e6 * _N2O_KG_TJ
    emitted["so2_kg_t"] = emitted["gas_m3_t"] * works.sulphur_mg_m3 / 1e6 * molar_mass("SO2") / molar_mass("S")

    excess_pct = burner.excess_air_pct
    if excess_pct is None:
        excess_pct = excess_air_for_pct(
            gas, _ASSUMED_O2_PCT if burner.flue_O2_dry_pct is None else burner.flue_O2_dry_pct
        )
    flue = flue_gas_kmol_kg(gas, excess_pct)
    at_reference = flue_gas_kmol_kg(gas, excess_air_for_pct(gas, works.reference_O2_dry_pct))
    wet_kmol_s = gas_kg * t_s * sum(flue.values())
    return {
        **_with_rates(emitted, t_s, gas_kg * dry_kmol(at_reference) * m3_kmol),
        "flue_wet_m3_s": wet_kmol_s * m3_kmol,
        "flue_dry_m3_s": gas_kg * t_s * dry_kmol(flue) * m3_kmol,
        "flue_O2_dry_pct": 100 * flue["O2"] / dry_kmol(flue),
        "excess_air_pct": excess_pct,
        "reference_O2_dry_pct": works.reference_O2_dry_pct,
        "underburn_fraction": underburn,
        "co_slip_fraction": co_slip,
        **burner.model_dump(include={"height_m", "x_m", "y_m"}),
        **(
            _chimney(name, burner, wet_kmol_s)
            if isinstance(burner, Stoves | Boilers)
            else {"flue_temperature_c": FLARE_C, "heat_release_mw": heat_mj * t_s}
        ),
    }


def _chimney(name: str, burner: Stoves | Boilers, wet_kmol_s: float) -> dict[str, float]:
    celsius = burner.exit_temperature_c
    if not wet_kmol_s > 0:
        return {"flue_temperature_c": celsius}
    actual_m3_s = wet_kmol_s * molar_volume_m3_kmol(celsius)
    diameter_m = burner.diameter_m or min(math.sqrt(4 * actual_m3_s / (math.pi * _ASSUMED_SPEED_M_S)), 30.0)
    speed_m_s = actual_m3_s / (math.pi * diameter_m**2 / 4)
    if speed_m_s > _FASTEST_M_S:
        raise InputError(
            f"stacks.{name}.diameter_m = {diameter_m:g} would need {speed_m_s:.0f} m/s. Give a wider one, or check "
            "hot_metal_kt."
        )
    stack = {"diameter_m": diameter_m, "exit_velocity_m_s": speed_m_s, "exit_temperature_c": celsius}
    return stack | {"flue_temperature_c": celsius}
