"""Extrapolate the unknowns along a sweep, so that most points need one Newton step.

The order is the one that would have predicted the last point best. It falls to zero by itself at a jump, on
uneven steps and on unordered points, so nothing needs to know how the points were laid out. The history is of the
elements' potentials, so it outlasts a change of phases.
"""

from bfsim.equilibrium.batch import lanes
from bfsim.equilibrium.batch.lanes import WIDTH, load, store
from bfsim.equilibrium.batch.workspace import MAX_ORDER, Work, compiled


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
            error = lanes.total(lanes.larger(differences, 0.0 - differences) * weights)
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
