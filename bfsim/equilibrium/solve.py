"""Choose an engine, solve many points, and say of each whether it is certified."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from bfsim.equilibrium import cantera_engine
from bfsim.equilibrium.system import PRESSURE_RANGE_BAR, TEMPERATURE_RANGE_C, Problem, System
from bfsim.errors import choose
from bfsim.units import Array, Indices, Mask, Value, checked_array

ENGINES = ("auto", "cantera", "batch")
STATUSES = ("certified", "failed", "infeasible", "out of range")
# Up to here Cantera is done in a few seconds, well before the batch engine's first compilation would be.
LARGEST_CANTERA_JOB = 2000


@dataclass(frozen=True, eq=False)
class Solution:
    problem: Problem
    amounts: Array  # species × points, kmol; NaN where not certified
    status: pd.Categorical
    potentials: Array  # elements × points, in units of RT

    def take(self, points: Indices) -> "Solution":
        return Solution(
            self.problem.take(points), self.amounts[:, points], self.status[points], self.potentials[:, points]
        )

    def enthalpy_mj(self) -> Array:
        """Relative to the elements at 25 °C."""
        molar = self.problem.system.enthalpy_mj_kmol(self.problem.state_c)
        return np.asarray(np.einsum("sp,sp->p", molar.take(self.problem.state, axis=1), self.amounts))


def pick_engines(engine: str, n_points: int) -> tuple[str, ...]:
    """The engine to try first, then the one that gets the points it could not certify."""
    engine = choose("engine", engine, ENGINES)
    if engine != "auto":
        return (engine,)
    return ("cantera", "batch") if n_points <= LARGEST_CANTERA_JOB else ("batch", "cantera")


def make_problem(system: System, feed: Array, temperature_c: Value, pressure_bar: Value) -> Problem:
    """Evaluate the species data once for each distinct temperature and pressure."""
    n_points = feed.shape[1]
    temperature_c = checked_array("temperature_c", temperature_c, *TEMPERATURE_RANGE_C)
    pressure_bar = checked_array("pressure_bar", pressure_bar, *PRESSURE_RANGE_BAR)
    t_code, temperatures = pd.factorize(temperature_c)
    p_code, pressures = pd.factorize(pressure_bar)
    state = np.broadcast_to(t_code * len(pressures) + p_code, n_points)
    pairs = np.arange(min(len(temperatures) * len(pressures), n_points + 1))
    if len(pairs) > n_points:
        state, pairs = pd.factorize(state)
    states = temperatures[pairs // len(pressures)], pressures[pairs % len(pressures)]
    return Problem(
        system,
        feed,
        np.broadcast_to(temperature_c, n_points),
        np.broadcast_to(pressure_bar, n_points),
        system.gibbs_rt(*states),
        state,
        *states,
    )


def solve(problem: Problem, engines: tuple[str, ...], order: Indices | None = None) -> Solution:
    """`order` visits the points so that neighbours follow each other. It affects only the speed."""
    amounts, potentials, certified = _run(engines[0], problem, order)
    codes = np.zeros(len(problem), dtype=np.int8)
    for index in np.flatnonzero(~certified):
        feasible = cantera_engine.is_feasible(problem.take(slice(index, index + 1)))
        codes[index] = STATUSES.index("failed" if feasible else "infeasible")
    for engine in engines[1:]:
        failed = np.flatnonzero(codes == STATUSES.index("failed"))
        if failed.size:
            amounts[:, failed], potentials[:, failed], rescued = _run(engine, problem.take(failed), None)
            codes[failed[rescued]] = STATUSES.index("certified")
    amounts[:, np.flatnonzero(codes)] = np.nan
    return Solution(problem, amounts, pd.Categorical.from_codes(codes, STATUSES, validate=False), potentials)


def _run(engine: str, problem: Problem, order: Indices | None) -> tuple[Array, Array, Mask]:
    if engine == "cantera":
        return cantera_engine.solve(problem)
    from bfsim.equilibrium.batch import kernel

    return kernel.solve(problem, np.argsort(problem.temperature_c, kind="stable") if order is None else order)
