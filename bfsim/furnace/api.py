"""The balance of one case, forwards and backwards."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from bfsim.base.record import Record
from bfsim.base.text import range_text
from bfsim.emissions.methane import BALANCE_SOURCE
from bfsim.equilibrium.solve import pick_engines
from bfsim.errors import InputError, collected_notes, warn
from bfsim.furnace.case import CHEMISTRY_KEYS, Case
from bfsim.furnace.case_file import CaseLike, load_case
from bfsim.furnace.inventory_rows import METHANE_RANGE, inventory_rows
from bfsim.furnace.points import Points
from bfsim.furnace.results import LIMITS, NOT_INPUTS, balance_columns, methane_notes
from bfsim.furnace.upper import TOO_COLD
from bfsim.materials.burden import ORES
from bfsim.materials.fuel import Fuel

# Labels, and limits, which alter a result only where they are passed.
_BESIDE_THE_RESULTS = ("name", "calibrated", *(key for key, _ in LIMITS.values()))
NOMINAL_KT = 1000.0
_ORE_MISMATCH = 0.05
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
        composition = {gas: self[f"top_{gas}_pct"] for gas in ("CO", "CO2", "H2", "N2", "CH4")}
        biogenic_pct = 100 * self.biogenic_co2_kg_t / (self.co2_kg_t + self.biogenic_co2_kg_t)
        return Fuel.gas(composition, name="top gas", biogenic_pct=min(max(biogenic_pct, 0), 100))

    def inventory_table(self, hot_metal_kt: float) -> pd.DataFrame:
        """One row for `compile_inventory`.

        Parameters
        ----------
        hot_metal_kt
            Production, in kt of hot metal. `compile_inventory` checks it.

        Returns
        -------
        DataFrame
            `plant`, `hot_metal_kt`, `top_gas_m3_t`, `top_CH4_pct` (dry vol %) with its range, `top_CH4_source`,
            `volume_reference_c`, and the rates and carbon contents for Tier 2. `gas_loss_pct` and
            `underburn_fraction` are there only if the case states them.
        """
        return inventory_rows(self.case, pd.DataFrame([{"hot_metal_kt": hot_metal_kt, **self}]), BALANCE_SOURCE)

    def __repr__(self) -> str:
        names = ("coke_kg_t", "blast_m3_t", "raft_c", "top_temperature_c", "eta_co")
        methane = range_text(self.top_CH4_pct, *(self[name] for name in METHANE_RANGE))
        return f"Balance({', '.join(f'{name}={self[name]:.4g}' for name in names)}, top_CH4_pct={methane}, …)"


def balance(case: CaseLike, /, **overrides: Any) -> Balance:
    """The two-zone heat and mass balance: coke, blast, flame, top gas, its methane, and emissions per tonne.

    Rist's two zones meet at the thermal reserve zone. Below it, the balances of oxygen and heat fix coke and blast.
    The shaft's balances then give the top gas and its temperature. Methane comes from coke volatiles, from injected
    CH₄ that slips through, and from CO + 3 H₂ → CH₄ + H₂O. The last goes `methane_approach` of the way to the
    equilibrium peak. Unless it was calibrated, it stands beside the balance, and changes no temperature or flag.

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
        - `top_CH4_low_pct` and `top_CH4_high_pct`: how little and how much that CH₄ could be.
        - `bound_CH4_dry_pct`: CH₄ at the equilibrium peak if carbon deposits freely, in dry vol %.
          `graphite_free_CH4_dry_pct` is what the top gas could reach if none does.
        - `co2_kg_t` (fossil), `biogenic_co2_kg_t`, `ch4_kg_t` and `co2e_kg_t`: from the top gas, wherever it is burnt.
          The last two have ranges too, such as `ch4_low_kg_t`.
        - `flags`: names a flame or top beyond the case's limits, which also gives a warning.

    Raises
    ------
    InputError
        If the case is invalid, or the operation is impossible. The message gives the cause.

    Notes
    -----
    Coke and blast are results, whatever the case states for the equilibrium. Ores are scaled so that the iron
    balances, and a flux only to meet `target_basicity`. The top temperature is a small difference of large heats, so
    trust its changes more than its level. The approach is an empirical share, not kinetics.

    References
    ----------
    Peacey and Davenport (1979), for the temperature of the reserve zone. Kazakov and others (2012), for gas loss and
    under-burn.

    Examples
    --------
    >>> round(balance("typical-gas").coke_kg_t, -1)
    420.0
    """
    warn_of_unread_keys(overrides)
    case = load_case(case, **overrides)
    columns = balance_columns(Points(case))
    result = Balance({name: _first(values) for name, values in columns.items()}, case)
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
    if chosen := [key for key in CHEMISTRY_KEYS if getattr(case, key) != Case.model_fields[key].default]:
        warn(
            f"{case.name}: its {' and '.join(chosen)} also set the equilibrium peak, on which the estimate of CH4 and "
            "its range rest. The usual peak is that with pure solids, and carbon free to deposit."
        )
    stated = case.stated_ore_kg_t
    # Scrap that is added to a burden is meant to displace its ore.
    iron_kg = [(item.kind, item.rate_kg_t * item.Fe_pct / 100) for item in case.burden.values()]
    metallic_share = sum(kg for kind, kg in iron_kg if kind in ("scrap", "hbi")) / sum(
        kg for kind, kg in iron_kg if kind in ORES
    )
    if not -_ORE_MISMATCH - metallic_share <= result.ore_kg_t / stated - 1 <= _ORE_MISMATCH:
        warn(
            f"{case.name}: the ores add up to {stated:g} kg/t, and were scaled to the {result.ore_kg_t:.0f} "
            f"that a tonne needs."
        )
    for note in methane_notes(result):
        warn(f"{case.name}: {note}")
    return result


def _first(values: Any) -> Any:
    return values[0] if isinstance(values, pd.Categorical) else values.item()


def stated_or_nominal_kt(case: Case) -> float:
    return case.hot_metal_kt or NOMINAL_KT


def production_kt(case: Case) -> float:
    """The same, with a note if it is nominal."""
    if not case.hot_metal_kt:
        warn(f"{case.name}: has no hot_metal_kt, so a nominal {NOMINAL_KT:g} kt a year is taken. Set your own.")
    return stated_or_nominal_kt(case)


def warn_of_idle_key(key: str) -> None:
    warn(f"{key} has no effect on this balance." + " See --measured for a known coke rate." * (key == "coke_kg_t"))


def warn_of_unread_keys(changes: Mapping[str, Any]) -> None:
    """Those that only the equilibrium or a log reads."""
    for key in (key for key in NOT_INPUTS if changes.get(key) is not None):
        warn_of_idle_key(key)


def idle_keys(base: CaseLike, changes: Mapping[str, Any]) -> list[str]:
    """Those of the changes that alter no result of the balance."""
    if not changes:
        return []
    before = load_case(base)
    after, idle = before.replace(**changes), []
    with collected_notes():
        engine = pick_engines("auto", 1)[0]  # one for all, as the engines differ in the last digits
        columns = pd.DataFrame(balance_columns(Points(after), engine=engine))
        for key in changes:
            if key.split(".")[0] in _BESIDE_THE_RESULTS:
                continue
            try:
                without = before.replace(**{other: value for other, value in changes.items() if other != key})
                is_idle = without != after and pd.DataFrame(balance_columns(Points(without), engine=engine)).equals(
                    columns
                )
            except InputError:
                is_idle = False  # the other changes cannot do without it
            idle += [key] * is_idle
    return idle
