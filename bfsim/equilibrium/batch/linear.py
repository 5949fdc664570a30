"""The small symmetric solve that both Newton methods share."""

import numpy as np

from bfsim.equilibrium.batch.workspace import Work, compiled

_SMALLEST_PIVOT = 1e-15  # relative to the diagonal; below it there is only rounding


@compiled
def clear_system(w: Work, size: int) -> None:
    for j in range(size):
        w.step[j] = 0.0
        for k in range(j + 1):
            w.matrix[j, k] = 0.0


@compiled
def solve_symmetric(w: Work, size: int, n_positive: int) -> None:
    """Solve in place by LDLᵀ, from the lower triangle. The leading block is positive semi-definite.

    An unknown that nothing depends on gets no step, so exactly stoichiometric feeds need no special case.
    """
    # Unsigned, so that no index is tested for counting from the end.
    one, count = np.uint64(1), np.uint64(size)
    for j in range(count):
        w.inverse_diagonal[j] = w.matrix[j, j]
    for j in range(count):
        pivot, step = w.matrix[j, j], w.step[j]
        if j < np.uint64(n_positive):
            pivot = max(pivot, _SMALLEST_PIVOT * w.inverse_diagonal[j])
        inverse = w.inverse_diagonal[j] = 1.0 / pivot if abs(pivot) > 1e-290 else 0.0
        for row in range(j + one, count):
            factor = w.matrix[row, j] * inverse
            w.step[row] -= factor * step
            for k in range(j + one, row + one):
                w.matrix[row, k] -= factor * w.matrix[k, j]
    for back in range(count):
        last = count - one - back
        value = w.step[last]
        for row in range(last + one, count):
            value -= w.matrix[row, last] * w.step[row]
        w.step[last] = value * w.inverse_diagonal[last]
