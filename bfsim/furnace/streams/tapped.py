"""Hot metal and slag: which atoms they take, and their enthalpy at the taphole."""

from collections.abc import Mapping

from bfsim.furnace.case import Case
from bfsim.furnace.streams.matter import Solids
from bfsim.furnace.streams.stream import Kmol, Stream
from bfsim.materials.burden import MINOR_OXIDES, HotMetal
from bfsim.materials.heating import HEATS
from bfsim.thermo.enthalpy import enthalpy_mj_kmol
from bfsim.thermo.formulas import molar_mass
from bfsim.units import Value

SLAG_ABOVE_METAL_K = 50.0
_SOLUTION_MJ_KMOL = {element: HEATS[f"solution in iron, {element}"].value for element in ("C", "Si", *MINOR_OXIDES)}
# What each element dissolves from. Mn, P and Ti warm and melt like iron.
_PURE_FORMS = {"C": "C", "Si": "silicon_liquid"}


def metal_kmol(atoms: Mapping[str, Value], analysis: HotMetal) -> Kmol:
    """The metal takes all the iron, its stated carbon and silicon, and its stated shares of Mn, P and Ti."""
    dissolved = {"C": 10 * analysis.C_pct / molar_mass("C"), "Si": 10 * analysis.Si_pct / molar_mass("Si")}
    minor = {element: atoms[element] * analysis.recovery(element) for element in MINOR_OXIDES if element in atoms}
    return {"Fe": atoms.get("Fe", 0.0), **dissolved, **minor}


def slag_of(atoms: Mapping[str, Value], metal: Kmol, inert_kg: Value) -> Solids:
    """The slag takes the oxides that the metal leaves, all the sulphur as CaS, and all that no analysis lists."""
    silicon, aluminium, calcium, magnesium, sulphur = (atoms.get(name, 0.0) for name in ("Si", "Al", "Ca", "Mg", "S"))
    kmol = {"SiO2": silicon - metal["Si"], "Al2O3": aluminium / 2, "MgO": magnesium}
    kmol |= {"CaO": calcium - sulphur, "CaS": sulphur}
    for element, (oxide, count) in MINOR_OXIDES.items():
        if element in atoms:
            kmol[oxide] = (atoms[element] - metal[element]) / count
    return Solids(kmol, inert_kg)


def metal_stream(metal: Kmol, case: Case) -> Stream:
    """H = Σ n (H of the pure element + its heat of solution in iron), after Sigworth and Elliott (1974).

    Injectants burn at the tuyeres, so the carbon in the metal is the coke's.
    """
    temperature_c = case.hot_metal_temperature_c
    enthalpy_mj = sum(
        kmol
        * (
            enthalpy_mj_kmol(_PURE_FORMS.get(element, "iron_liquid"), temperature_c)
            + _SOLUTION_MJ_KMOL.get(element, 0.0)
        )
        for element, kmol in metal.items()
    )
    return Stream("hot metal", "taphole", metal, enthalpy_mj, temperature_c, metal["C"] * case.coke.biogenic_pct / 100)


def slag_stream(slag: Solids, case: Case) -> Stream:
    """The slag's enthalpy is that of its pure oxides: its heats of formation and of melting are taken to cancel."""
    return slag.as_stream("slag", "taphole", case.hot_metal_temperature_c + SLAG_ABOVE_METAL_K)
