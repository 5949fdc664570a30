"""Chemical potentials in one solution phase, which is an ideal mixture of associates.

An associate holds a_j of each part j, such as CaO or carbon. Its mole fraction is

    x = exp(Σ a_j λ_j − g)

where g is its standard G/RT, and λ_j is the potential of part j over RT. The fractions add up to one.
"""

import numpy as np

from bfsim.units import Array

_TRACE = 1e-13  # of every associate is added, so that a part that is absent has a potential too
_TOLERANCE, _DAMPING, _LONGEST_STEP, _MOST_STEPS = 1e-10, 0.3, 5.0, 200


def potentials_of(make_up: Array, gibbs_rt: Array, kmol: Array, start: Array | None = None) -> Array:
    """Return the potentials (points × parts) of a phase of known analysis. They are NaN where none were found.

    `make_up` is associates × parts, `gibbs_rt` points × associates, and `kmol` points × parts. Newton's method solves

        ln Σ x = 0,    ln Σ a_j x + ln n = ln kmol_j

    for λ and for n, the kmol of associates. In logarithms these are nearly linear, so a rough `start` is enough.
    """
    log_kmol = np.log(kmol / kmol.sum(axis=1, keepdims=True) + _TRACE * make_up.sum(axis=0))
    if start is None:
        start = gibbs_rt @ np.linalg.pinv(make_up).T
    unknowns = np.column_stack([np.broadcast_to(start, kmol.shape), np.zeros(len(kmol))])  # λ, and last ln n
    busy = np.arange(len(kmol))
    for _ in range(_MOST_STEPS):
        step = _newton_step(make_up, gibbs_rt[busy], log_kmol[busy], unknowns[busy])
        longest = np.abs(step).max(axis=1)
        unknowns[busy] += step * (_LONGEST_STEP / np.maximum(longest, _LONGEST_STEP))[:, None]
        # Convergence is quadratic, so what a step leaves is about its square.
        busy = busy[longest**2 > _TOLERANCE]
        if not busy.size:
            break
    unknowns[busy] = np.nan
    return unknowns[:, :-1]


def _newton_step(make_up: Array, gibbs_rt: Array, log_kmol: Array, unknowns: Array) -> Array:
    """The change in λ and ln n that would zero the linearised equations of `potentials_of`."""
    n_parts = make_up.shape[1]
    fractions = np.exp(unknowns[:, :-1] @ make_up.T - gibbs_rt)
    weights = np.column_stack([make_up, np.ones(len(make_up))])  # of the sums: each part's, and last Σ x
    sums = fractions @ weights
    residuals = np.log(sums)
    residuals[:, :-1] += unknowns[:, -1:] - log_kmol

    # d ln Σ w x / d λ_k = Σ w a_k x / Σ w x
    jacobian = np.zeros((len(sums), n_parts + 1, n_parts + 1))
    products = (weights[:, :, None] * make_up[:, None, :]).reshape(len(make_up), -1)
    jacobian[:, :, :-1] = (fractions @ products).reshape(-1, n_parts + 1, n_parts) / sums[:, :, None]
    # Far from the root one associate may hold everything, which is singular. The damping fades with the residuals.
    damping = _DAMPING * np.abs(residuals).max(axis=1).clip(_TRACE, 1.0)
    jacobian[:, range(n_parts), range(n_parts)] += damping[:, None]
    jacobian[:, :-1, -1] = 1.0
    return np.asarray(-np.linalg.solve(jacobian, residuals[:, :, None])[:, :, 0])


def with_solvent(make_up: Array, gibbs_rt: Array, solute_potentials: Array) -> Array:
    """Return the kmol of each part (points × parts) in a kmol of associates, at given potentials of the solutes.

    The solvent is the first part. Its potential is the one at which ln Σ x = 0. That function is convex and rising, so
    Newton's method falls straight to its root from above. Where the solutes alone would fill the phase, all is NaN.
    """
    solvent_atoms = make_up[:, 0]
    without_solvent = solute_potentials @ make_up[:, 1:].T - gibbs_rt
    has_solvent = solvent_atoms > 0
    has_room = np.exp(without_solvent[:, ~has_solvent]).sum(axis=1) < 1
    # Here the most plentiful associate alone has a fraction of one.
    solvent = np.where(has_room, (-without_solvent[:, has_solvent] / solvent_atoms[has_solvent]).min(axis=1), np.nan)
    for _ in range(_MOST_STEPS):
        fractions = np.exp(without_solvent + solvent[:, None] * solvent_atoms)
        total = fractions.sum(axis=1)
        step = np.log(total) * total / (fractions @ solvent_atoms)
        if not (step > _TOLERANCE).any():
            break
        solvent -= step
    return np.asarray(fractions @ make_up)
