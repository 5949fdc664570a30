"""Choose what a log's quantities can determine, and fit that. What they cannot keeps the case's value."""

from collections.abc import Callable, Collection
from functools import cache

import pandas as pd

from bfsim.errors import InputError, warn
from bfsim.furnace.case import Case
from bfsim.furnace.case.keys import OFFSETS, bounds_of
from bfsim.logs.calibrating.fitting import Problem, Unknown, fit

_EFFICIENCY, _LOSS, _SPLIT, _SHIFT = "shaft_efficiency", "heat_loss_mj_t", "lower_heat_loss_pct", "shift_temperature_c"
_CO, _CO2, _H2, _TOP, _RAFT = OFFSETS.values()
# Assumed, and wide: they decide only what the data leave open.
_SPREADS = {
    _EFFICIENCY: 0.5,
    _LOSS: 3000,
    _SPLIT: 100,
    _SHIFT: 500,
    "methane_approach": 2,
    _CO: 1,
    _CO2: 1,
    _H2: 5,
    _TOP: 200,
    _RAFT: 500,
}
# The least error of a mean, so that a log with no noise does not divide by zero.
_FLOORS = {"coke_kg_t": 0.1, "top_CO_pct": 0.005, "top_CO2_pct": 0.005, "top_H2_pct": 0.001}
_FLOORS |= {"top_CH4_pct": 0.0002, "top_temperature_c": 0.2, "eta_co": 1e-4, "blast_m3_t": 0.3, "raft_c": 0.2}
_OF_THE_GAS = ("top_CO_pct", "top_CO2_pct", "eta_co")
# What each of these quantities determines, whatever else is logged.
_OWN_KEYS = {"top_H2_pct": {_SHIFT, _H2}, "top_CH4_pct": {"methane_approach"}, "raft_c": {_RAFT}}
_WIDEST_SHIFT_K = 100.0
_USUAL_OFFSET_PCT = 1.5


def determined(
    case: Case,
    logged: Collection[str],
    misses: Callable[[dict[str, float]], pd.DataFrame],
    groups: pd.Series,
    after_first_fit: Callable[[dict[str, float]], bool],
) -> pd.DataFrame:
    """The table of `fitting.fit`, for the keys that remain. `after_first_fit` says whether it changed the model."""
    logged = _to_fit_on(logged)
    problem = Problem(misses, groups, {name: _FLOORS[name] for name in logged})
    keys, gases = _candidates(logged), [OFFSETS[name] for name in ("top_CO_pct", "top_CO2_pct") if name in logged]

    @cache
    def fit_of(chosen: frozenset[str]) -> pd.DataFrame:
        ordered = (key for key in _SPREADS if key in chosen)
        found = fit(problem, {key: Unknown(getattr(case, key), *bounds_of(key), _SPREADS[key]) for key in ordered})
        return found.assign(is_real=found["value"].abs() > found["half_width"])

    def fitted(*without: str) -> pd.DataFrame:
        return fit_of(frozenset(keys - set(without)))

    def give_up(key: str, reason: str) -> None:
        keys.remove(key)
        warn(f"{key} was not fitted, and stays at {getattr(case, key):g}: {reason}.")

    found = fitted()
    if after_first_fit(found["value"].to_dict()):
        fit_of.cache_clear()
    if _SHIFT in keys and (found["at_limit"][_SHIFT] or found["half_width"][_SHIFT] > _WIDEST_SHIFT_K):
        give_up(_SHIFT, "this log cannot tell it from an offset of the H2 analyser")
    elif _SHIFT in keys and not found["is_real"][_H2] and not case.top_H2_offset_pct:
        keys.remove(_H2)
    if _CO in keys:
        # Beside the coke rate, the sum of the two offsets is well determined, and its split often is not.
        real = {key for key in gases if fitted()["is_real"][key]}
        real = real or (set(gases) if fitted(_CO2)["is_real"][_CO] else set())
        keys -= {key for key in gases if key not in real and not getattr(case, key)}
    found = fitted()
    if _LOSS in keys and found["at_limit"][_LOSS] and "blast_m3_t" in logged:
        reason = "no value in its range gives the logged blast per tonne. Check the blast's meter, and the burden"
        others = [name for name in logged if name != "blast_m3_t"]
        if not others:
            raise InputError(f"{_LOSS} cannot be fitted: {reason}. The log measures nothing else to calibrate on.")
        give_up(_LOSS, reason)
        return determined(case, others, misses, groups, after_first_fit)
    if _LOSS in keys and found["at_limit"][_LOSS] and gases and _CO not in keys and "coke_kg_t" not in logged:
        give_up(_LOSS, "no value in its range gives the logged gas, so that goes to the analysers' offsets")
        keys |= set(gases)
        found = fitted()
    if _SPLIT in keys and found["at_limit"][_SPLIT]:
        give_up(_SPLIT, "no value in its range gives the logged top temperature, so that goes to an offset")
        keys.add(_TOP)
        found = fitted()
    _say_what_is_doubtful(found, logged)
    return found


