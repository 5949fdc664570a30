"""What the element potentials tell: the activity of any substance, present or not."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from bfsim.equilibrium.solve import Solution
from bfsim.equilibrium.system import System, system_of
from bfsim.errors import InputError
from bfsim.thermo.library import find_species_in, load_library
from bfsim.thermo.mechanism import Mechanism, load_mechanism
from bfsim.thermo.species import Species
from bfsim.units import Array, Mask

# Below this share of its phase, the certificate does not resolve a species, so it cannot fix a potential.
_RESOLVED = 1e-9
_IN_SPAN = 1e-6
_STANDARD_STATES = {"carbon": "graphite", "cristobalite": "silica_cristobalite"}
_OXYGEN, _LN_10 = "log10_po2_bar", np.log(10)


def are_determined(solution: Solution, others: System) -> Mask | None:
    """Species × points: whether the species that are present fix its activity. None if they always do.

    Solids with no gas often do not.
    """
    system, amounts, feed = solution.problem.system, solution.amounts, solution.problem.feed
    # Mostly the species that are plentiful at every point settle it.
    plentiful = np.zeros(len(amounts) + len(feed), dtype=bool)
    plentiful[: len(amounts)] = amounts.min(axis=1) > _RESOLVED * feed.max(axis=1).sum()
    if _in_span(system, others, plentiful.tobytes())[1]:
        return None
    present = amounts > 0
    for phase in system.mixtures:
        present[phase] = amounts[phase] > _RESOLVED * amounts[phase].sum(axis=0)
    # A trace element's carriers are resolved against that element, however little of the phase they are.
    present |= amounts > 1e-6 * system.capacity_kmol(feed)
    patterns = np.vstack([present, feed == 0])
    changes = np.ones(amounts.shape[1], dtype=bool)
    changes[1:] = (patterns[:, 1:] != patterns[:, :-1]).any(axis=0)
    by_run = [_in_span(system, others, pattern.tobytes())[0] for pattern in patterns[:, changes].T]
    return np.asarray(np.array(by_run).T[:, changes.cumsum() - 1])


@lru_cache(maxsize=16384)
def _in_span(system: System, others: System, pattern: bytes) -> tuple[Mask, bool]:
    """Of each of the others, and of all. `pattern` marks the species that are present, then the unfed elements."""
    present, unfed = np.split(np.frombuffer(pattern, dtype=bool), [len(system.species)])
    basis, formula = np.vstack([system.formula[present], np.diag(unfed)]), others.formula
    left = formula.T - basis.T @ np.linalg.lstsq(basis.T, formula.T)[0]
    fixed = (np.abs(left).max(axis=0) < _IN_SPAN) | formula[:, unfed].any(axis=1)
    return fixed, bool(fixed.all())


def log_activities(solution: Solution, others: System, gibbs_rt: Array | float | None = None) -> Array:
    """Species × points: ln of the activity, or of a gas's mole fraction. NaN where the state leaves it open."""
    problem = solution.problem
    if gibbs_rt is None:
        gibbs_rt = others.gibbs_rt(problem.state_c, problem.state_bar, checked=False).take(problem.state, axis=1)
    found = others.formula @ solution.potentials
    found -= gibbs_rt
    # A point that is not certified has no species present, so it is never determined.
    determined = are_determined(solution, others)
    return found if determined is None else np.where(determined & np.isfinite(solution.amounts[0]), found, np.nan)


@lru_cache(maxsize=256)
def forms_of(name: str, mechanism: Mechanism) -> tuple[Species, ...]:
    """The condensed forms that `NAME_activity` is of. The shipped data stand in for what a mechanism lacks."""
    name = _STANDARD_STATES.get(name, name)
    found = mechanism.matches("C" if name == "graphite" else name)
    if all(form.is_gas for form in found):
        found = find_species_in(load_mechanism(), name)
    if all(form.is_gas for form in found):
        found = [form for form in load_library().species if form.composition == found[0].composition]
    dense = [form for form in found if not form.is_gas]
    if not dense:
        raise InputError(f"{name}_activity: '{name}' is a gas. Its share is {name}_pct, once it is included.")
    return tuple([form for form in dense if form.default] or dense)


@lru_cache(maxsize=256)
def _rows_of(system: System, names: tuple[str, ...]) -> tuple[System, dict[str, list[int]]]:
    """The species that these columns are of, and each column's rows among them."""
    oxygen = tuple(system.mechanism.matches("O2")[:1] or load_mechanism().find("O2"))
    wanted = {
        name: oxygen if name == _OXYGEN else forms_of(name.removesuffix("_activity"), system.mechanism)
        for name in names
    }
    possible = dict.fromkeys(s for forms in wanted.values() for s in forms if set(s.composition) <= {*system.elements})
    others = system_of(system.mechanism, system.elements, tuple(possible))
    return others, {name: [others.species.index(s) for s in forms if s in possible] for name, forms in wanted.items()}


def activity_columns(solution: Solution, names: Sequence[str]) -> dict[str, Array]:
    """`NAME_activity` of each stable form, with the pure phase as one, and `log10_po2_bar`."""
    problem = solution.problem
    others, rows_of = _rows_of(problem.system, tuple(names))
    logs = log_activities(solution, others) if others.species else solution.amounts[:0]
    columns = {}
    for name, rows in rows_of.items():
        if not rows:
            columns[name] = solution.amounts[0] * (np.nan if name == _OXYGEN else 0.0)
            continue
        highest = logs[rows[0]] if len(rows) == 1 else logs[rows].max(axis=0)
        if name == _OXYGEN:
            columns[name] = highest / _LN_10 + np.log10(problem.state_bar).take(problem.state)
            # With no oxygen in a row, its potential is a stand-in.
            columns[name][highest < -1e6] = np.nan
        else:
            columns[name] = np.exp(np.minimum(highest, 700.0))
            columns[name][highest == -np.inf] = np.nan
    return columns
