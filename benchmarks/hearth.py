"""The speed and the robustness of equilibria with liquid iron and slag."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from pycalphad import equilibrium, variables

import bfsim
from benchmarks.measure import Row, best_seconds
from bfsim.units import PA_PER_BAR, ZERO_CELSIUS_K
from mechanisms.solutions import hallstedt

# What reaches a hearth for a tonne of metal, in kg, with coke to spare and the gas that stands over it.
HEARTH_KG = {"Fe": 950, "C": 120, "CaO": 120, "SiO2": 115, "Al2O3": 42, "MgO": 30, "S": 3, "MnO": 6, "CO": 5, "N2": 2}
_ROUNDS = 5


def hearth_feeds(count: int, seed: int) -> pd.DataFrame:
    """Random feeds in kg, from 700 to 1800 °C, in which each solution is now present and now absent.

    A third are within 40 % of HEARTH_KG. In the others each amount spans 2.5 decades, and in half of those a fifth of
    the amounts are zero.
    """
    random = np.random.default_rng(seed)
    shape, kind = (count, len(HEARTH_KG)), np.arange(count)[:, None] % 3
    factors = np.where(kind == 0, random.uniform(0.6, 1.4, shape), 10 ** random.uniform(-1.75, 0.75, shape))
    is_fed = (kind < 2) | (random.random(shape) > 0.2)
    feeds = pd.DataFrame(factors * is_fed * list(HEARTH_KG.values()), columns=list(HEARTH_KG))
    return feeds.assign(temperature_c=random.uniform(700, 1800, count), pressure_bar=random.uniform(1, 6, count))


def _speed() -> Iterator[Row]:
    """Each solves a whole sweep in one call, on one core. They take turns, as the machine's speed drifts."""
    ours_c, theirs_c = np.linspace(1300, 1600, 5000), np.linspace(1300, 1600, 200)
    feed = HEARTH_KG | {"temperature_c": ours_c, "pressure_bar": 4}
    metal = {variables.X("C"): 0.25, variables.X("SI"): 0.007, variables.X("MN"): 0.003}
    conditions = metal | {variables.T: theirs_c + ZERO_CELSIUS_K, variables.P: PA_PER_BAR, variables.N: 1}

    def ours() -> None:
        bfsim.equilibrate_table(feed, feed_unit="kg", solutions=True, engine="batch", threads=1)

    def theirs() -> None:
        phases = [hallstedt.LIQUID, hallstedt.FCC, hallstedt.BCC, hallstedt.GRAPHITE]
        equilibrium(hallstedt.database(), ["FE", "C", "SI", "MN", "VA"], phases, conditions)

    times = [(best_seconds(ours, 3) / len(ours_c), best_seconds(theirs, 1) / len(theirs_c)) for _ in range(_ROUNDS)]
    ours_s, theirs_s = np.median(times, axis=0)
    yield "Metal, slag and gas at 5,000 temperatures, with every result", f"{1e6 * ours_s:.1f} µs a point"
    yield "pycalphad on the metal alone, at 200", f"{1e3 * theirs_s:.1f} ms a point, or {theirs_s / ours_s:.0f} times"


def hearth() -> Iterator[Row]:
    yield from _speed()
    feeds = hearth_feeds(100_000, seed=0)
    batch = bfsim.equilibrate_table(feeds, feed_unit="kg", solutions=True, engine="batch")
    shares = ", ".join(f"{name} in {(batch[f'{name}_kg'] > 0).mean():.0%}" for name in ("metal", "austenite", "slag"))
    yield f"Batch engine alone, 100,000 hearth feeds ({shares})", f"{(batch['status'] != 'certified').sum()} fail"
    # Any choice of species keeps others from being added, so both engines get the same ones.
    first, second = (
        bfsim.equilibrate_table(feeds[:300], feed_unit="kg", solutions=True, engine=engine, exclude="He")
        for engine in ("batch", "cantera")
    )
    gap = (
        (first.select_dtypes(float) - second.select_dtypes(float))
        .filter(regex="^(metal|austenite|slag).*_pct")
        .abs()
        .max(axis=None)
    )
    failed = (second["status"] != "certified").sum()
    yield "Cantera engine with retries, first 300", f"{failed} fail; analyses within {gap:.0e} points of batch"