def _to_fit_on(logged: Collection[str]) -> list[str]:
    """The logged quantities, less those that only repeat the others or would mislead the fit.

    Both gases hold the utilisation. A blast meter is often off by several per cent, so it is only a last resort.
    """
    has_both_gases = {"top_CO_pct", "top_CO2_pct"} <= set(logged)
    names = [name for name in logged if name != "eta_co" or not has_both_gases]
    return [name for name in names if name != "blast_m3_t" or not _gives_the_loss(names)]


def _gives_the_loss(logged: Collection[str]) -> bool:
    """Whether the coke, or two figures of the gas, show how much carbon is burnt."""
    return "coke_kg_t" in logged or len(set(_OF_THE_GAS) & set(logged)) > 1


def _candidates(logged: Collection[str]) -> set[str]:
    """No more keys than there are quantities whose levels can fix them, but for the shift and the gases' offsets.

    The top temperature fixes neither efficiency nor loss. It moves 7 K for 100 MJ/t of loss, which is less than the
    unknown split of that loss moves it, and far less than the balance is known to miss it by.
    """
    keys = set()
    if set(_OF_THE_GAS) & set(logged):
        keys.add(_EFFICIENCY)
    if _gives_the_loss(logged) or "blast_m3_t" in logged:
        keys.add(_LOSS)
    if "top_temperature_c" in logged:
        keys.add(_SPLIT if keys == {_EFFICIENCY, _LOSS} else _TOP)
    if {"coke_kg_t", "top_CO_pct", "top_CO2_pct"} <= set(logged):
        keys |= {_CO, _CO2}
    for name, its_keys in _OWN_KEYS.items():
        if name in logged:
            keys |= its_keys
    return keys


def _say_what_is_doubtful(found: pd.DataFrame, logged: Collection[str]) -> None:
    for key in found.index[found["at_limit"]]:
        warn(f"{key} ended at the limit of its range, so the log and the case disagree. Check units and analyses.")
    for key, offset in found["value"][found.index.intersection([_CO, _CO2, _H2])].items():
        if abs(offset) > _USUAL_OFFSET_PCT:
            warn(
                f"{key} = {offset:.2g} is much for an analyser. Look for steam, a water leak or a wrong analysis, and "
                "at injectants that the log lacks: give rates such as --set natural_gas_m3_t=50 or coal_kg_t=0."
            )
    if _LOSS in found.index and "coke_kg_t" not in logged:
        source = "the blast's meter" if "blast_m3_t" in logged else "the analysers"
        warn(f"With no coke rate in the log, {_LOSS} and the coke rate hang on {source}. Log coke to confirm them.")
    if missing := [key for key in (_EFFICIENCY, _LOSS) if key not in _candidates(logged)]:
        warn(
            f"Not fitted, as the log cannot tell: {', '.join(missing)}. The efficiency takes a logged CO, CO2 or "
            "eta_co, and the loss takes coke, both gases, or both blast and production. Any error of one "
            "that is not fitted passes into those that are."
        )
