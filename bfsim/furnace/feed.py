"""What a case puts into the equilibrium, per tonne of hot metal."""

from dataclasses import dataclass, field, replace
from functools import reduce

import numpy as np

from bfsim.equilibrium.system import Chemistry, System
from bfsim.errors import InputError
from bfsim.furnace.blast import Blast, blast_with, stated_blast
from bfsim.furnace.case import Case
from bfsim.furnace.charge import injected_gases
from bfsim.furnace.lower import solve_lower_zone
from bfsim.furnace.points import Points
from bfsim.materials.gases import mole_fractions
from bfsim.materials.solids import Burden, ash_kmol_kg, water_kmol_kg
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
        _refuse(points, coke_kg < 0, "the injectants replace more coke than there is. Inject less, or raise coke_kg_t")
    if blast is not None:
        _refuse(
            points, blast.dry_air < 0, "the added oxygen is more than the whole blast. Add less, or raise the blast"
        )
    faults, ore_factor = {}, np.array(1.0)
    if coke_kg is None or blast is None:
        lower = solve_lower_zone(points)
        faults = {cause: applies for cause, applies in lower.faults().items() if np.any(applies)}
        # Those points get a harmless stand-in, so that they do not stop the others.
        unusable = reduce(np.logical_or, faults.values(), False)
        coke_kg = np.where(unusable, 400.0, lower.charge.coke_kg) if coke_kg is None else coke_kg
        ore_factor = np.where(unusable, 1.0, lower.charge.ore_factor)
        blast = blast or blast_with(points, np.where(unusable, 50.0, lower.charge.blast.dry_air))
    return replace(feed_with(points, coke_kg, blast, ore_factor), faults=faults)


def feed_with(points: Points, coke_kg: Value, blast: Blast, ore_factor: Value) -> Feed:
    """Iron oxides, coke, blast and injectants always react; gangue and moisture do if the case says so."""
    case = points.case
    coke = [case.coke.fixed_kmol_kg(), case.coke.volatiles_kmol_kg()]
    coal = [case.coal_analysis.kmol_kg()]
    if case.gangue == "reactive":
        coke.append(ash_kmol_kg(case.coke.ash, case.coke.ash_pct / 100))
        coal.append(ash_kmol_kg(case.coal_analysis.ash, case.coal_analysis.ash_fraction))
    if case.moisture == "reactive":
        coke.append({"H2O": case.coke.moisture_kmol_kg()})
    streams = [
        *(
            (_burden_kmol(case, item), item.rate_kg_t * (1 if item.kind == "flux" else ore_factor))
            for item in case.burden.values()
        ),
        (added(*coke), coke_kg),
        (added(*coal), points.values.coal_kg_t),
        *((mole_fractions(gas), kmol) for gas, kmol in injected_gases(points)),
        (blast.kmol(case.air), 1.0),
    ]
    elements = added(*(scaled(elements_kmol(per_unit), amount) for per_unit, amount in streams))
    present = {element: kmol for element, kmol in elements.items() if np.any(kmol > 0)}
    return Feed(present, coke_kg, blast.oxygen * points.m3_kmol)


def _burden_kmol(case: Case, material: Burden) -> dict[str, float]:
    kmol = material.kmol_kg()
    if case.gangue == "inert":
        kmol = {oxide: kmol[oxide] for oxide in ("FeO", "Fe2O3")}
    return kmol | ({"H2O": water_kmol_kg(material.moisture_pct)} if case.moisture == "reactive" else {})


def _refuse(points: Points, applies: Value, reason: str) -> None:
    if np.any(applies):
        raise InputError(f"{points.describe(int(np.argmax(applies)))}: {reason}.")
