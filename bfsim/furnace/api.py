"""The balance of one case, forwards and backwards."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from bfsim.base.record import Record
from bfsim.emissions.methane import BALANCE_SOURCE
from bfsim.errors import InputError, check_range, warn
from bfsim.furnace.case import Case
from bfsim.furnace.case_file import CaseLike, load_case
from bfsim.furnace.lower import solve_lower_zone
from bfsim.furnace.points import Points
from bfsim.furnace.results import balance_columns, main_outputs, methane_bound
from bfsim.furnace.upper import TOO_COLD, Shaft
from bfsim.materials.fuel import Fuel

_ORE_MISMATCH = 0.05
_GAS_MISMATCH_PCT = 1.5
_USUAL_BASICITY = (0.7, 1.6)


@dataclass(frozen=True, eq=False)
class Balance(Record):
    """The results of `balance`, by name, and the case that they belong to.

    It is a read-only mapping: `result["coke_kg_t"]` and `result.coke_kg_t` are the same. `balance` lists the results.

    Attributes
    ----------
    case
        The case that was solved, with any overrides.

    Examples
    --------
    >>> result = balance("typical-gas")
    >>> result.case.name, round(result["coke_kg_t"], -1)
    ('typical-gas', 420.0)
    """

    case: Case

    def top_gas(self) -> Fuel:
        """The dry top gas, for `fuel_properties` and `fuel_emissions`.

        Returns
        -------
        Fuel
            A gas of CO, CO2, H2, N2 and CH4, in vol % of the dry gas. Argon counts as N2.
        """
        return Fuel.gas({gas: self[f"top_{gas}_pct"] for gas in ("CO", "CO2", "H2", "N2", "CH4")}, name="top gas")

    def inventory_table(self, hot_metal_kt: float) -> pd.DataFrame:
        """One row for `compile_inventory`.

        Parameters
        ----------
        hot_metal_kt
            Production, in kt of hot metal. `compile_inventory` checks it.

        Returns
        -------
        DataFrame
            `plant`, `hot_metal_kt`, `top_gas_m3_t`, `top_CH4_pct` (dry vol %), `top_CH4_source` and
            `volume_reference_c`. `gas_loss_pct` and `underburn_fraction` are there only if the case states them.
        """
        return inventory_rows(self.case, pd.DataFrame([{"hot_metal_kt": hot_metal_kt, **self}]), BALANCE_SOURCE)

    def __repr__(self) -> str:
        names = ("coke_kg_t", "blast_m3_t", "raft_c", "top_temperature_c", "eta_co", "top_CH4_pct", "bound_CH4_dry_pct")
        return f"Balance({', '.join(f'{name}={self[name]:.4g}' for name in names)}, …)"


def inventory_rows(case: Case, rows: pd.DataFrame, source: Any) -> pd.DataFrame:
    """What the case leaves open stays out, so that the inventory knows it for a default."""
    own = {
        key: value
        for key in ("volume_reference_c", "gas_loss_pct", "underburn_fraction")
        if (value := getattr(case, key)) is not None
    }
    table = rows[rows.columns.intersection(["year", "hot_metal_kt", "top_gas_m3_t", "top_CH4_pct"])]
    return table.assign(top_CH4_source=source, **own, plant=case.name)


def balance(case: CaseLike, /, **overrides: Any) -> Balance:
    """The two-zone heat and mass balance: coke, blast, flame, top gas, its methane, and emissions per tonne.

    Rist's two zones meet at the thermal reserve zone. Below it, the balances of oxygen and heat fix coke and blast.
    The shaft's balances then give the top gas and its temperature. Methane comes from coke volatiles, from injected
    CH₄ that slips through, and from CO + 3 H₂ → CH₄ + H₂O. The last goes `methane_approach` of the way to the bound.

    Parameters
    ----------
    case
        A `Case`, a TOML file or the name of a shipped case.
    **overrides
        Case keys to change, as in `Case.replace`. Each has the unit and range of its field.

    Returns
    -------
    Balance
        `_t` means per tonne of hot metal. A m³ is ideal gas at 1 atm and the case's `volume_reference_c`.

        - `coke_kg_t` (dry), `blast_m3_t` (dry, with its oxygen), `oxygen_m3_t`, `ore_kg_t` and `slag_kg_t`.
        - `raft_c` and `top_temperature_c`: the flame and the top gas, in °C.
        - `top_gas_m3_t` (dry), its net heating value `top_net_mj_m3`, and `eta_co`, which is CO₂ / (CO + CO₂).
        - `top_CO_pct`, `top_CO2_pct`, `top_H2_pct`, `top_N2_pct` (with argon) and `top_CH4_pct`: dry vol %.
        - `bound_CH4_dry_pct`: CH₄ at the equilibrium peak, in dry vol %.
        - `co2_kg_t`, `ch4_kg_t` and `co2e_kg_t`: from the top gas, wherever it is burnt.
        - `flags`: names a flame or top beyond the case's limits, which also gives a warning.

    Raises
    ------
    InputError
        If the case is invalid, or the operation is impossible. The message gives the cause.

    Notes
    -----
    Coke and blast are results, whatever the case states for the equilibrium. Ores are scaled so that the iron
    balances; fluxes are not. The top temperature is a small difference of large heats, so trust its changes more than
    its level. The approach is an empirical share, not kinetics.

    References
    ----------
    Peacey and Davenport (1979), for the temperature of the reserve zone. Kazakov and others (2012), for gas loss and
    under-burn.

    Examples
    --------
    >>> round(balance("typical-gas").coke_kg_t, -1)
    420.0
    """
    case = load_case(case, **overrides)
    result = Balance(pd.DataFrame(balance_columns(Points(case))).to_dict("records")[0], case)
    if result.status != "ok":
        remedy = (
            "Use less oxygen or a cooler blast, or inject more."
            if TOO_COLD in result.status
            else "Check the injection, oxygen, blast and burden."
        )
        raise InputError(f"{case.name}: {result.status}. {remedy}")
    if result.flags:
        warn(f"{case.name}: {result.flags} (flame {result.raft_c:.0f} °C, top {result.top_temperature_c:.0f} °C).")
    if not _USUAL_BASICITY[0] <= result.basicity <= _USUAL_BASICITY[1]:
        warn(f"{case.name}: a slag basicity of {result.basicity:.2f} is far from practice. Check the fluxes.")
    stated = case.stated_ore_kg_t
    if abs(result.ore_kg_t / stated - 1) > _ORE_MISMATCH:
        warn(
            f"{case.name}: the ores add up to {stated:g} kg/t, and were scaled to the {result.ore_kg_t:.0f} "
            f"that a tonne needs."
        )
    return result


def infer_case(case: CaseLike, /, *, coke_kg_t: float, top_CO_pct: float, top_CO2_pct: float) -> Case:
    """The case with the shaft efficiency and heat loss that give a measured coke rate and CO utilisation.

    It solves the balance backwards for these two unknowns. The CO utilisation is CO₂ / (CO + CO₂).

    Parameters
    ----------
    case
        A `Case`, a TOML file or the name of a shipped case, with the injection and blast as they were measured.
    coke_kg_t
        Dry coke, in kg per tonne of hot metal, from 50 to 1500.
    top_CO_pct, top_CO2_pct
        CO and CO₂, in vol % of the dry top gas, each from 1 to 70.

    Returns
    -------
    Case
        A copy with `shaft_efficiency` and `heat_loss_mj_t` (MJ per tonne) fitted, and both named in `calibrated`.

    Raises
    ------
    InputError
        If no shaft efficiency from 0.5 to 1 and heat loss from 0 to 3000 MJ/t give the measurements.

    Notes
    -----
    Only the ratio of CO₂ to CO is fitted. A warning says if their sum misses the measured one by over 1.5 points.

    Examples
    --------
    >>> case = infer_case("typical-gas", coke_kg_t=420, top_CO_pct=24.1, top_CO2_pct=17.5)
    >>> round(balance(case).eta_co, 3)
    0.421
    """
    from scipy.optimize import root

    case, coke = load_case(case), check_range("coke_kg_t", coke_kg_t, 50, 1500)
    co, co2 = check_range("top_CO_pct", top_CO_pct, 1, 70), check_range("top_CO2_pct", top_CO2_pct, 1, 70)

    def trial(x: Any) -> Points:
        return Points(case).with_values(shaft_efficiency=x[0], heat_loss_mj_t=1e3 * x[1])

    def misses(x: Any, bound: Any) -> list[float]:
        outputs = main_outputs(Shaft(solve_lower_zone(trial(x)), bound))
        return [outputs["coke_kg_t"][0] / coke - 1, outputs["eta_co"][0] - co2 / (co + co2)]

    x = np.array([case.shaft_efficiency, case.heat_loss_mj_t / 1e3])
    for _ in range(3):
        with np.errstate(all="ignore"):
            found = root(misses, x, args=(methane_bound(solve_lower_zone(trial(x))),))
        x = found.x.round(12)
        if not np.abs(found.fun).max() < 1e-6:
            raise InputError(f"{case.name}: no shaft efficiency and heat loss give these measurements. Check them.")
    if not (0.5 <= x[0] <= 1 and 0 <= x[1] <= 3):
        raise InputError(
            f"{case.name}: these measurements need a shaft efficiency of {x[0]:.3f} and a heat loss of "
            f"{1e3 * x[1]:.0f} MJ/t, outside 0.5 to 1 and 0 to 3000. Check them, the analyses and "
            f"reserve_temperature_c."
        )
    found = main_outputs(Shaft(lower := solve_lower_zone(trial(x)), methane_bound(lower)))
    if abs((total := found["top_CO_pct"][0] + found["top_CO2_pct"][0]) - co - co2) > _GAS_MISMATCH_PCT:
        warn(
            f"{case.name}: only the ratio of CO2 to CO is fitted. Together they come to {total:.1f} %, against the "
            f"measured {co + co2:.1f}: check the analyser, the oxygen and the coke rate."
        )
    fitted = {"shaft_efficiency": x[0], "heat_loss_mj_t": 1e3 * x[1]}
    return case.replace(**fitted, calibrated=list(dict.fromkeys([*case.calibrated, *fitted])))
