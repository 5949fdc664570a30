"""What a case puts into the equilibrium, per tonne of hot metal."""

from dataclasses import dataclass, field, replace
from functools import reduce

import numpy as np

from bfsim.equilibrium.chemistry import Chemistry
from bfsim.equilibrium.system import System
from bfsim.errors import InputError
from bfsim.furnace.blast import Blast, blast_with, stated_blast
from bfsim.furnace.case import Case
from bfsim.furnace.charge import dust_coke_kg, injected_gases, injected_solids
from bfsim.furnace.lower import solve_lower_zone
from bfsim.furnace.points import Points
from bfsim.materials.burden import MINOR_OXIDES, Burden
from bfsim.materials.gases import mole_fractions
from bfsim.materials.solids import ash_kmol_kg, water_kmol_kg
from bfsim.thermo.formulas import added, elements_kmol, scaled
from bfsim.units import Array, Value

_REPLACEMENTS = {"natural_gas_m3_t": "replacement_kg_per_m3_gas", "coal_kg_t": "replacement_kg_per_kg_coal"}


@dataclass(frozen=True, eq=False)
class Feed:
    elements_kmol: dict[str, Value]
    coke_charged_kg_t: Value
    oxygen_m3_t: Value
    # Why, and where, the balance could not supply coke and blast.
    faults: dict[str, Value] = field(default_factory=dict)

    def arrange(self, chemistry: Chemistry, n_points: int) -> tuple[System, Array]:
        """The system that holds this feed, and the feed as its elements × points."""
        system = chemistry.system(self.elements_kmol)
        return system, np.array([np.broadcast_to(self.elements_kmol[element], n_points) for element in system.elements])


def build_feed(points: Points) -> Feed:
    """With the coke and blast that the case states, and the balance's where it does not."""
    coke_kg: Value = points.values.coke_kg_t
    blast = stated_blast(points)
    if coke_kg is not None:
        for rate, ratio in _REPLACEMENTS.items():
            coke_kg = coke_kg - points.number(ratio) * (points.number(rate) - points.number(f"reference_{rate}"))
        coke_kg = coke_kg - dust_coke_kg(points)
        _refuse(points, coke_kg < 0, "the injectants replace more coke than there is. Inject less, or raise coke_kg_t")
    if blast is not None:
        _refuse(
            points, blast.dry_air < 0, "the added oxygen is more than the whole blast. Add less, or raise the blast"
        )
    faults: dict[str, Value] = {}
    rates_kg: dict[str, Value] = {name: item.rate_kg_t for name, item in points.case.burden.items()}
    if coke_kg is None or blast is None:
        lower = solve_lower_zone(points)
        faults = {cause: applies for cause, applies in lower.faults().items() if np.any(applies)}
        # Those points get a harmless stand-in, so that they do not stop the others.
        unusable = reduce(np.logical_or, faults.values(), False)
        coke_kg = np.where(unusable, 400.0, lower.charge.coke_kg) if coke_kg is None else coke_kg
        rates_kg = {name: np.where(unusable, rates_kg[name], kg) for name, kg in lower.charge.rates_kg.items()}
        blast = blast or blast_with(points, np.where(unusable, 50.0, lower.charge.blast.dry_air))
    return replace(feed_with(points, coke_kg, blast, rates_kg), faults=faults)


def feed_with(points: Points, coke_kg: Value, blast: Blast, rates_kg: dict[str, Value]) -> Feed:
    """`coke_kg` is without the dust. Gangue and moisture react only if the case says so; all else always does."""
    case = points.case
    coke = [case.coke.fixed_kmol_kg(), case.coke.volatiles_kmol_kg()]
    streams = [(_burden_kmol(case, case.burden[name]), kg) for name, kg in rates_kg.items()]
    if case.gangue == "reactive":
        coke.append(ash_kmol_kg(case.coke.ash, case.coke.ash_pct / 100))
        streams += [(ash_kmol_kg(fuel.ash, fuel.ash_fraction), kg) for fuel, kg in injected_solids(points)]
    if case.moisture == "reactive":
        coke.append({"H2O": case.coke.moisture_kmol_kg()})
    streams += [
        (added(*coke), coke_kg),
        *((fuel.kmol_kg(), kg) for fuel, kg in injected_solids(points)),
        *((mole_fractions(gas), kmol) for gas, kmol in injected_gases(points)),
        (blast.kmol(case.air), 1.0),
    ]
    elements = added(*(scaled(elements_kmol(per_unit), amount) for per_unit, amount in streams))
    present = {element: kmol for element, kmol in elements.items() if np.any(kmol > 0)}
    return Feed(present, coke_kg + dust_coke_kg(points), blast.oxygen * points.m3_kmol)


def _burden_kmol(case: Case, material: Burden) -> dict[str, float]:
    kmol = material.kmol_kg()
    if case.gangue == "inert":
        kmol = {formula: kmol[formula] for formula in ("FeO", "Fe2O3", "Fe", "C", "S", "H2O")}
    else:
        # The minor oxides stay inert unless the mechanism has species that can hold them.
        held = {element for species in case.chemistry.listed() for element in species.composition}
        unheld = [oxide for element, (oxide, _) in MINOR_OXIDES.items() if element not in held]
        kmol = {formula: amount for formula, amount in kmol.items() if formula not in unheld}
    return added(kmol, {"H2O": water_kmol_kg(material.moisture_pct) * (case.moisture == "reactive")})


def _refuse(points: Points, applies: Value, reason: str) -> None:
    if np.any(applies):
        raise InputError(f"{points.describe(int(np.argmax(applies)))}: {reason}.")
