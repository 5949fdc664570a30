"""How much ore and flux a tonne of metal takes."""

from collections.abc import Mapping

import numpy as np

from bfsim.errors import InputError
from bfsim.furnace.points import Points
from bfsim.materials.burden import MINOR_OXIDES, ORES, HotMetal
from bfsim.thermo.formulas import added, elements_kmol, molar_mass, scaled
from bfsim.units import Value


def metal_kg(atoms: Mapping[str, Value], metal: HotMetal) -> Value:
    """The iron, and the share of the minor elements, that these atoms give to the metal."""
    minor_kg = sum(atoms.get(element, 0.0) * metal.recovery(element) * molar_mass(element) for element in MINOR_OXIDES)
    return atoms.get("Fe", 0.0) * molar_mass("Fe") + minor_kg


def burden_rates(points: Points, in_ash: Mapping[str, Value]) -> tuple[Value, dict[str, Value]]:
    """The factor on the stated ores, and each material's kg that reacts. `in_ash` are the atoms that fuels bring.

    The ores are scaled until the metal weighs a tonne, and one flux until the slag has the target basicity.
    """
    case, metal = points.values, points.values.hot_metal
    atoms = {name: elements_kmol(item.kmol_kg()) for name, item in case.burden.items()}
    stated = {name: item.rate_kg_t for name, item in case.burden.items()}
    ores, flux = [name for name, item in case.burden.items() if item.kind in ORES], case.flux_to_trim
    in_ores = added(*(scaled(atoms[name], stated[name]) for name in ores))
    fixed = added(in_ash, *(scaled(atoms[name], stated[name]) for name in stated if name not in (*ores, flux)))
    metal_from_ores = metal_kg(in_ores, metal)
    if not np.any(metal_from_ores):
        raise InputError(f"{case.name}: the burden has no iron ore. Add an ore with rate_kg_t and Fe_pct.")
    metal_wanted = 10 * (100 - metal.C_pct - metal.Si_pct - metal.other_pct) - metal_kg(fixed, metal)
    if flux is None:
        ore_factor = metal_wanted / metal_from_ores
        return ore_factor, stated | {name: stated[name] * ore_factor for name in ores}

    def spare_lime_kg(atoms: Mapping[str, Value]) -> Value:
        silica_kg = atoms.get("Si", 0.0) * molar_mass("SiO2")
        return atoms.get("Ca", 0.0) * molar_mass("CaO") - points.number("target_basicity") * silica_kg

    lime_wanted = -spare_lime_kg(added(fixed, {"Si": -10 * metal.Si_pct / molar_mass("Si")}))
    lime_from_ores, lime_from_flux, metal_from_flux = (
        spare_lime_kg(in_ores),
        spare_lime_kg(atoms[flux]),
        metal_kg(atoms[flux], metal),
    )
    if not (atoms[flux]["Ca"] or atoms[flux]["Si"]):
        raise InputError(
            f"{case.name}: the flux {flux} has neither CaO nor SiO2, so it cannot set the basicity. Trim another."
        )
    # Cramer's rule, for the two conditions together.
    determinant = metal_from_ores * lime_from_flux - metal_from_flux * lime_from_ores
    ore_factor = (metal_wanted * lime_from_flux - metal_from_flux * lime_wanted) / determinant
    flux_kg = (metal_from_ores * lime_wanted - metal_wanted * lime_from_ores) / determinant
    return ore_factor, stated | {name: stated[name] * ore_factor for name in ores} | {flux: flux_kg}
