"""Everything that goes into the furnace, and the metal and slag that it makes, for a given coke and air."""

from collections.abc import Mapping
from dataclasses import dataclass

from bfsim.errors import InputError
from bfsim.furnace.blast import Blast, blast_with
from bfsim.furnace.points import Points
from bfsim.materials.gases import mole_fractions
from bfsim.materials.heating import HEATS, heating_values_mj_kg
from bfsim.materials.iso6976 import net_kj_mol
from bfsim.materials.solids import GANGUE_OXIDES, Burden, ash_kmol_kg, water_kmol_kg
from bfsim.thermo.enthalpy import STANDARD_C, enthalpy_mj, sensible_mj
from bfsim.thermo.formulas import added, elements_kmol, mass_kg, molar_mass, scaled
from bfsim.units import Value

Kmol = dict[str, Value]
_SOLUTION_MJ_KMOL = {element: HEATS[f"solution in iron, {element}"].value for element in ("C", "Si")}
_LIQUID = {"Fe": "iron_liquid", "C": "C", "Si": "silicon_liquid"}
SLAG_ABOVE_METAL_K = 50.0


@dataclass(frozen=True, eq=False)
class Solids:
    """Known compounds, and a mass of what the analyses do not list."""

    kmol: Kmol
    inert_kg: Value = 0.0

    def __add__(self, other: "Solids") -> "Solids":
        return Solids(added(self.kmol, other.kmol), self.inert_kg + other.inert_kg)

    def times(self, factor: Value) -> "Solids":
        return Solids(scaled(self.kmol, factor), self.inert_kg * factor)

    def enthalpy_mj(self, celsius: Value) -> Value:
        """The inert part warms like alumina."""
        return enthalpy_mj(self.kmol, celsius) + sensible_mj({"Al2O3": self.inert_kg / molar_mass("Al2O3")}, celsius)


@dataclass(frozen=True, eq=False)
class Cold:
    """A fuel at 25 °C: its formulas, and the enthalpy that its heating value implies."""

    kmol: Kmol
    enthalpy_mj: Value

    @classmethod
    def of(cls, kmol: Mapping[str, float], net_mj: float, amount: Value) -> "Cold":
        atoms = elements_kmol(kmol)
        burnt = {"CO2": atoms.get("C", 0), "H2O": atoms.get("H", 0) / 2, "SO2": atoms.get("S", 0)}
        return cls(scaled(kmol, amount), amount * (enthalpy_mj(burnt, STANDARD_C) + net_mj))


@dataclass(frozen=True, eq=False)
class Charge:
    """Per tonne of hot metal."""

    coke_kg: Value
    ore_factor: Value  # on the stated ore rates, so that the iron balances
    iron_oxides: Kmol  # of the burden
    other_solids: Solids  # gangue, flux, and the coke without its volatiles
    volatiles: Cold
    moisture_kmol: Value
    blast: Blast
    injectant: Cold
    coal_ash: Solids
    slip_kmol: Value  # injected CH4 that is not burnt
    metal: Kmol
    slag: Solids

    def products_mj(self, metal_c: Value) -> Value:
        """Metal and slag. The slag's heats of formation and of melting are taken to cancel."""
        metal = enthalpy_mj({_LIQUID[element]: kmol for element, kmol in self.metal.items()}, metal_c)
        dissolving = sum(heat * self.metal[element] for element, heat in _SOLUTION_MJ_KMOL.items())
        return metal + dissolving + self.slag.enthalpy_mj(metal_c + SLAG_ABOVE_METAL_K)


def injected_gases(points: Points) -> list[tuple[Mapping[str, float], Value]]:
    """Each gas's composition and kmol."""
    gases = {
        "natural_gas": points.case.natural_gas,
        "coke_oven_gas": points.case.coke_oven_gas,
        "hydrogen": {"H2": 100.0},
    }
    return [(gas, points.number(f"{name}_m3_t") / points.m3_kmol) for name, gas in gases.items()]


