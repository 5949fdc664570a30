"""Everything that goes into the furnace, and the metal and slag that it makes, for a given coke and air."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from bfsim.base.schema import remembered
from bfsim.furnace.blast import Blast, blast_with
from bfsim.furnace.points import Points
from bfsim.furnace.rates import burden_rates
from bfsim.furnace.streams import Cold, Kmol, Solids, ash_of, iron_oxides_of, other_solids_of
from bfsim.materials.burden import MINOR_OXIDES, ORES, HotMetal
from bfsim.materials.gases import mole_fractions
from bfsim.materials.heating import HEATS, heating_values_mj_kg
from bfsim.materials.iso6976 import net_kj_mol
from bfsim.materials.solids import Coke, SolidFuel, water_kmol_kg
from bfsim.thermo.enthalpy import enthalpy_mj
from bfsim.thermo.formulas import added, elements_kmol, molar_mass, scaled
from bfsim.units import Value

_SOLUTION_MJ_KMOL = {element: HEATS[f"solution in iron, {element}"].value for element in ("C", "Si", *MINOR_OXIDES)}
_LIQUID = {"Fe": "iron_liquid", "C": "C", "Si": "silicon_liquid"}
SLAG_ABOVE_METAL_K = 50.0


@dataclass(frozen=True, eq=False)
class Charge:
    """Per tonne of hot metal. The dust is in none of the other amounts."""

    coke_kg: Value
    ore_factor: Value  # on the stated ore rates, so that the iron balances
    rates_kg: dict[str, Value]  # of each material of the burden
    dust_coke_kg: Value
    dust_ore_kg: Value
    iron_oxides: Kmol  # of the burden
    other_solids: Solids  # gangue, flux, metallic iron, and the coke without its volatiles
    volatiles: Cold
    moisture_kmol: Value
    combined_water_kmol: Value
    blast: Blast
    injectant: Cold
    coal_ash: Solids  # of all injected solids
    slip_kmol: Value  # injected CH4 that is not burnt
    metal: Kmol
    slag: Solids

    def products_mj(self, metal_c: Value) -> Value:
        """Metal and slag. The slag's heats of formation and of melting are taken to cancel."""
        # The minor elements warm and melt like iron.
        liquids = added(*({_LIQUID.get(element, _LIQUID["Fe"]): kmol} for element, kmol in self.metal.items()))
        dissolving = sum(_SOLUTION_MJ_KMOL.get(element, 0.0) * kmol for element, kmol in self.metal.items())
        return enthalpy_mj(liquids, metal_c) + dissolving + self.slag.enthalpy_mj(metal_c + SLAG_ABOVE_METAL_K)


def injected_gases(points: Points) -> list[tuple[Mapping[str, float], Value]]:
    """Each gas's composition and kmol."""
    gases = {
        "natural_gas": points.case.natural_gas,
        "coke_oven_gas": points.case.coke_oven_gas,
        "hydrogen": {"H2": 100.0},
    }
    return [(gas, points.number(f"{name}_m3_t") / points.m3_kmol) for name, gas in gases.items()]


def injected_solids(points: Points) -> list[tuple[SolidFuel, Value]]:
    """The coal and each further solid or liquid, with its kg."""
    further = [(fuel, fuel.rate_kg_t) for fuel in points.case.injectants.values()]
    return [(points.case.coal_analysis, points.values.coal_kg_t), *further]


def injected_carbon_kmol(points: Points) -> Value:
    gases = (scaled(mole_fractions(gas), kmol) for gas, kmol in injected_gases(points))
    return elements_kmol(*gases, *(scaled(fuel.kmol_kg(), kg) for fuel, kg in injected_solids(points)))["C"]


def coke_carbon_kmol_kg(coke: Coke) -> float:
    return float(elements_kmol(coke.fixed_kmol_kg(), coke.volatiles_kmol_kg())["C"])


def dust_coke_kg(points: Points) -> Value:
    """The coke fines that hold the dust's carbon. The rest of the dust is ore."""
    carbon_in_coke = remembered(points.case.coke, coke_carbon_kmol_kg) * molar_mass("C")
    return points.values.dust_kg_t * points.values.dust_C_pct / 100 / carbon_in_coke


