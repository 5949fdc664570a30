"""Where, and why, the solved balances describe no furnace that could run."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from bfsim.furnace.points import Points
from bfsim.furnace.solver.furnace import Furnace, solve_furnace
from bfsim.furnace.streams.inlets import NOBLE_GASES
from bfsim.units import Value

_MOST_NITROGEN_IN_A_LOOP = 0.2  # of the dry top gas; assumed


@dataclass(frozen=True)
class Fault:
    cause: str
    remedy: str = "Check the injection, oxygen, blast and burden."


OVERDRAWN = Fault(
    "more gas is drawn for recycling than the furnace makes, which leaves no export to carry its nitrogen out",
    "Lower recycle.tuyere_m3_t or recycle.shaft_m3_t.",
)
NITROGEN = Fault(
    "nitrogen has too little way out of the recycling loop, and builds up until it chokes the flame",
    "Lower recycle.tuyere_m3_t or recycle.shaft_m3_t, or raise blast_oxygen_pct.",
)
OPEN_LOOP = Fault(
    "the recycling loop finds no steady state",
    "Lower recycle.tuyere_m3_t or recycle.shaft_m3_t. If the oxygen is a rate, give blast_oxygen_pct instead.",
)
NO_BALANCE = Fault("no coke rate and blast balance the heat")
TOO_MUCH_OXYGEN = Fault("the added oxygen is more than the furnace can burn", "Add less, or give blast_oxygen_pct.")
UNBURNT = Fault("the blast has too little oxygen to burn the injectants", "Inject less.")
TOO_MUCH_METAL = Fault("the scrap, HBI and fluxes bring more than a tonne of metal", "Lower their rates.")
PAST_BASICITY = Fault(
    "the slag is past target_basicity with none of the trimmed flux", "Change the target, or trim another flux."
)
NO_SLAG = Fault("the slag lacks silica for the metal or lime for the sulphur", "Check the burden's analyses.")
COLD_FLAME = Fault(
    "the flame is no hotter than the hot metal", "Send less through the tuyeres, or give more oxygen or heat."
)
TOO_MUCH_GAS = Fault(
    "there is more reducing gas than the ore can use", "Inject or recycle less, or capture the CO2 of recycled gas."
)
WEAK_GAS = Fault("the gas cannot reduce the ore to wüstite", "Lower shaft_efficiency, or inject less.")
# A point with several faults is given the first.
FAULTS = (
    *(OVERDRAWN, NITROGEN, OPEN_LOOP, NO_BALANCE, TOO_MUCH_OXYGEN, UNBURNT, TOO_MUCH_METAL, PAST_BASICITY),
    *(NO_SLAG, COLD_FLAME, TOO_MUCH_GAS, WEAK_GAS),
)


def fault_numbers(furnace: Furnace) -> Value:
    """For each point, 0 if it can run, and otherwise 1 + the index in FAULTS of the first fault that it has."""
    numbers: Value = 0
    for fault, is_sound in sorted(_soundness(furnace).items(), key=lambda item: -FAULTS.index(item[0])):
        numbers = np.where(is_sound, numbers, 1 + FAULTS.index(fault))
    return numbers


def _soundness(furnace: Furnace) -> dict[Fault, Value]:
    """For each fault, where the furnace is free of it. The conditions are written so that NaN fails them."""
    unknowns, slag, gas = furnace.unknowns, furnace.lower.slag.kmol, furnace.gas_before_methanation
    is_sound = {
        NO_BALANCE: (unknowns["coke_kg"] > 0) & (unknowns["blast_kmol"] > 0),
        TOO_MUCH_OXYGEN: furnace.blast.dry_air >= 0,
        UNBURNT: furnace.raceway.coke_carbon_kmol >= 0,
        TOO_MUCH_METAL: unknowns["ore_kg"] > 0,
        PAST_BASICITY: unknowns.get("flux_kg", 0.0) >= 0,
        NO_SLAG: (slag["SiO2"] > 0) & (slag["CaO"] >= 0),
        COLD_FLAME: furnace.raceway.flame_c > furnace.case.hot_metal_temperature_c,
        TOO_MUCH_GAS: furnace.direct_reduction >= 0,
        WEAK_GAS: (gas["CO"] > 0) & (gas["H2"] >= -1e-12),
    }
    if furnace.points.recycles:
        plant, converged = furnace.gas_plant, furnace.converged
        is_open = plant.recycled_kmol == 0
        # The equations have further roots, with negative amounts of some gas.
        is_a_gas = reduce(np.logical_and, (share >= -1e-12 for share in furnace.recycled_fractions.values()))
        is_sound[OVERDRAWN] = is_open | np.logical_not(converged & (plant.export_kmol < 0))
        is_sound[NITROGEN] = np.logical_not(converged & nitrogen_builds_up(furnace)) | is_sound[COLD_FLAME]
        is_sound[OPEN_LOOP] = is_open | (converged & is_a_gas)
    return is_sound


def nitrogen_builds_up(furnace: Furnace, returned_share: float = 0.5) -> Value:
    """Where over a fifth of the dry top gas is nitrogen, and more than this share of it has been round before."""
    plant, inert = furnace.gas_plant, ("N2", *NOBLE_GASES)
    in_top_gas = sum(furnace.top_gas.get(gas, 0.0) for gas in inert)
    returned = plant.recycled_kmol * sum(plant.lean_fractions.get(gas, 0.0) for gas in inert)
    is_much = in_top_gas > _MOST_NITROGEN_IN_A_LOOP * furnace.dry_gas_kmol
    return np.logical_and(is_much, returned > returned_share * in_top_gas)


def nitrogen_is_trapped(furnace: Furnace) -> Value:
    """Where nitrogen builds up, and less than a tenth of it leaves on each pass."""
    return nitrogen_builds_up(furnace, 0.9)


def has_a_richer_twin(furnace: Furnace) -> Value:
    """Where a stated rate of oxygen also suits a second furnace, whose blast is richer in oxygen.

    With recycling, a richer blast saves coke, so the oxygen that a tonne needs rises with enrichment and then falls.
    A second furnace exists if one on pure oxygen needs less than the stated rate.
    """
    points = furnace.points
    if not points.recycles or furnace.case.blast_oxygen_pct is not None:
        return False
    on_pure_oxygen = Points(points.case.model_copy(update={"blast_oxygen_pct": 100.0}), points.arrays)
    twin = solve_furnace(on_pure_oxygen, furnace.methane_peak_pct)
    return np.logical_and(twin.converged, twin.blast.oxygen < furnace.blast.oxygen)
