"""Turn amounts of species into the named quantities that users see."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from bfsim.base.record import Record
from bfsim.equilibrium.activities import activity_columns
from bfsim.equilibrium.chemistry import Chemistry
from bfsim.equilibrium.solve import Solution
from bfsim.units import Array

BASIS = "Chemical equilibrium, not a forecast of top gas. _pct is mol % of the wet gas, and _dry_pct of the dry gas."
_GAS_SUFFIXES = ("_pct", "_dry_pct", "_kmol")


def result_names(chemistry: Chemistry, elements: Iterable[str]) -> list[str]:
    listed = chemistry.listed(elements)
    gases = [species.column + suffix for suffix in _GAS_SUFFIXES for species in listed if species.is_gas]
    condensed = [f"{species.column}_kmol" for species in listed if not species.is_gas]
    return list(dict.fromkeys(["gas_kmol", *gases, *condensed, "carbon_activity", "log10_po2_bar", "enthalpy_mj"]))


def result_columns(solution: Solution, names: Sequence[str]) -> dict[str, Any]:
    """`status`, and the named results. With no gas, percentages are NaN; so is all of a failed point."""
    system, amounts = solution.problem.system, solution.amounts
    total = amounts[system.gas].sum(axis=0) + 0 * amounts[0]
    steam = [i for i, s in enumerate(system.species) if s.is_gas and s.composition == {"H": 2, "O": 1}]
    dry = sum((amounts[i] for i in range(system.gas.stop) if i not in steam), 0 * total)
    # What dissociation leaves in pure steam is below the certificate's resolution, so it is no dry gas.
    factors = {"_dry_pct": _per_cent_of(dry, dry > 1e-9 * total), "_pct": _per_cent_of(total, total > 0)}
    zeros = {suffix: 0 * factor for suffix, factor in factors.items()} | {"_kmol": 0 * total}
    kmol: dict[str, Array] = {"gas": total}
    for row, species in enumerate(system.species):
        kmol[species.column] = kmol[species.column] + amounts[row] if species.column in kmol else amounts[row]
    columns: dict[str, Any] = {"status": solution.status}
    of_potentials = [name for name in names if name.endswith("_activity") or name == "log10_po2_bar"]
    further = activity_columns(solution, of_potentials) if of_potentials else {}
    for name in names:
        if name in further or name == "enthalpy_mj":
            columns[name] = further[name] if name in further else solution.enthalpy_mj()
            continue
        suffix = next(suffix for suffix in zeros if name.endswith(suffix))
        stem = name.removesuffix(suffix)
        if stem not in kmol or (suffix == "_dry_pct" and any(system.species[i].column == stem for i in steam)):
            columns[name] = zeros[suffix]
        else:
            columns[name] = kmol[stem] * factors[suffix] if suffix in factors else kmol[stem]
    return columns


def _per_cent_of(total: Array, defined: Any) -> Array:
    return np.asarray(100 / np.where(defined, total, np.nan))


@dataclass(frozen=True, eq=False)
class Equilibrium(Record):
    """A certified equilibrium state, with the same names as the columns of a sweep.

    It is a read-only mapping: `state["CH4_pct"]` and `state.CH4_pct` are the same.

    Attributes
    ----------
    temperature_c, pressure_bar
        The state, in °C and absolute bar. The feed is there too, as `feed_CO_kmol` and the like.
    status
        "certified".
    gas_kmol
        All the gas.
    CH4_pct, CH4_dry_pct, CH4_kmol
        For each gas: mol % of the wet gas, mol % of the dry gas, and its amount. With no gas, the shares are NaN.
    graphite_kmol
        For each condensed phase, its amount.
    carbon_activity, log10_po2_bar
        With graphite as one, and in bar. They are NaN where the phases that are present leave them open.
    enthalpy_mj, heat_mj
        Relative to the elements at 25 °C, and the heat that is supplied to the feed.

    Examples
    --------
    >>> import bfsim
    >>> round(bfsim.equilibrate({"CO": 1, "H2": 3}, 400).CH4_dry_pct)
    65
    """

    def __repr__(self) -> str:
        shown = (f"{k}={v:.4g}" for k, v in self.items() if k != "status" and abs(v) > 1e-4 and "_dry_" not in k)
        return f"Equilibrium({', '.join(shown)})"


def species_columns(frame: pd.DataFrame) -> tuple[list[str], list[str]]:
    """Of an equilibrium: each gas's wet per cent, and each phase's kmol, the gas phase among them."""
    gases = [name for name in frame if name.endswith("_pct") and name.replace("_pct", "_kmol") in frame]
    amounts = [name for name in frame if name.endswith("_kmol") and not name.startswith("feed_")]
    return gases, [name for name in amounts if name.replace("_kmol", "_pct") not in frame]
