"""Where a furnace's top gas goes, and what each outlet emits."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from bfsim.base.published import published_factors
from bfsim.combustion.flue import excess_air_for_pct, flue_gas_kmol_kg
from bfsim.emissions.methane import methane_in_gas_t
from bfsim.errors import InputError, warn
from bfsim.furnace.api import Balance, balance, production_kt, solved, stated_or_nominal_kt
from bfsim.furnace.case.file import CaseLike
from bfsim.furnace.case.works import FLARE_C, Boilers, CaptureVent, Flare, Stoves
from bfsim.furnace.results.gas import reported_pct
from bfsim.furnace.upstream.gas_use import warn_if_stoves_go_short
from bfsim.materials.fuel import Fuel
from bfsim.materials.gases import dry_kmol
from bfsim.thermo.formulas import molar_mass
from bfsim.units import as_float, molar_volume_m3_kmol

GASES = ("co2", "co", "ch4", "n2o", "so2")
FLARE_CAVEAT = (
    "Ordinary top gas has about half the heat that 40 CFR 65.147 asks of an unassisted flare, so the flare's burn-out "
    "has no support. Give stacks.flare.underburn_fraction if it is known."
)
_N2O_KG_TJ = published_factors("emissions", "inventory")["N2O, burning top gas"].value
_SECONDS_A_YEAR = 8760 * 3600
_ASSUMED_O2_PCT, _ASSUMED_SPEED_M_S, _FASTEST_M_S = 3.0, 12.0, 150.0
_OF_UNLIT_GAS = {"diameter_m", "exit_temperature_c"}
_SOURCE_KEYS = (
    *("height_m", "diameter_m", "exit_velocity_m_s", "exit_temperature_c", "heat_release_mw"),
    *("initial_sigma_y_m", "initial_sigma_z_m", "x_m", "y_m"),
)


def stacks(case: CaseLike, /, **overrides: Any) -> pd.DataFrame:
    """Split a furnace's top gas between losses, stoves, boilers and flare, and give what each emits.

    Recycled gas and stored CO₂ reach no outlet. Captured CO₂ that is not stored has a row of its own, `capture_vent`,
    and so has the gas that a burning flare lets out cold, `flare_unlit`. A flare that burns nothing is a cold vent.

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
    The gas burns dry, and alone. Its CH₄ is the estimate's. Heaters for gas count with the stoves. CO slips as much
    as CH₄, which is a lower limit, unless the case gives its slip or `flue_CO_mg_m3`. The latter caps the under-burn.
    What slips gives no heat, N₂O or SO₂.

    References
    ----------
    Kazakov and others (2012), for losses and under-burn. IPCC (2006), for N₂O.

    Examples
    --------
    >>> stacks("typical-gas", hot_metal_kt=2000).set_index("name").co_kg_t.round(0)["losses"].item()
    8.0
    """
    return stack_table(balance(case, **overrides))


@dataclass(frozen=True)
class _Flow:
    """Dry gas on its way to an outlet, per tonne of hot metal."""

    m3: float
    pct: dict[str, float]
    methane_kg: float  # by the estimate, which stands beside the composition

    def part(self, share: float) -> "_Flow":
        return _Flow(share * self.m3, self.pct, share * self.methane_kg)


def _flows(result: Balance) -> tuple[_Flow, _Flow]:
    """The gas that is lost, and the gas that is exported. Capture leaves all the methane in the rest."""
    methane_kg = methane_in_gas_t(1, result.top_gas_m3_t, result.top_CH4_pct, result.case.volume_reference_c)
    lost = _Flow(result.top_gas_m3_t, reported_pct(result, "top"), methane_kg).part(result.lost_gas_pct / 100)
    exported_share = as_float(solved(result).furnace.gas_plant.exported_share)
    exported_methane_kg = (methane_kg - lost.methane_kg) * exported_share
    return lost, _Flow(result.export_gas_m3_t, reported_pct(result, "export"), exported_methane_kg)


def stack_table(result: Balance, hot_metal_kt: float | None = None) -> pd.DataFrame:
    """The table of `stacks`, for a furnace that is solved already."""
    case, results = result.case, solved(result)
    warn_if_stoves_go_short(results.furnace)
    hot_metal_kt = hot_metal_kt or production_kt(case)
    t_s, (lost, exported) = 1e3 * hot_metal_kt / _SECONDS_A_YEAR, _flows(result)
    rows = [
        {"name": "losses", **_unburnt(result, lost, t_s, result.top_temperature_c), **case.stacks.losses.model_dump()}
    ]
    for name in case.stacks.burners:
        rows += _burner_rows(result, name, exported.part(result[f"{name}_share_pct"] / 100), t_s)
    if result.captured_co2_kg_t > result.stored_co2_kg_t:
        rows.append({"name": "capture_vent", **_vented(result, t_s)})
    elif case.stacks.capture_vent != type(case.stacks)().capture_vent:
        warn(f"{case.name}: stacks.capture_vent has no effect, as no captured CO2 is vented.")
    frame = pd.DataFrame(rows)
    amounts = [f"{gas}_{unit}" for unit in ("kg_t", "g_s", "mg_m3") for gas in GASES]
    first = ["name", "gas_pct", "gas_m3_t", *amounts]
    frame = frame.reindex(columns=[*first, *frame.columns.difference([*first, *_SOURCE_KEYS]), *_SOURCE_KEYS])
    return frame.assign(hot_metal_kt=hot_metal_kt, volume_reference_c=case.volume_reference_c)


def emissions_of_a_tonne(result: Balance) -> pd.DataFrame:
    """All the outlets together, as a row of `fuel_emissions`. As in the balance, a tonne needs no production rate."""
    total = stack_table(result, stated_or_nominal_kt(result.case)).sum(numeric_only=True)
    m3_kmol = molar_volume_m3_kmol(result.case.volume_reference_c)
    # Recycled gas is not burnt, and stored CO2 reaches no outlet.
    recycled_kg = result.recycled_gas_m3_t / m3_kmol * result.export_gas().kg_kmol
    gas_kg = result.top_gas_m3_t / m3_kmol * result.top_gas().kg_kmol - recycled_kg - result.stored_co2_kg_t
    row = {
        "route": "stoichiometry",
        "fuel_kg": gas_kg,
        "net_energy_gj": (result.top_net_mj_t - result.recycled_gas_m3_t * result.export_net_mj_m3) / 1e3,
        "co2_kg": total["co2_kg_t"],
        "biogenic_co2_kg": total["co2_kg_t"] * result.top_gas().biogenic_pct / 100,
        **{f"{gas}_kg": total.get(f"{gas}_kg_t", 0.0) for gas in ("co", "so2", "no2", "ch4")},
        "final_fossil_co2_kg": total["final_fossil_co2_kg_t"],
        "source": "The case's stacks and losses, for a tonne of hot metal",
        "other_unburnt_carbon_kg": 0.0,
        "flags": "",
    }
    return pd.DataFrame([row])


def with_sulphur(result: Balance) -> Fuel:
    """The top gas, with the stacks' sulphur as H₂S in place of some nitrogen."""
    gas, case = result.top_gas(), result.case
    sulphur_kmol_m3 = case.stacks.sulphur_mg_m3 / 1e6 / molar_mass("S")
    sulphide_pct = 100 * sulphur_kmol_m3 * molar_volume_m3_kmol(case.volume_reference_c)
    composition = dict(gas.composition or {}) | {"N2": max(result.top_N2_pct - sulphide_pct, 0.0), "H2S": sulphide_pct}
    return Fuel.gas(composition, name=gas.name, biogenic_pct=gas.biogenic_pct)


