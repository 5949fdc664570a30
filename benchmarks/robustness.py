"""How often each solver fails, or is wrong."""

import re
from collections.abc import Iterator
from functools import cache

import numpy as np
import pandas as pd

import bfsim
from benchmarks.engines import GASES
from benchmarks.measure import Row
from benchmarks.oracle import IRON_PHASES, Cea, exact_feeds, random_feeds
from bfsim.equilibrium import cantera_engine
from bfsim.equilibrium.chemistry import Chemistry
from bfsim.equilibrium.solve import make_problem
from bfsim.equilibrium.system import Problem


def robustness() -> Iterator[Row]:
    for what, feeds in (
        ("50,000 exact compounds with traces", exact_feeds(50_000, seed=0)),
        ("100,000 random feeds", random_feeds(100_000, seed=0)),
    ):
        batch = bfsim.equilibrate_table(feeds, engine="batch")
        yield f"Batch engine alone, {what}", f"{(batch['status'] != 'certified').sum()} not certified"
    # The solvers are compared on the default species. Any choice of species keeps others from being added.
    subset = feeds[:1000]
    truth, retried = (bfsim.equilibrate_table(subset, engine=engine, exclude="He") for engine in ("batch", "cantera"))
    gap = (retried.filter(regex="(?<!dry)_pct") - truth.filter(regex="(?<!dry)_pct")).abs().max().max() / 100
    failed = (retried["status"] != "certified").sum()
    yield (
        "Cantera engine with retries, first 1,000",
        f"{failed} not certified; mole fractions within {gap:.0e} of batch",
    )
    for solver in ("vcs", "gibbs"):
        answers = [_plain_cantera(row, solver) for row in subset.to_dict("records")]
        yield f"Cantera `{solver}`, one try, first 1,000", _tally(answers, truth, 1e-4)
    yield from _cea_robustness()


def million() -> Iterator[Row]:
    parts = (bfsim.equilibrate_table(random_feeds(100_000, seed), engine="batch") for seed in range(10))
    failed = sum((part["status"] != "certified").sum() for part in parts)
    yield "Batch engine alone, a million random feeds", f"{failed} not certified"


def _plain_cantera(row: dict[str, float], solver: str) -> dict[str, float] | None:
    system = Chemistry().system(key for key in row if "_" not in key)
    kmol = np.array([[row[element]] for element in system.elements])
    point: Problem = make_problem(system, kmol, np.array([row["temperature_c"]]), np.array([row["pressure_bar"]]))
    capacity, offered = cantera_engine.offer(point)
    start = cantera_engine.exact_start(point, capacity, offered)
    amounts = None if start is None else cantera_engine.run_solver(point, offered, start, solver, 1000)
    return None if amounts is None else {s.name: n for s, n in zip(system.species, amounts, strict=True) if s.is_gas}


def _cea_robustness() -> Iterator[Row]:
    """Its iron data differ from ours, so only feeds without iron can be judged wrong."""
    gases = GASES[:-1]
    for elements in (tuple("CHON"), (*"CHON", "Fe")):
        feeds = random_feeds(1000, seed=0, elements=elements)
        answers = []
        for row in feeds.to_dict("records"):
            oracle = _cea_for(tuple(element for element in elements if row[element] > 0))
            answers.append(oracle.solve(row, row["temperature_c"], row["pressure_bar"]))
        result = f"{answers.count(None)} failed"
        if "Fe" not in elements:
            truth = bfsim.equilibrate_table(feeds, species=(*gases, "graphite"), engine="batch")
            result = _tally([answer and {gas: answer.get(gas, 0) for gas in gases} for answer in answers], truth, 0.01)
        yield f"NASA `cea`, cold, 1,000 {'–'.join(elements)} feeds", result


@cache
def _cea_for(elements: tuple[str, ...]) -> Cea:
    """Without the species of absent elements, as a careful user would set it up."""
    products = (*GASES, "C", "C(gr)", *IRON_PHASES)
    return Cea(elements, [name for name in products if set(re.findall("Fe|[CHON]", name)) <= set(elements)])


def _tally(answers: list[dict[str, float] | None], truth: pd.DataFrame, tolerance: float) -> str:
    wrong = 0
    for answer, right in zip(answers, truth.to_dict("records"), strict=True):
        if answer and right["gas_kmol"] > 0:
            total = sum(answer.values()) or np.inf
            wrong += any(abs(kmol / total - right[f"{gas}_pct"] / 100) > tolerance for gas, kmol in answer.items())
    return f"{answers.count(None)} failed, {wrong} wrong by over {tolerance:g} in a mole fraction"
