"""The batch engine beside NASA `cea` and Cantera."""

import re
import tempfile
import time
from collections.abc import Iterator
from functools import cache

import cea
import numpy as np
import pandas as pd

import bfsim
from benchmarks.measure import Row, best_seconds, fresh_process
from benchmarks.oracle import IRON_PHASES, Cea, random_feeds
from bfsim.equilibrium import cantera_engine
from bfsim.equilibrium.chemistry import Chemistry
from bfsim.equilibrium.solve import make_problem
from bfsim.equilibrium.system import Problem
from bfsim.furnace.feed import build_feed
from bfsim.furnace.points import Points
from bfsim.units import PA_PER_BAR, ZERO_CELSIUS_K

# The paper's six gases, and the two more without which `cea` cannot run.
GASES = ("CO", "CO2", "H2", "H2O", "CH4", "N2", "O2", "Fe")
SPECIES = (*GASES[:-1], "iron_vapour", "graphite", "iron", "wustite", "magnetite", "hematite")
TEMPERATURES_C = np.arange(100.0, 1501, 10)
PRESSURES_BAR = np.arange(1.0, 6)
GAS_RATES = np.linspace(0, 150, 1401)
ROUNDS = 5


def paper_case() -> bfsim.Case:
    plain = {"air": {"N2": 79, "O2": 21}, "natural_gas": {"CH4": 100}, "coke.sulphur_pct": 0}
    return bfsim.load_case("kazakov-2012", species=SPECIES, **plain)


def _batch_us(case: bfsim.Case, threads: int) -> float:
    grid = {"natural_gas_m3_t": GAS_RATES, "pressure_bar": PRESSURES_BAR, "temperature_c": TEMPERATURES_C}
    start = time.perf_counter()
    frame = bfsim.sweep(case, engine="batch", threads=threads, **grid)  # type: ignore[arg-type]
    seconds = time.perf_counter() - start
    if (frame["status"] != "certified").any():
        raise SystemExit("The batch engine left a point uncertified.")
    return 1e6 * seconds / len(frame)


def _lines(case: bfsim.Case) -> Iterator[tuple[dict[str, float], float]]:
    """Every 200th gas rate of the same grid: the slower solvers need no more."""
    for rate in GAS_RATES[::200]:
        feed = build_feed(Points(case.replace(natural_gas_m3_t=rate))).elements_kmol
        for pressure in PRESSURES_BAR:
            yield feed, float(pressure)


def _cea_us(case: bfsim.Case) -> float:
    """The solve call alone, each from the last point; calls that fail are left out."""
    oracle, times = Cea(("C", "H", "O", "N", "Fe"), (*GASES, "C(gr)", *IRON_PHASES)), []
    for feed, pressure in _lines(case):
        solution, weights = oracle.new_solution(), oracle.weights(feed)
        for kelvin in TEMPERATURES_C[::-1] + ZERO_CELSIUS_K:
            start = time.perf_counter()
            try:
                oracle.solver.solve(solution, cea.TP, kelvin, pressure, weights)
            except RuntimeError:
                solution = oracle.new_solution()
                continue
            elapsed = time.perf_counter() - start
            if solution.converged:
                times.append(elapsed)
            else:
                solution = oracle.new_solution()
    return 1e6 * float(np.mean(times))


def _cantera_us(case: bfsim.Case, solver: str) -> float:
    """`Mixture.equilibrate` alone, each from the last point; calls that fail are left out."""
    times = []
    for feed, pressure in _lines(case):
        system = case.chemistry.system(feed)
        kmol = np.array([[feed[element]] for element in system.elements])
        last_offered = None
        for celsius in TEMPERATURES_C:
            point = make_problem(system, kmol, np.array([celsius]), np.array([pressure]))
            capacity, offered = cantera_engine.offer(point)
            if not np.array_equal(offered, last_offered):  # type: ignore[arg-type]
                start_kmol = cantera_engine.exact_start(point, capacity, offered)
                assert start_kmol is not None
                cantera_engine.run_solver(point, offered, start_kmol, "vcs", 1000)
            mixture, last_offered = cantera_engine.build_mixture(system, tuple(offered.tolist())), offered
            mixture.T, mixture.P = celsius + ZERO_CELSIUS_K, pressure * PA_PER_BAR
            with cantera_engine.silenced():
                start = time.perf_counter()
                try:
                    mixture.equilibrate("TP", solver=solver)
                except RuntimeError:
                    last_offered = None
                    continue
                times.append(time.perf_counter() - start)
    return 1e6 * float(np.mean(times))


def speed() -> Iterator[Row]:
    case = paper_case()
    _batch_us(case, 1)
    # Interleaved, so that a slow spell of the machine falls on all alike.
    rounds = [
        (_batch_us(case, 1), _cea_us(case), _cantera_us(case, "vcs"), _cantera_us(case, "gibbs")) for _ in range(ROUNDS)
    ]
    ours, nasa, vcs, gibbs = np.min(rounds, axis=0)
    yield "`bfsim.sweep`, paper's system, one core", f"{ours:.2f} µs a point"
    yield "NASA `cea`, warm solve call", f"{nasa:.1f} µs: **{nasa / ours:.0f}×** slower"
    yield "Cantera `vcs`, warm solve call", f"{vcs:.0f} µs: **{vcs / ours:.0f}×** slower"
    yield "Cantera `gibbs`, warm solve call", f"{gibbs:.0f} µs: **{gibbs / ours:.0f}×** slower"
    yield "The same sweep, two cores", f"{min(_batch_us(case, 2) for _ in range(ROUNDS)):.2f} µs a point"
    full = bfsim.load_case("kazakov-2012")
    yield (
        "Full default mechanism, all columns, one core",
        f"{min(_batch_us(full, 1) for _ in range(3)):.2f} µs a point",
    )
    feeds = random_feeds(20_000, seed=1)
    seconds = best_seconds(lambda: bfsim.equilibrate_table(feeds, engine="batch", threads=1), 2)
    yield "Unordered random feeds, full mechanism, one core", f"{1e6 * seconds / len(feeds):.0f} µs a point"
    with tempfile.TemporaryDirectory() as cache:
        call = ["-c", "import bfsim; bfsim.equilibrate({'CO': 1}, 500, engine='batch')"]
        first, later = (fresh_process(call, {"NUMBA_CACHE_DIR": cache})[0] for _ in range(2))
    yield "First batch call, with imports: compiling; cached", f"{first:.1f} s; {later:.1f} s"


def robustness() -> Iterator[Row]:
    feeds = random_feeds(100_000, seed=0)
    batch = bfsim.equilibrate_table(feeds, engine="batch")
    yield (
        "Batch engine alone, 100,000 random feeds",
        f"{(batch['status'] != 'certified').sum()} not certified",
    )
    subset, truth = feeds[:1000], batch[:1000]
    retried = bfsim.equilibrate_table(subset, engine="cantera")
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
