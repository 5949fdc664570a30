"""Which compound of a metal is stable, over temperature and the potentials of oxygen, carbon and sulphur."""

import math

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bfsim.equilibrium.system import TEMPERATURE_RANGE_C, Names, split_names, system_of
from bfsim.errors import InputError, suggest
from bfsim.thermo.library import find_species_in, load_library
from bfsim.thermo.mechanism import load_mechanism
from bfsim.units import checked_array

# Each potential's key → its element, and the pure substance in which it is zero.
POTENTIALS = {"log10_po2_bar": ("O", "O2"), "log10_carbon_activity": ("C", "graphite"), "log10_ps2_bar": ("S", "S2")}
USUAL_AXES = {
    "temperature_c": np.linspace(400, 1400, 201),
    "log10_po2_bar": np.linspace(-35, 0, 281),
    "log10_carbon_activity": np.linspace(-3, 2, 201),
    "log10_ps2_bar": np.linspace(-20, 0, 201),
}
_MOST_POINTS = 1_000_000


def predominance(metal: str = "Fe", *, exclude: Names = (), **conditions: ArrayLike) -> pd.DataFrame:
    """The stable condensed phase of one element, on a grid of two conditions.

    Parameters
    ----------
    metal
        The element, such as "Fe", "Zn" or "K".
    exclude
        Phases to leave out. Otherwise all those of the mechanism and the library take part.
    **conditions
        Of `temperature_c`, `log10_po2_bar`, `log10_carbon_activity` and `log10_ps2_bar`: two with several values, and
        others with one. An element with no condition is absent. With none, it is temperature against oxygen.

    Returns
    -------
    DataFrame
        The conditions, and the `phase`, at 1 bar. Each phase is pure, and takes part only within its data.

    Raises
    ------
    InputError
        If not exactly two conditions vary, there is no temperature, or the element has no condensed phase.

    Examples
    --------
    >>> predominance("Fe", temperature_c=[900, 901], log10_po2_bar=[-18, -16, -12])["phase"][:3].tolist()
    ['iron', 'wustite', 'magnetite']
    """
    grid = _grid(conditions or {key: USUAL_AXES[key] for key in ("temperature_c", "log10_po2_bar")})
    mechanism, others = load_mechanism(), {POTENTIALS[key][0]: key for key in grid if key in POTENTIALS}
    excluded = [species for name in split_names(exclude) for species in find_species_in(mechanism, name)]
    phases = [
        species
        for species in (*mechanism.species, *load_library().species)
        if not species.is_gas and metal in species.composition and set(species.composition) <= {metal, *others}
        if species not in excluded and "_nasa" not in species.name
    ]
    if not phases or metal in others:
        raise InputError(f"metal = '{metal}' has no condensed phase to draw. Give a symbol such as Fe, Zn or K.")
    references = [mechanism[POTENTIALS[key][1]] for key in others.values()]
    system = system_of(mechanism, (metal, *others), (*references, *phases))
    state, celsius = pd.factorize(grid["temperature_c"].to_numpy())
    gibbs = dict(zip(system.species, system.gibbs_rt(celsius, np.ones(len(celsius))), strict=True))
    potentials = {
        element: (gibbs[pure][state] + math.log(10) * grid[key].to_numpy()) / pure.composition[element]
        for (element, key), pure in zip(others.items(), references, strict=True)
    }
    # The stable phase is the one that holds the metal at the lowest potential.
    of_metal = np.array(
        [
            (gibbs[phase][state] - sum(phase.composition.get(e, 0) * mu for e, mu in potentials.items()))
            / phase.composition[metal]
            for phase in phases
        ]
    )
    names = np.array([phase.column for phase in phases])[of_metal.argmin(axis=0)]
    frame = grid.assign(phase=np.where(np.isfinite(of_metal.min(axis=0)), names, "no data"))
    fixed = "".join(f", {key} = {grid[key][0]:g}" for key in grid if grid[key].nunique() == 1)
    frame.attrs = {"diagram": "predominance", "basis": f"Pure condensed phases of {metal}, at 1 bar{fixed}."}
    return frame


def _grid(conditions: dict[str, ArrayLike] | dict[str, np.ndarray]) -> pd.DataFrame:
    axes = {}
    for key, values in conditions.items():
        if key not in USUAL_AXES:
            raise InputError(f"'{key}' is not a condition of this diagram. {suggest(key, USUAL_AXES)}")
        axes[key] = np.unique(
            checked_array(key, values, *(TEMPERATURE_RANGE_C if key == "temperature_c" else (-300, 20)))
        )
    if sum(len(values) > 1 for values in axes.values()) != 2 or "temperature_c" not in axes:
        raise InputError(f"Give temperature_c, and several values for exactly two of {', '.join(USUAL_AXES)}.")
    if (size := math.prod(map(len, axes.values()))) > _MOST_POINTS:
        raise InputError(f"That is {size:,} points. Give at most {_MOST_POINTS:,}.")
    return pd.MultiIndex.from_product(list(axes.values()), names=list(axes)).to_frame(index=False)
