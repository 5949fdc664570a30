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


def are_determined(solution: Solution, formula: Array) -> Mask:
    """Species × points: whether the species that are present fix its activity. Solids with no gas often do not."""
    system, amounts, fed = solution.problem.system, solution.amounts, solution.problem.feed > 0
    present = amounts > 0
    for phase in system.mixtures:
        present[phase] = amounts[phase] > _RESOLVED * amounts[phase].sum(axis=0)
    determined = np.ones((len(formula), amounts.shape[1]), dtype=bool)
    if np.linalg.matrix_rank(np.vstack([system.formula[present.all(axis=1)], 0 * system.formula[:1]])) == len(fed):
        return determined
    patterns = np.ascontiguousarray(np.packbits(np.vstack([present, fed]), axis=0).T)
    _, firsts, kinds = np.unique(patterns.view(f"V{patterns.shape[1]}")[:, 0], return_index=True, return_inverse=True)
    by_kind = [_in_span(solution, formula, first, present[:, first]) for first in firsts]
    return np.asarray(np.array(by_kind).T[:, kinds])


def _in_span(solution: Solution, formula: Array, point: int, present: Mask) -> Mask:
    system, feed, amounts = solution.problem.system, solution.problem.feed[:, point], solution.amounts[:, point]
    # A trace element's carriers are resolved against that element, however little of the phase they are.
    carriers = ((system.formula * amounts[:, None] > 1e-6 * feed) & (feed > 0)).any(axis=1)
    basis = np.vstack([system.formula[present | carriers], np.diag(feed == 0)])
    left = formula.T - basis.T @ np.linalg.lstsq(basis.T, formula.T)[0]
    return np.asarray((np.abs(left).max(axis=0) < _IN_SPAN) | formula[:, feed == 0].any(axis=1))


def log_activities(solution: Solution, others: System, gibbs_rt: Array | None = None) -> Array:
    """Species × points: ln of the activity, or of a gas's mole fraction. NaN where the state leaves it open."""
    problem = solution.problem
    if gibbs_rt is None:
        gibbs_rt = others.gibbs_rt(problem.state_c, problem.state_bar, checked=False)[:, problem.state]
    found = others.formula @ solution.potentials - gibbs_rt
    return np.where(are_determined(solution, others.formula) & np.isfinite(solution.amounts[0]), found, np.nan)


@lru_cache(maxsize=256)
def forms_of(name: str, mechanism: Mechanism) -> tuple[Species, ...]:
    """The condensed forms that `NAME_activity` is of. The shipped data stand in for what a mechanism lacks."""
    name = "graphite" if name == "carbon" else name
    found = mechanism.matches("C" if name == "graphite" else name)
    if all(form.is_gas for form in found):
        found = find_species_in(load_mechanism(), name)
    if all(form.is_gas for form in found):
        found = [form for form in load_library().species if form.composition == found[0].composition]
    dense = [form for form in found if not form.is_gas]
    if not dense:
        raise InputError(f"{name}_activity: '{name}' is a gas. Its share is {name}_pct, once it is included.")
    return tuple([form for form in dense if form.default] or dense)


def activity_columns(solution: Solution, names: Sequence[str]) -> dict[str, Array]:
    """`NAME_activity` of each stable form, with the pure phase as one, and `log10_po2_bar`."""
    system, problem = solution.problem.system, solution.problem
    oxygen = tuple(system.mechanism.matches("O2")[:1] or load_mechanism().find("O2"))
    wanted = {
        name: oxygen if name == "log10_po2_bar" else forms_of(name.removesuffix("_activity"), system.mechanism)
        for name in names
    }
    possible = dict.fromkeys(s for forms in wanted.values() for s in forms if set(s.composition) <= {*system.elements})
    others = system_of(system.mechanism, system.elements, tuple(possible))
    logs = dict(zip(others.species, log_activities(solution, others), strict=True)) if possible else {}
    columns = {}
    for name, forms in wanted.items():
        if forms[0] not in logs:
            columns[name] = solution.amounts[0] * (np.nan if forms is oxygen else 0.0)
            continue
        highest = np.max([logs[form] for form in forms], axis=0)
        if forms is oxygen:
            # With no oxygen in a row, its potential is a stand-in.
            columns[name] = np.where(highest > -1e6, highest / np.log(10) + np.log10(problem.pressure_bar), np.nan)
        else:
            columns[name] = np.where(np.isneginf(highest), np.nan, np.exp(highest.clip(max=700)))
    return columns
