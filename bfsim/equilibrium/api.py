"""Equilibrium of a feed that is given as formulas."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bfsim.base.frames import FrameBuilder, in_parallel
from bfsim.equilibrium.result import BASIS, Equilibrium, result_columns, result_names
from bfsim.equilibrium.solve import make_problem, pick_engines, solve
from bfsim.equilibrium.system import PRESSURE_RANGE_BAR, TEMPERATURE_RANGE_C, Chemistry, Names, split_names
from bfsim.errors import EquilibriumError, InputError, collected_notes, warn
from bfsim.thermo.formulas import elements_kmol
from bfsim.thermo.mechanism import load_mechanism
from bfsim.units import ATMOSPHERE_BAR, Array, checked_array
from bfsim.version import __version__

_CHUNK_POINTS = 16384
_AMOUNT_RANGE_KMOL = (1e-30, 1e30)
INFEASIBLE = "no amounts of the chosen species can hold the feed. Exclude fewer species, or change the feed"


def equilibrate(
    feed: Mapping[str, float],
    temperature_c: float,
    pressure_bar: float = ATMOSPHERE_BAR,
    *,
    engine: str = "auto",
    mechanism: str | Path | None = None,
    species: Names = (),
    include: Names = (),
    exclude: Names = (),
    mixture: Names = (),
    solids: str = "pure",
    **chemistry: Any,
) -> Equilibrium:
    """The certified Gibbs minimum of one feed.

    The gas is ideal. An answer is certified if it conserves each element, has no negative amount, fits one set of
    element potentials, and leaves no absent phase with an activity above one.

    Parameters
    ----------
    feed
        Formula → kmol. Each amount is 0, or from 1e-30 to 1e30. Only the elements' totals matter.
    temperature_c
        From 25 to 1600 °C.
    pressure_bar
        Absolute, from 0.001 to 100 bar. By default 1 atm.
    engine
        "auto", "cantera" or "batch", as in `equilibrate_table`.
    mechanism, species, include, exclude, mixture, solids
        They choose species and phases as in `equilibrate_table`.
    **chemistry
        Passed to `equilibrate_table`. It is here only so that released programs that pass `threads` keep working.

    Returns
    -------
    Equilibrium
        The amounts in kmol, and the gases in mol % of the wet and of the dry gas.

    Raises
    ------
    InputError
        If an input is invalid, or the chosen species cannot hold the feed.
    EquilibriumError
        If no answer can be certified.

    Examples
    --------
    >>> round(equilibrate({"CaO": 1, "CO2": 1}, temperature_c=650).calcite_kmol, 9)
    1.0
    """
    if not hasattr(feed, "keys"):
        raise InputError(f"feed = {feed!r:.60} is not a mapping. Write it as {{'CO': 1, 'H2': 3}}.")
    inputs = {**feed, "temperature_c": temperature_c, "pressure_bar": pressure_bar}
    if several := [name for name, value in inputs.items() if np.ndim(value)]:
        raise InputError(f"{several[0]} has several values. Use equilibrate_table for more than one point.")
    with collected_notes() as notes:
        frame = equilibrate_table(
            inputs,
            engine=engine,
            mechanism=mechanism,
            species=species,
            include=include,
            exclude=exclude,
            mixture=mixture,
            solids=solids,
            **chemistry,
        )
    state = Equilibrium(frame.to_dict("records")[0])
    require_certified(state)
    for note in notes:
        warn(note)
    return state


def equilibrate_table(
    table: pd.DataFrame | Mapping[str, ArrayLike],
    *,
    engine: str = "auto",
    mechanism: str | Path | None = None,
    species: Names = (),
    include: Names = (),
    exclude: Names = (),
    mixture: Names = (),
    solids: str = "pure",
    threads: int | None = None,
) -> pd.DataFrame:
    """The certified Gibbs minimum of each row of a table, as in `equilibrate`.

    Parameters
    ----------
    table
        Columns of `temperature_c` (25 to 1600), `pressure_bar` (absolute, 0.001 to 100; 1 atm if absent), formulas in
        kmol, and an optional `name`. In a mapping, one value stands for every row.
    engine
        "cantera", "batch" or "auto". "auto" starts with Cantera for up to 2000 rows, and otherwise with the batch
        engine. It gives the other engine the rows that the first cannot certify.
    mechanism
        Your own Cantera YAML file. By default the shipped one.
    species
        Replaces the mechanism's default list. This and the next three take a list of names, or one text with commas.
    include, exclude
        Species to add to the list, or to drop from it. Dropped ones keep their columns, as zeros.
    mixture
        Condensed species that form one ideal solution.
    solids
        "pure", or "mixed" to make graphite, iron and its oxides one ideal mixture.
    threads
        From 1 to 1024. By default every usable core.

    Returns
    -------
    DataFrame
        The inputs, with the feed as `feed_…_kmol`, then `status` and the results that `Equilibrium` lists. A row that
        cannot be certified is "failed" or "infeasible", and holds NaN. `attrs` records the version and the mechanism.

    Raises
    ------
    InputError
        If a value is out of range, a feed is empty, or no chosen species can hold one of its elements.

    Notes
    -----
    The gas is ideal, which grows rough above some tens of bar. There is no slag or liquid oxide.

    Examples
    --------
    >>> equilibrate_table({"C": 1, "O2": 0.5, "temperature_c": [500, 900]}).CO_pct.round(0).tolist()
    [6.0, 97.0]
    """
    chemistry = Chemistry(
        mechanism, split_names(species), split_names(include), split_names(exclude), split_names(mixture), solids
    )
    state, amounts = _checked_inputs(table)
    elements = elements_kmol(amounts)
    system = chemistry.system(element for element, kmol in elements.items() if kmol.any())
    feed = np.array([elements[element] for element in system.elements])
    n_points = feed.shape[1]
    engines, wanted = pick_engines(engine, n_points), result_names(chemistry)
    inputs = state | {f"feed_{formula}_kmol": kmol for formula, kmol in amounts.items()}
    builder, notes = FrameBuilder(n_points, len(inputs) + len(wanted)), set()

    def run(start: int) -> dict[str, Any]:
        at = slice(start, start + _CHUNK_POINTS)
        problem = make_problem(system, feed[:, at], state["temperature_c"][at], state["pressure_bar"][at])
        solution = solve(problem, engines)
        notes.update(solution.notes())
        return {name: values[at] for name, values in inputs.items()} | result_columns(solution, wanted)

    for columns in in_parallel(run, range(0, n_points, _CHUNK_POINTS), threads):
        builder.append(columns)
    frame = builder.frame()
    if isinstance(table, pd.DataFrame):
        frame.index = table.index
    if "name" in table:
        frame.insert(0, "name", table["name"])
    frame.attrs = provenance(chemistry)
    for note in sorted(notes):
        warn(note)
    warn_of_failures(frame["status"].value_counts().to_dict())
    return frame


def _checked_inputs(table: Any) -> tuple[dict[str, Array], dict[str, Array]]:
    given = {str(name): table[name] for name in table if name != "name"}
    if "temperature_c" not in given:
        raise InputError("The table has no temperature_c. Add that column.")
    state = {
        "temperature_c": checked_array("temperature_c", given.pop("temperature_c"), *TEMPERATURE_RANGE_C),
        "pressure_bar": checked_array("pressure_bar", given.pop("pressure_bar", ATMOSPHERE_BAR), *PRESSURE_RANGE_BAR),
    }
    low, high = _AMOUNT_RANGE_KMOL
    amounts = {formula: checked_array(f"feed {formula}", kmol, 0) for formula, kmol in given.items()}
    for formula, kmol in amounts.items():
        if kmol.any():
            checked_array(f"feed {formula}", kmol[kmol > 0], low, high)
    shapes = {array.shape for array in (state | amounts).values()} - {(1,)}
    if len(shapes) > 1 or any(len(shape) > 1 for shape in shapes):
        raise InputError("The columns differ in length. Give each one value, or one for every row.")
    shape = shapes.pop() if shapes else (1,)
    state, amounts = ({k: np.broadcast_to(v, shape) for k, v in group.items()} for group in (state, amounts))
    empty = np.flatnonzero(sum(amounts.values(), np.zeros(shape)) == 0)
    if empty.size:
        which = "" if shape == (1,) else f" of point {empty[0] + 1}"
        raise InputError(f"The feed{which} is empty. Give at least one formula an amount above zero.")
    return state, amounts


def provenance(chemistry: Chemistry) -> dict[str, str]:
    mechanism = load_mechanism(chemistry.mechanism)
    return {
        "bfsim_version": __version__,
        "mechanism": mechanism.name,
        "mechanism_sha256": mechanism.sha256,
        "basis": BASIS,
    }


def warn_of_failures(counts: Mapping[str, int]) -> None:
    """`counts` says how many rows have each status."""
    reasons = {
        "failed": "no answer passed the certificate",
        "infeasible": "the species or the furnace cannot take that feed",
    }
    for status, count in counts.items():
        if count and status not in ("certified", "ok"):
            because = f": {reasons[status]}" if status in reasons else ""
            warn(f"{count:,} of {sum(counts.values()):,} rows have status '{status}' and hold no results{because}.")


def require_certified(state: Any) -> None:
    where = f"At {state.temperature_c:g} °C and {state.pressure_bar:g} bar"
    if state.status == "infeasible":
        raise InputError(f"{where} {INFEASIBLE}.")
    if state.status == "failed":
        raise EquilibriumError(f"{where} no answer passed the certificate. Try engine 'auto', which uses both.")