def make_charge(points: Points, coke_kg: Value, dry_air_kmol: Value) -> Charge:
    """Every amount is linear in the coke and the air."""
    case, solid_fuels = points.values, injected_solids(points)
    fuels = [_a_kmol(tuple(gas.items())).times(kmol) for gas, kmol in injected_gases(points)]
    fuels += [remembered(fuel, _a_kg).times(kg) for fuel, kg in solid_fuels]
    injectant = Cold(added(*(fuel.kmol for fuel in fuels)), sum(fuel.enthalpy_mj for fuel in fuels))
    coal_ash = sum((ash_of(fuel.ash, fuel.ash_fraction).times(kg) for fuel, kg in solid_fuels), Solids({}))
    fixed, volatiles = remembered(case.coke, _a_kg_of_coke)
    coke = fixed.times(coke_kg)

    ore_factor, rates_kg = burden_rates(points, elements_kmol(coke.kmol, coal_ash.kmol))
    burden = [(case.burden[name], kg) for name, kg in rates_kg.items()]
    iron_oxides = added(*(scaled(remembered(item, iron_oxides_of), kg) for item, kg in burden))
    other_solids = sum((remembered(item, other_solids_of).times(kg) for item, kg in burden), coke)
    atoms = elements_kmol(other_solids.kmol, coal_ash.kmol, iron_oxides)
    metal = _metal(atoms, case.hot_metal)

    blown_coke_kg = dust_coke_kg(points)
    blown_ore_kg = points.values.dust_kg_t - blown_coke_kg
    # The dust is charged wet, and leaves dry.
    wet_kg = [
        (item, kg + blown_ore_kg * item.rate_kg_t / case.stated_ore_kg_t * (item.kind in ORES)) for item, kg in burden
    ]
    burden_moisture = sum(kg * water_kmol_kg(item.moisture_pct) for item, kg in wet_kg)
    return Charge(
        coke_kg=coke_kg,
        ore_factor=ore_factor,
        rates_kg=rates_kg,
        dust_coke_kg=blown_coke_kg,
        dust_ore_kg=blown_ore_kg,
        iron_oxides=iron_oxides,
        other_solids=other_solids,
        volatiles=volatiles.times(coke_kg),
        moisture_kmol=(coke_kg + blown_coke_kg) * case.coke.moisture_kmol_kg() + burden_moisture,
        combined_water_kmol=sum(kg * item.kmol_kg()["H2O"] for item, kg in burden),
        blast=blast_with(points, dry_air_kmol),
        injectant=injectant,
        coal_ash=coal_ash,
        slip_kmol=injectant.kmol.get("CH4", 0.0) * points.values.injectant_slip_pct / 100,
        metal=metal,
        slag=_slag(atoms, elements_kmol(injectant.kmol)["S"], metal, other_solids.inert_kg + coal_ash.inert_kg),
    )


@lru_cache(maxsize=64)
def _a_kmol(gas: tuple[tuple[str, float], ...]) -> Cold:
    return Cold.of(mole_fractions(dict(gas)), net_kj_mol(dict(gas)))


def _a_kg(fuel: SolidFuel) -> Cold:
    return Cold.of(fuel.kmol_kg(), heating_values_mj_kg(fuel)[1])


def _a_kg_of_coke(coke: Coke) -> tuple[Solids, Cold]:
    volatiles = coke.volatiles_kmol_kg()
    volatiles_mj = net_kj_mol(coke.volatiles_mol_pct()) * sum(volatiles.values())
    return Solids(coke.fixed_kmol_kg()) + ash_of(coke.ash, coke.ash_pct / 100), Cold.of(volatiles, volatiles_mj)


def _metal(atoms: Kmol, metal: HotMetal) -> Kmol:
    dissolved = {"C": 10 * metal.C_pct / molar_mass("C"), "Si": 10 * metal.Si_pct / molar_mass("Si")}
    minor = {element: atoms[element] * metal.recovery(element) for element in MINOR_OXIDES if element in atoms}
    return {"Fe": atoms["Fe"], **dissolved, **minor}


def _slag(atoms: Kmol, injected_sulphur: Value, metal: Kmol, inert_kg: Value) -> Solids:
    """All the sulphur ends as CaS."""
    sulphur = atoms["S"] + injected_sulphur
    kmol = {"SiO2": atoms["Si"] - metal["Si"], "Al2O3": atoms["Al"] / 2, "MgO": atoms["Mg"]}
    kmol |= {"CaO": atoms["Ca"] - sulphur, "CaS": sulphur}
    for element, (oxide, count) in MINOR_OXIDES.items():
        if element in atoms:
            kmol[oxide] = (atoms[element] - metal[element]) / count
    return Solids(kmol, inert_kg)
