"""The certificate's tests on eight points at once, without its allowance for negligible species.

It shares no logic with the solver. Whatever it does not pass goes to the certificate itself.
"""

import numpy as np

from bfsim.equilibrium.batch import lanes
from bfsim.equilibrium.batch.lanes import WIDTH, load, store
from bfsim.equilibrium.batch.workspace import entry_point
from bfsim.equilibrium.certificate import ELEMENT_TOLERANCE, POTENTIAL_TOLERANCE
from bfsim.units import Array, Indices


@entry_point
def count_faults(
    formula: Array,
    mixture_stops: Indices,
    feed: Array,
    gibbs: Array,
    state: Indices,
    amounts: Array,
    potentials: Array,
    scratch: Array,
    faults: Array,
) -> None:
    """For at least WIDTH points. `gibbs` is states × species, and `scratch` species × WIDTH."""
    n_species, n_elements = formula.shape
    for block in range(0, len(state), WIDTH):
        at, count = min(block, len(state) - WIDTH), lanes.zeros()
        for lane in range(WIDTH):
            own = np.uint64(state[at + lane])
            for i in range(n_species):
                scratch[i, lane] = gibbs[own, i]
        for j in range(n_elements):
            held, fed = lanes.zeros(), load(feed, (j, at))
            for i in range(n_species):
                held = held + load(amounts, (i, at)) * formula[i, j]
            count = count + lanes.exceeds(lanes.larger(held - fed, fed - held), fed * ELEMENT_TOLERANCE)
        for i in range(n_species):
            log_activity = 0.0 - load(scratch, (i, 0))
            for j in range(n_elements):
                log_activity = log_activity + load(potentials, (j, at)) * formula[i, j]
            store(scratch, (i, 0), log_activity)
            count = count + lanes.exceeds(0.0, load(amounts, (i, at)))
        start = 0
        for stop in mixture_stops:
            total, activities = lanes.zeros(), lanes.zeros()
            for i in range(start, stop):
                total = total + load(amounts, (i, at))
            for i in range(start, stop):
                activity, amount = lanes.exp(load(scratch, (i, 0))), load(amounts, (i, at))
                miss, activities = activity * total - amount, activities + activity
                count = count + lanes.exceeds(lanes.larger(miss, 0.0 - miss), amount * POTENTIAL_TOLERANCE)
            count, start = count + lanes.exceeds(activities, 1 + POTENTIAL_TOLERANCE), stop
        for i in range(start, n_species):
            log_activity, is_present = load(scratch, (i, 0)), lanes.exceeds(load(amounts, (i, at)), 0.0)
            count = count + lanes.exceeds(log_activity, POTENTIAL_TOLERANCE)
            count = count + is_present * lanes.exceeds(-POTENTIAL_TOLERANCE, log_activity)
        store(faults, at, count)
