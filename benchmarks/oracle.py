"""NASA's `cea` as an independent solver, and the probes that the tests, benchmarks and validation page share."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import cea
import numpy as np
import pandas as pd
from scipy.optimize import bisect

import bfsim
from bfsim.units import ZERO_CELSIUS_K, Array

IRON_PHASES = ("Fe(a)", "Fe(c)", "Fe(d)", "Fe.947O(cr)", "Fe3O4(cr)", "Fe2O3(cr)")
_TYPICAL_KMOL = {"C": 50, "H": 50, "O": 100, "N": 100, "S": 5, "Fe": 30, "Ca": 10}


class Cea:
    """`cea` needs a gas species for every element among its products."""

    def __init__(self, elements: Sequence[str], products: Sequence[str]) -> None:
        cea.set_log_level(cea.LOG_NONE)
        self.elements = list(elements)
        self._reactants, self._products = cea.Mixture(self.elements), cea.Mixture(list(products))
        self.solver = cea.EqSolver(self._products, reactants=self._reactants)

    def weights(self, feed: Mapping[str, float]) -> Array:
        return np.asarray(self._reactants.moles_to_weights(np.array([float(feed[e]) for e in self.elements])))

    def new_solution(self) -> Any:
        return cea.EqSolution(self.solver)

    def solve(self, feed: Mapping[str, float], temperature_c: float, pressure_bar: float) -> dict[str, float] | None:
        """kmol of each product from a cold start, or None if `cea` fails."""
        solution, weights = self.new_solution(), self.weights(feed)
        try:
            with warnings.catch_warnings(action="ignore"):
                self.solver.solve(solution, cea.TP, temperature_c + ZERO_CELSIUS_K, pressure_bar, weights)
        except RuntimeError:
            return None
        kmol = np.asarray(solution.nj) * weights.sum()
        return dict(zip(self._products.species_names, kmol, strict=True)) if solution.converged else None


def cea_adiabatic_c(kmol: Mapping[str, float], feed_c: float, pressure_bar: float) -> float | None:
    """`cea`'s flame temperature with every product that it has, or None if it fails."""
    cea.set_log_level(cea.LOG_NONE)
    reactants, products = cea.Mixture(list(kmol)), cea.Mixture(list(kmol), products_from_reactants=True)
    solver, weights = (
        cea.EqSolver(products, reactants=reactants),
        reactants.moles_to_weights(np.array([*kmol.values()])),
    )
    enthalpy = reactants.calc_property(cea.ENTHALPY, weights, feed_c + ZERO_CELSIUS_K) / cea.R
    solution = cea.EqSolution(solver)
    with warnings.catch_warnings(action="ignore"):
        solver.solve(solution, cea.HP, enthalpy, pressure_bar, weights)
    return float(solution.T) - ZERO_CELSIUS_K if solution.converged else None


def random_heat_feeds(n: int, seed: int) -> pd.DataFrame:
    """Fuels, air, water, ore and flux at 25 to 1200 °C, each absent in half of the feeds."""
    rng = np.random.default_rng(seed)
    most = {"CH4": 10, "CO": 20, "H2": 20, "C": 30, "O2": 12, "H2O": 10, "Fe": 10, "Fe2O3": 5, "CaCO3": 3, "SiO2": 2}
    kmol = rng.uniform(0, [*most.values()], (n, len(most))) * (rng.random((n, len(most))) < 0.5)
    feeds = pd.DataFrame(kmol, columns=list(most)).assign(N2=rng.uniform(20, 80, n), heat_mj=0.0)
    return feeds.assign(feed_temperature_c=rng.uniform(25, 1200, n), pressure_bar=rng.uniform(0.5, 10, n))


def random_feeds(n: int, seed: int, elements: Sequence[str] = tuple(_TYPICAL_KMOL)) -> pd.DataFrame:
    """Each element is absent in 15 % of the feeds, and a trace of 1e-9 to 1 kmol in 20 %."""
    rng = np.random.default_rng(seed)
    shape = (n, len(elements))
    kmol = rng.uniform(0, [_TYPICAL_KMOL.get(element, 2) for element in elements], shape)
    kind = rng.random(shape)
    kmol = np.where(kind < 0.15, 0, np.where(kind < 0.35, 10 ** rng.uniform(-9, 0, shape), kmol))
    kmol[kmol.sum(axis=1) == 0, 0] = 1
    feeds = pd.DataFrame(kmol, columns=list(elements))
    return feeds.assign(temperature_c=rng.uniform(100, 1500, n), pressure_bar=rng.uniform(0.5, 10, n))


def exact_feeds(n: int, seed: int) -> pd.DataFrame:
    """Whole numbers of up to three compounds, so that nothing is left over, and mostly a trace of 1e-10 to 1e-6."""
    rng = np.random.default_rng(seed)
    compounds = ["CO", "CO2", "H2O", "CH4", "N2", "NH3", "H2S", "SO2", "Fe", "Fe2O3", "Fe3O4", "FeS", "CaO", "CaCO3"]
    kmol, rows = np.zeros((n, len(compounds))), np.arange(n)
    for chance in (1.0, 0.6, 0.3):
        kmol[rows, rng.integers(len(compounds), size=n)] += rng.integers(1, 4, n) * (rng.random(n) < chance)
    kmol[rows, rng.integers(len(compounds), size=n)] += 10 ** rng.uniform(-10, -6, n) * (rng.random(n) < 0.8)
    feeds = pd.DataFrame(kmol, columns=compounds)
    return feeds.assign(temperature_c=rng.uniform(100, 1500, n), pressure_bar=rng.uniform(0.5, 10, n))


def cea_differences(engine: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """`cea`'s results and bfsim's, on the seeded gas-and-graphite feeds that `cea` solves."""
    rng, gases = np.random.default_rng(2012), ["CO", "CO2", "H2", "H2O", "CH4", "N2", "O2", "NH3"]
    feeds = pd.DataFrame(rng.uniform([15, 3, 28, 30], [40, 45, 56, 90], (60, 4)), columns=list("CHON"))
    feeds = feeds.assign(temperature_c=rng.uniform(275, 1400, 60), pressure_bar=rng.uniform(1, 5, 60))
    oracle = Cea(list("CHON"), [*gases, "C(gr)"])
    answers = {row: oracle.solve(feed, feed["temperature_c"], feed["pressure_bar"]) for row, feed in feeds.iterrows()}
    kmol = pd.DataFrame({row: answer for row, answer in answers.items() if answer}).T
    nasa = (
        (100 * kmol[gases].div(kmol[gases].sum(axis=1), axis=0)).add_suffix("_pct").assign(graphite_kmol=kmol["C(gr)"])
    )
    return nasa, bfsim.equilibrate_table(feeds, engine=engine).loc[nasa.index, nasa.columns]


def iron_line(oxygen_per_iron: float, celsius: float, engine: str = "auto") -> float:
    """CO2/(CO + CO2) over two iron phases, with too little gas to change them."""
    state = bfsim.equilibrate({"Fe": 1, "O": oxygen_per_iron, "CO": 0.001}, celsius, engine=engine, exclude="graphite")
    return float(state.CO2_pct / (state.CO_pct + state.CO2_pct))


def eutectoid_c(engine: str = "auto") -> float:
    """Where wüstite first appears."""
    return float(
        bisect(
            lambda celsius: bfsim.equilibrate({"Fe": 1, "O": 1}, celsius, engine=engine).wustite_kmol - 1e-6,
            400,
            700,
            xtol=0.1,
        )
    )