def make_charge(points: Points, coke_kg: Value, dry_air_kmol: Value) -> Charge:
    """Every amount is linear in the coke and the air."""
    case, coal, coal_kg = points.case, points.case.coal_analysis, points.values.coal_kg_t
    fuels = [Cold.of(mole_fractions(gas), net_kj_mol(gas), kmol) for gas, kmol in injected_gases(points)]
    fuels.append(Cold.of(coal.kmol_kg(), heating_values_mj_kg(coal)[1], coal_kg))
    injectant = Cold(added(*(fuel.kmol for fuel in fuels)), sum(fuel.enthalpy_mj for fuel in fuels))
    coal_ash = _ash(coal.ash, coal.ash_fraction).times(coal_kg)
    coke = (Solids(case.coke.fixed_kmol_kg()) + _ash(case.coke.ash, case.coke.ash_pct / 100)).times(coke_kg)
    volatiles = case.coke.volatiles_kmol_kg()
    shares = case.coke.volatiles_mol_pct()
    metal = case.hot_metal.kmol_t()

    def iron_kmol(*materials: Burden) -> float:
        return sum(item.rate_kg_t * item.Fe_pct for item in materials) / 100 / molar_mass("Fe")

    ores, fluxes = ([item for item in case.burden.values() if (item.kind == "flux") == flux] for flux in (False, True))
    if not iron_kmol(*ores):
        raise InputError(f"{case.name}: the burden has no iron. Add an ore with rate_kg_t and Fe_pct.")
    in_ash = 2 * (coke + coal_ash).kmol.get("Fe2O3", 0)
    ore_factor = (metal["Fe"] - in_ash - iron_kmol(*fluxes)) / iron_kmol(*ores)
    rates = [(item, item.rate_kg_t * (1 if item.kind == "flux" else ore_factor)) for item in case.burden.values()]
    other_solids = sum((_gangue(item).times(kg) for item, kg in rates), coke)
    return Charge(
        coke_kg=coke_kg,
        ore_factor=ore_factor,
        iron_oxides=added(*(scaled(_iron_oxides(item), kg) for item, kg in rates)),
        other_solids=other_solids,
        volatiles=Cold.of(volatiles, net_kj_mol(shares) * sum(volatiles.values()), coke_kg),
        moisture_kmol=coke_kg * case.coke.moisture_kmol_kg()
        + sum(kg * water_kmol_kg(item.moisture_pct) for item, kg in rates),
        blast=blast_with(points, dry_air_kmol),
        injectant=injectant,
        coal_ash=coal_ash,
        slip_kmol=injectant.kmol.get("CH4", 0.0) * points.values.injectant_slip_pct / 100,
        metal=metal,
        slag=_slag(other_solids + coal_ash, elements_kmol(injectant.kmol)["S"], metal["Si"]),
    )


def _ash(oxides: dict[str, float], fraction: float) -> Solids:
    kmol = ash_kmol_kg(oxides, fraction)
    return Solids(kmol, fraction - mass_kg(kmol))


def _iron_oxides(material: Burden) -> Kmol:
    """Ferrous iron is magnetite as far as the ferric iron goes, and then wüstite."""
    kmol = material.kmol_kg()
    magnetite = min(kmol["FeO"], kmol["Fe2O3"])
    left = kmol["FeO"] - magnetite
    return {"Fe3O4": magnetite, "Fe2O3": kmol["Fe2O3"] - magnetite, "Fe0.95O": left, "Fe": 0.05 * left}


def _gangue(material: Burden) -> Solids:
    kmol = material.kmol_kg()
    calcite = min(kmol["CO2"], kmol["CaO"])
    magnesite = kmol["CO2"] - calcite
    minerals = {"CaCO3": calcite, "MgCO3": magnesite, "CaO": kmol["CaO"] - calcite, "MgO": kmol["MgO"] - magnesite}
    return Solids({oxide: kmol[oxide] for oxide in GANGUE_OXIDES} | minerals, max(0.0, 1 - mass_kg(kmol)))


def _slag(solids: Solids, injected_sulphur: Value, silicon_in_metal: float) -> Solids:
    """All the sulphur ends as CaS."""
    atoms = elements_kmol(solids.kmol)
    sulphur = atoms["S"] + injected_sulphur
    kmol = {"SiO2": atoms["Si"] - silicon_in_metal, "Al2O3": atoms["Al"] / 2, "MgO": atoms["Mg"]}
    return Solids(kmol | {"CaO": atoms["Ca"] - sulphur, "CaS": sulphur}, solids.inert_kg)
