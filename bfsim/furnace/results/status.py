"""Results in words: whether a point can run, and which limits it passes."""

from collections.abc import Mapping, Sequence

from bfsim.furnace.results.lazy import Column, Labels, Results
from bfsim.furnace.solver.faults import FAULTS, nitrogen_is_trapped
from bfsim.furnace.upstream.gas_use import heats_gas
from bfsim.units import Value

# Flag → the case's key for that limit, and the result that it limits.
LIMITS = {
    "cold flame": ("min_raft_c", "raft_c"),
    "hot flame": ("max_raft_c", "raft_c"),
    "cold top": ("min_top_temperature_c", "top_temperature_c"),
    "hot top": ("max_top_temperature_c", "top_temperature_c"),
}
LACKS_HEAT, SHORT_OF_GAS, NITROGEN_TRAPPED = "top lacks heat", "too little gas left for heating", "nitrogen is trapped"
_STATUSES = ("ok", *(f"impossible: {fault.cause}" for fault in FAULTS))


def combinations(names: Sequence[str]) -> list[str]:
    """Every choice among the names, with commas. A choice stands at the index whose bits say which it has."""
    codes = range(2 ** len(names))
    return [", ".join(name for bit, name in enumerate(names) if code >> bit & 1) for code in codes]


def code_of(conditions: Sequence[Value], results: Results) -> Value:
    """The index in `combinations` of the conditions that hold. At a point that cannot run, none does."""
    return sum(holds * 2**bit for bit, holds in enumerate(conditions)) * (results.fault_numbers == 0)


_FLAGS = tuple(combinations((*LIMITS, LACKS_HEAT, SHORT_OF_GAS, NITROGEN_TRAPPED)))


def limit_margins_k(results: Mapping[str, Value], case_keys: Mapping[str, Value]) -> list[Value]:
    """How far inside each of LIMITS the results lie; negative beyond it."""
    return [
        results[name] - case_keys[key] if key.startswith("min") else case_keys[key] - results[name]
        for key, name in LIMITS.values()
    ]


def _flags(results: Results) -> Labels:
    furnace = results.furnace
    is_fired = results.case.upstream.gas_heating == "top_gas" and heats_gas(furnace)
    conditions = [
        *(margin < 0 for margin in limit_margins_k(results, vars(results.case))),
        results["top_heat_shortfall_mj_t"] > 0,
        is_fired and results["electric_heating_mj_t"] > 0,
        furnace.points.recycles and nitrogen_is_trapped(furnace),
    ]
    return Labels(code_of(conditions, results), _FLAGS)


STATUS: dict[str, Column] = {"status": lambda results: Labels(results.fault_numbers, _STATUSES), "flags": _flags}