def _emitted(result: Balance, flow: _Flow, ch4_slip: float, co_slip: float) -> dict[str, float]:
    """What leaves an outlet that lets these shares of the CH₄ and CO through. All the other carbon is CO₂."""
    kmol = flow.m3 / molar_volume_m3_kmol(result.case.volume_reference_c)
    ch4_kg = ch4_slip * flow.methane_kg
    carbon_kmol = kmol * (flow.pct["CO"] + flow.pct["CO2"] + flow.pct["CH4"]) / 100
    oxides_kmol = carbon_kmol - ch4_kg / molar_mass("CH4")
    # The estimate's carbon comes out of the CO2, and out of the CO only if a scrubbed gas has too little of that.
    co_kmol = min(co_slip * kmol * flow.pct["CO"] / 100, oxides_kmol)
    final_kg = oxides_kmol * molar_mass("CO2")
    biogenic_kg = final_kg * result.top_gas().biogenic_pct / 100
    return {
        "gas_pct": 100 * flow.m3 / result.top_gas_m3_t,
        "gas_m3_t": flow.m3,
        "co2_kg_t": final_kg - co_kmol * molar_mass("CO2"),
        "co_kg_t": co_kmol * molar_mass("CO"),
        "ch4_kg_t": ch4_kg,
        "final_fossil_co2_kg_t": final_kg - biogenic_kg,
        "final_biogenic_co2_kg_t": biogenic_kg,
    }


