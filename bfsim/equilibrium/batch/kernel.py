"""Walk through the points: a warm start from the last one, and a cold start when that fails."""

import contextlib
import logging
import math
from typing import Any

import numpy as np
from numba.core import event

from bfsim.equilibrium.batch import barrier
from bfsim.equilibrium.batch.basis import reduce_system
from bfsim.equilibrium.batch.phases import follow_transitions, settle
from bfsim.equilibrium.batch.predictor import predict, remember
from bfsim.equilibrium.batch.workspace import LAYOUT, Work, compiled, entry_point, inlined, workspace_for
from bfsim.equilibrium.certificate import ABSENT_POTENTIAL, certify
from bfsim.equilibrium.system import Problem
from bfsim.units import Array, Indices, Mask

# As plain integers, numba would compile `settle` once for each.
_WARM_ROUNDS, _COLD_ROUNDS = np.int64(6), np.int64(20)
_FIRST_GUESS_STAGE = 2
_MAX_STAGES = 30


class _Notice(event.Listener):  # type: ignore[misc]
    def on_start(self, compiling: Any) -> None:
        if compiling.data["dispatcher"] is _walk:
            logging.getLogger("bfsim").warning("Note: compiling the batch engine, which takes about 20 s.")

    def on_end(self, _: Any) -> None:
        """Numba requires it."""


def prepare() -> None:
    """Load the kernel from the cache or compile it, by walking no points."""
    floats, indices = np.zeros((1, 1)), np.zeros(0, dtype=np.int64)
    # If the cache cannot be saved, the compiled kernel is there all the same.
    with event.install_listener("numba:compile", _Notice()), contextlib.suppress(OSError):
        _walk(np.zeros(1, dtype=LAYOUT), floats, floats, indices, indices, 0, True, floats, floats)


def solve(problem: Problem, order: Indices) -> tuple[Array, Array, Mask]:
    """Amounts, potentials, and which points are certified. `order` puts neighbours next to each other."""
    amounts, potentials, certified = _run(problem, order, _FIRST_GUESS_STAGE, warm=True)
    # The kernel can accept an answer that rounding spoilt. A later guess gives it another basis.
    for stage in (4, 8, 14):
        if certified.all():
            break
        again = np.flatnonzero(~certified)
        amounts[:, again], potentials[:, again], certified[again] = _run(
            problem.take(again), np.arange(len(again)), stage, warm=False
        )
    return amounts, potentials, certified


def _run(problem: Problem, order: Indices, first_guess: int, *, warm: bool) -> tuple[Array, Array, Mask]:
    amounts = np.zeros((len(problem.system.species), len(problem)))
    potentials = np.zeros(problem.feed.shape)
    # One memory layout for every call, or numba would compile each anew.
    feed, gibbs = _plain(problem.feed, np.float64), _plain(problem.gibbs_rt.T, np.float64)
    state, order = _plain(problem.state, np.int64), _plain(order, np.int64)
    _walk(workspace_for(problem.system), feed, gibbs, state, order, first_guess, warm, amounts, potentials)
    return amounts, potentials, certify(problem, amounts, potentials)


def _plain(array: Any, kind: type) -> Any:
    array = np.ascontiguousarray(array, kind)
    return array if array.flags.writeable else array.copy()


@entry_point
def _walk(
    workspace: Work,
    feed: Array,
    gibbs: Array,
    state: Indices,
    order: Indices,
    first_guess: int,
    warm: bool,
    amounts: Array,
    potentials: Array,
) -> None:
    w = workspace[0]
    solved = False
    for point in order:
        same_elements = same_ranges = True
        for j in range(w.n_elements):
            same_elements &= (feed[j, point] > 0) == (w.feed[j] > 0)
            w.feed[j] = feed[j, point]
        for i in range(w.n_species):
            same_ranges &= (gibbs[state[point], i] < math.inf) == (w.gibbs[i] < math.inf)
            w.gibbs[i] = gibbs[state[point], i]
        solved = _solve_point(w, warm and solved and same_elements, same_ranges, first_guess)
        if solved:
            for row in range(w.live_start[w.n_live]):
                amounts[w.row_species[row], point] = w.amount[row]
            for k in range(w.n_held):
                amounts[w.held[k], point] = w.held_amount[k]
            for j in range(w.n_elements):
                potentials[j, point] = w.potential[j] if w.feed[j] > 0 else ABSENT_POTENTIAL


@inlined
def _solve_point(w: Work, warm: bool, same_ranges: bool, first_guess: int) -> bool:
    if not (warm and same_ranges):
        _update_offer(w)
    if warm:
        if same_ranges:
            predict(w)
        else:
            follow_transitions(w)
            reduce_system(w)
    solved = (warm and settle(w, _WARM_ROUNDS)) or _cold_start(w, first_guess)
    if solved:
        remember(w)
    return solved


@compiled
def _update_offer(w: Work) -> None:
    """Offer the species that are in range and whose elements are all in the feed."""
    for i in range(w.n_species):
        offered = w.gibbs[i] < math.inf
        for j in range(w.n_elements):
            offered &= w.formula[i, j] == 0 or w.feed[j] > 0
        w.offered[i] = offered


@inlined
def _cold_start(w: Work, first_guess: int) -> bool:
    barrier.begin(w)
    for stage in range(_MAX_STAGES):
        if not barrier.centre(w, stage):
            return False
        if stage >= first_guess:
            barrier.guess_phases(w)
            reduce_system(w)
            if settle(w, _COLD_ROUNDS):
                return True
        barrier.tighten(w)
    return False
