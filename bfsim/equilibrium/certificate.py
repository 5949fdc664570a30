"""Prove that amounts are the Gibbs minimum, whoever computed them.

G is convex, so amounts are the minimum if and only if they conserve the elements, none is negative, and
some element potentials λ exist for which every present species has μ = a·λ and no absent phase has a lower
G. An engine may offer λ, but it is only ever checked here, never trusted.
"""

import numpy as np

from bfsim.equilibrium.system import Problem, System
from bfsim.units import Array, Mask

ELEMENT_TOLERANCE = 1e-9  # relative to each element's own amount, so traces count in full
POTENTIAL_TOLERANCE = 1e-7  # in units of RT, which is also relative in a mole fraction
# A species is negligible below this share of both its phase and the most that the feed could make of it.
NEGLIGIBLE = 1e-10
# The potential of an element that is not in the feed: its species get exp(−huge) = 0.
ABSENT_POTENTIAL = -1e9
_BLOCK_VALUES = 32768  # keeps the temporaries in cache


def certify(problem: Problem, amounts: Array, potentials: Array) -> Mask:
    """Whether each point's amounts (species × points) pass, given potentials (elements × points)."""
    passed = np.empty(len(problem), dtype=bool)
    size = max(256, _BLOCK_VALUES // len(amounts))
    with np.errstate(all="ignore"):
        for start in range(0, len(problem), size):
            at = slice(start, start + size)
            gibbs = problem.gibbs_rt[:, problem.state[at]]
            passed[at] = _check(problem.system, problem.feed[:, at], gibbs, amounts[:, at], potentials[:, at])
    return passed


def _check(system: System, feed: Array, gibbs: Array, amounts: Array, potentials: Array) -> Mask:
    # Every test is written so that NaN fails it.
    passed = amounts.min(axis=0) >= 0
    passed &= (np.abs(system.formula.T @ amounts - feed) <= ELEMENT_TOLERANCE * feed).all(axis=0)
    log_activity = system.formula @ potentials
    log_activity -= gibbs
    pure = log_activity[system.pure]
    unstable = (pure < -POTENTIAL_TOLERANCE) & (amounts[system.pure] > 0)
    passed &= ((pure <= POTENTIAL_TOLERANCE) & ~unstable).all(axis=0)
    for phase in system.mixtures:
        activity = np.exp(log_activity[phase])
        total = amounts[phase].sum(axis=0)
        passed &= activity.sum(axis=0) <= 1 + POTENTIAL_TOLERANCE
        excess = np.abs(activity * total - amounts[phase]) - POTENTIAL_TOLERANCE * amounts[phase]
        doubtful = np.flatnonzero(passed & ~(excess <= 0).all(axis=0))
        if doubtful.size:
            floor = NEGLIGIBLE * np.minimum(system.capacity_kmol(feed[:, doubtful])[phase], total[doubtful])
            passed[doubtful] = (excess[:, doubtful] <= floor).all(axis=0)
    return np.asarray(passed)


def fitted_potentials(problem: Problem, amounts: Array) -> Array:
    """A guess for many points at once: least squares on the species that are present, by how well each is resolved."""
    system, shares = problem.system, (amounts > 0).astype(float)
    with np.errstate(all="ignore"):
        for phase in system.mixtures:
            shares[phase] = amounts[phase] / amounts[phase].sum(axis=0)
        chemical = problem.gibbs_rt.take(problem.state, axis=1) + np.log(shares)
        is_known = np.isfinite(chemical)
        weights = np.where(is_known, shares / (shares + NEGLIGIBLE / POTENTIAL_TOLERANCE), 0.0).T[:, :, None]
    targets = weights * np.where(is_known, chemical, 0.0).T[:, :, None]
    potentials = (np.linalg.pinv(weights * system.formula) @ targets)[:, :, 0].T
    return np.where(problem.feed > 0, potentials, ABSENT_POTENTIAL)


def find_potentials(point: Problem, amounts: Array) -> Array | None:
    """Potentials that certify one point's amounts, or None if there are none."""
    system, feed = point.system, point.feed[:, 0]
    if not (amounts.min() >= 0 and (abs(amounts @ system.formula - feed) <= ELEMENT_TOLERANCE * feed).all()):
        return None
    gibbs = point.gibbs_rt[:, point.state[0]]
    if np.isinf(gibbs[amounts > 0]).any():
        return None
    low, high = _activity_bounds(point, amounts)
    for search in (_fit_potentials, _feasible_potentials):
        potentials = search(point, low + gibbs.clip(max=1e300), high + gibbs)
        if potentials is not None:
            potentials[feed == 0] = ABSENT_POTENTIAL
            if certify(point, amounts[:, None], potentials[:, None])[0]:
                return potentials
    return None


def _activity_bounds(point: Problem, amounts: Array) -> tuple[Array, Array]:
    """The range of ln(activity) that each species' amount allows, with a margin for the search's rounding."""
    tolerance = 0.9 * POTENTIAL_TOLERANCE
    capacity = point.system.capacity_kmol(point.feed)[:, 0]
    low = np.where(amounts > 0, -tolerance, -np.inf)
    high = np.full(len(amounts), tolerance)
    for phase in point.system.mixtures:
        total = amounts[phase].sum()
        if total > 0:
            slack = tolerance * amounts[phase] + 0.9 * NEGLIGIBLE * np.minimum(capacity[phase], total)
            with np.errstate(divide="ignore"):
                low[phase] = np.log((amounts[phase] - slack).clip(min=0) / total)
                high[phase] = np.log((amounts[phase] + slack) / total)
    high[capacity == 0] = np.inf
    return low, high


def _fit_potentials(point: Problem, low: Array, high: Array) -> Array:
    """Least squares on the species that are present: enough whenever they fix every potential."""
    known = np.isfinite(low)
    weight = 1 / (high[known] - low[known])
    middle = (high[known] + low[known]) / 2
    return np.asarray(np.linalg.lstsq(point.system.formula[known] * weight[:, None], middle * weight)[0])


def _feasible_potentials(point: Problem, low: Array, high: Array) -> Array | None:
    """A linear programme for the rest: no gas, or an exactly stoichiometric feed."""
    from scipy.optimize import linprog

    formula, gibbs = point.system.formula, point.gibbs_rt[:, point.state[0]]
    above, below = np.isfinite(high), np.isfinite(low)
    rows, limits = [formula[above], -formula[below]], [high[above], -low[below]]
    for _ in range(60):
        found = linprog(
            np.zeros(formula.shape[1]),
            np.vstack(rows),
            np.concatenate(limits),
            bounds=(None, None),
            options={"primal_feasibility_tolerance": 1e-9},
        )
        if not found.success:
            return None
        cuts = len(rows)
        for phase in point.system.mixtures:
            members = np.arange(phase.start, phase.stop)[above[phase]]
            activity = np.exp(formula[members] @ found.x - gibbs[members])
            if activity.sum() > 1 + POTENTIAL_TOLERANCE:
                # The activities must not sum above one: cut with the tangent of that convex limit.
                normal = activity @ formula[members] / activity.sum()
                rows.append(normal[None])
                limits.append(np.array([normal @ found.x - np.log(activity.sum())]))
        if len(rows) == cuts:
            return np.asarray(found.x)
    return None