def _unburnt(result: Balance, flow: _Flow, t_s: float, temperature_c: float) -> dict[str, float]:
    """An outlet that lets gas out as it is."""
    emitted = _emitted(result, flow, 1.0, 1.0) | {"n2o_kg_t": 0.0, "so2_kg_t": 0.0}
    m3_s = flow.m3 * t_s
    flue = {"flue_wet_m3_s": m3_s, "flue_dry_m3_s": m3_s, "flue_temperature_c": temperature_c}
    return _with_rates(emitted, t_s, flow.m3) | flue


def _vented(result: Balance, t_s: float) -> dict[str, float]:
    """The vent of the CO₂ that is captured and not stored, which is taken to be pure."""
    vent, kmol = (
        result.case.stacks.capture_vent,
        (result.captured_co2_kg_t - result.stored_co2_kg_t) / molar_mass("CO2"),
    )
    flow = _Flow(kmol * molar_volume_m3_kmol(result.case.volume_reference_c), {"CO": 0, "CO2": 100, "CH4": 0}, 0.0)
    place = vent.model_dump(include={"height_m", "x_m", "y_m"})
    return _unburnt(result, flow, t_s, vent.exit_temperature_c) | place | _chimney("capture_vent", vent, kmol * t_s)


def _with_rates(emitted: dict[str, float], t_s: float, carrier_m3_t: float) -> dict[str, float]:
    rates = {f"{gas}_g_s": 1e3 * emitted[f"{gas}_kg_t"] * t_s for gas in GASES}
    per_m3 = 1e6 / carrier_m3_t if carrier_m3_t else math.nan
    return emitted | rates | {f"{gas}_mg_m3": emitted[f"{gas}_kg_t"] * per_m3 for gas in GASES}


def _burner_rows(result: Balance, name: str, flow: _Flow, t_s: float) -> list[dict[str, Any]]:
    """A burner's row, and after it that of any gas which meets no flame."""
    burner, consumer = result.case.stacks.burners[name], solved(result).escapes.consumers[name]
    underburn, unlit = as_float(consumer.underburn), as_float(consumer.unlit)
    co_slip = as_float(np.fmax(consumer.co_slip, underburn))
    if burner.co_slip_fraction is not None and burner.co_slip_fraction < co_slip:
        warn(f"stacks.{name}.co_slip_fraction is below the under-burn of CH4, though CO slips at least as much.")
        co_slip = burner.co_slip_fraction
    if not isinstance(burner, Flare):
        return [{"name": name, **_burnt(result, name, flow, underburn, co_slip, t_s)}]
    if unlit == 1 or min(underburn, co_slip) == 1:
        return [{"name": name, **_unlit(result, flow, t_s)}]
    lit = {"name": name, **_burnt(result, name, flow.part(1 - unlit), underburn, co_slip, t_s)}
    if unlit:
        return [lit, {"name": f"{name}_unlit", **_unlit(result, flow.part(unlit), t_s)}]
    if burner.model_dump(include=_OF_UNLIT_GAS) != Flare().model_dump(include=_OF_UNLIT_GAS):
        warn("The flare's diameter_m and exit_temperature_c have no effect, as all its gas is lit. See unlit_pct.")
    return [lit]


def _unlit(result: Balance, flow: _Flow, t_s: float) -> dict[str, float]:
    """The flare as a cold vent."""
    flare, kmol = result.case.stacks.flare, flow.m3 / molar_volume_m3_kmol(result.case.volume_reference_c)
    place = flare.model_dump(include={"height_m", "x_m", "y_m"})
    slips = {"underburn_fraction": 1.0, "co_slip_fraction": 1.0}
    return _unburnt(result, flow, t_s, flare.exit_temperature_c) | place | slips | _chimney("flare", flare, kmol * t_s)


def _burnt(result: Balance, name: str, flow: _Flow, underburn: float, co_slip: float, t_s: float) -> dict[str, float]:
    """An outlet with a flame. CO carries most of the heat, so the share of it that burns stands for all the gas."""
    works, gas, m3_kmol = result.case.stacks, result.export_gas(), molar_volume_m3_kmol(result.case.volume_reference_c)
    burner, emitted, burnt_m3 = works.burners[name], _emitted(result, flow, underburn, co_slip), flow.m3 * (1 - co_slip)
    heat_mj, gas_kg = burnt_m3 * result.export_net_mj_m3, flow.m3 / m3_kmol * gas.kg_kmol
    emitted["n2o_kg_t"] = heat_mj / 1e6 * _N2O_KG_TJ
    emitted["so2_kg_t"] = burnt_m3 * works.sulphur_mg_m3 / 1e6 * molar_mass("SO2") / molar_mass("S")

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


def _chimney(name: str, burner: Stoves | Boilers | Flare | CaptureVent, wet_kmol_s: float) -> dict[str, float]:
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
