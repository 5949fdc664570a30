"""Extrapolate the unknowns along a sweep, so that most points need one Newton step.

The order is the one that would have predicted the last point best. It falls to zero by itself at a jump, on
uneven steps and on unordered points, so only `predict_across` needs to know how the points were laid out. The history
is of the elements' potentials, so it outlasts a change of phases.
"""

from bfsim.equilibrium.batch import lanes
from bfsim.equilibrium.batch.lanes import WIDTH, load, store
from bfsim.equilibrium.batch.workspace import MAX_ORDER, Work, compiled, inlined
from bfsim.units import Array

_REACH = 5  # a higher order does not see eight steps ahead any better
_LINES = 6
_SMOOTH = 3.0  # a larger change from one line to the next is a jump


@compiled
def remember(w: Work) -> None:
    """Add the solved point to the table of backward differences, and choose the next order."""
    size = w.n_elements + w.n_mixtures
    for j in range(w.n_elements):
        w.step[j], w.error_weight[j] = w.potential[j], 0.0
    for f in range(w.n_free):
        w.error_weight[w.free[f]] = 1.0
    for phase in range(w.n_mixtures):
        total = w.step[w.n_elements + phase] = w.total[phase]
        w.error_weight[w.n_elements + phase] = 1 / total if total > 0 else 0.0
    n_past = w.n_past = min(w.n_past + 1, MAX_ORDER + 1)
    for block in range(0, size, WIDTH):
        differences = lanes.first(load(w.step, block), size - block)
        weights = load(w.error_weight, block)
        for k in range(n_past):
            earlier = load(w.past, (k, block))
            store(w.past, (k, block), differences)
            error = lanes.total(lanes.magnitude(differences) * weights)
            w.error[k] = w.error[k] + error if block else error
            differences = lanes.first(differences - earlier, size - block)
    w.order, smallest = 1, 1e300
    for k in range(n_past):
        error = w.error[k]
        if k > 0 and error < smallest:
            # While the differences still shrink, the newest one is worth using too.
            w.order, smallest = (k + 1 if k > 1 or error < 1 else k), error


@compiled
def predict(w: Work) -> None:
    if w.n_past < 2:
        return
    for block in range(0, w.n_elements + w.n_mixtures, WIDTH):
        values = lanes.zeros()
        for k in range(w.order):
            values = values + load(w.past, (k, block))
        store(w.step, block, values)
    for f in range(w.n_free):
        w.basis_potential[f] = w.step[w.free[f]]
    for slot in range(w.n_live):
        total = w.step[w.n_elements + w.live[slot]]
        if total > 0:
            w.total[w.live[slot]] = total


@compiled
def predict_along(w: Work) -> None:
    """For the next eight points: Newton's backward formula, one to eight steps ahead."""
    for lane in range(WIDTH):
        w.error[lane] = lane
    ahead = load(w.error, 0)
    for f in range(w.n_free + 1):
        column, values = w.free[f] if f < w.n_free else w.n_elements, lanes.zeros()
        for k in range(min(w.order, _REACH), 0, -1):
            values = values * ((ahead + k) * (1 / k)) + w.past[k - 1, column]
        _start_from(w, f, values)


@compiled
def predict_across(w: Work, trail: Array, at: int, line: int) -> None:
    """For the next eight points: each from its like on the earlier lines, for as long as the differences shrink.

    `trail` has the potentials and then the gas's total, in the order of the walk.
    """
    for f in range(w.n_free + 1):
        column = w.free[f] if f < w.n_free else w.n_elements
        back = at - line
        for k in range(_LINES):
            store(w.steps, (k, 0), load(trail, (column, back)))
            back -= line if back >= line else 0
        values = load(w.steps, (0, 0))
        limit = lanes.zeros() + _SMOOTH if f < w.n_free else values * 0.3
        for order in range(1, _LINES):
            for k in range(_LINES - order):
                store(w.steps, (k, 0), load(w.steps, (k, 0)) - load(w.steps, (k + 1, 0)))
            differences = load(w.steps, (0, 0))
            shrinks = lanes.exceeds(limit, lanes.magnitude(differences))
            values, limit = values + differences * shrinks, lanes.magnitude(differences) * shrinks
        _start_from(w, f, values)


@inlined
def _start_from(w: Work, unknown: int, values: lanes.Lanes) -> None:
    if unknown < w.n_free:
        store(w.basis_potentials, (unknown, 0), values)
    else:
        store(w.totals, 0, lanes.larger(values, 0.5 * w.total[0]))


@compiled
def remember_abreast(w: Work, count: int, most: int) -> None:
    """Leave the walk as if it had solved the last `most` of these points itself."""
    most = min(most, _REACH)
    if count > most:
        w.n_past = 0
    for lane in range(max(count - most, 0), count):
        for j in range(w.n_elements):
            w.potential[j] = w.potentials[j, lane] if w.feed[j] > 0 else 0.0
        for f in range(w.n_free):
            w.basis_potential[f] = w.basis_potentials[f, lane]
        w.total[0] = w.totals[lane]
        remember(w)
