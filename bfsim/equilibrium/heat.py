"""The equilibrium that has a given enthalpy, as in an adiabatic flame."""

import numpy as np

from bfsim.equilibrium.limits.lacking import data_ends
from bfsim.equilibrium.solve import STATUSES, Solution, as_status, make_problem, solve
from bfsim.equilibrium.system import TEMPERATURE_RANGE_C, System
from bfsim.units import ZERO_CELSIUS_K, Array, Indices, Mask

RESOLUTION_K = 1e-3
_LADDER_C = np.array([25.0, 150.0, 500.0, 1000.0, 1700.0, 2400.0, 3000.0])
_CLOSE_MJ_KMOL = 1e-8  # of atoms; a few 1e-7 K
_MOST_ROUNDS, _MOST_RETRIES = 120, 4


def solve_for_enthalpy(
    system: System, feed: Array, enthalpy_mj: Array, pressure_bar: Array, engines: tuple[str, ...]
) -> Solution:
    """Close a bracket of certified states around each answer.

    Enthalpy jumps where a phase melts, boils or decomposes. If the bracket closes on such a jump, the answer lies on
    it, and is the mix of the two sides that has the enthalpy. A jump where a phase's data end is no such thing, and
    the point is out of range.
    """
    n_points, ladder = feed.shape[1], _ladder(system)
    # Side 0 has too little enthalpy, and side 1 too much.
    celsius, excess = np.full((2, n_points), np.nan), np.full((2, n_points), np.nan)
    amounts = np.zeros((2, len(system.species), n_points))
    potentials = np.zeros((len(system.elements), n_points))
    weights, last_side = np.ones((2, n_points)), np.full(n_points, -1)
    codes, retries = np.full(n_points, STATUSES.index("failed"), np.int8), np.zeros(n_points, int)
    trial_c, busy = np.full(n_points, ladder[len(ladder) // 2]), np.arange(n_points)
    for number in range(_MOST_ROUNDS):
        found = solve(make_problem(system, feed[:, busy], trial_c[busy], pressure_bar[busy]), engines)
        miss = found.enthalpy_mj() - enthalpy_mj[busy]
        solved = np.isfinite(miss)
        codes[busy[~solved]], retries[busy] = found.status.codes[~solved], (retries[busy] + 1) * ~solved
        at, side = busy[solved], (miss[solved] > 0).astype(int)
        celsius[side, at], excess[side, at], potentials[:, at] = trial_c[at], miss[solved], found.potentials[:, solved]
        amounts[side, :, at] = found.amounts[:, solved].T
        # The Illinois rule: an end that stays put counts for less, so that both ends move.
        weights[1 - side, at] *= np.where(last_side[at] == side, 0.5, 1.0)
        weights[side, at], last_side[at] = 1.0, side
        is_exact = np.abs(miss) <= _CLOSE_MJ_KMOL * feed[:, busy].sum(axis=0)
        for array in (celsius, excess, amounts):
            array[..., busy[is_exact]] = array[last_side[busy[is_exact]], ..., busy[is_exact]].T
        is_done = celsius[1, busy] - celsius[0, busy] <= RESOLUTION_K
        is_beyond = ~is_done & ((celsius[0, busy] >= ladder[-1]) | (celsius[1, busy] <= ladder[0]))
        codes[busy[is_done]], codes[busy[is_beyond]] = STATUSES.index("certified"), STATUSES.index("out of range")
        busy = busy[~is_done & ~is_beyond & (retries[busy] <= _MOST_RETRIES)]
        if not busy.size:
            break
        pull = excess[:, busy] * weights[:, busy]
        trial_c[busy] = _next_trial(
            celsius[:, busy], pull, trial_c[busy], retries[busy], ladder, halve=number % 3 == 2 and number > 6
        )
    with np.errstate(all="ignore"):
        share = np.nan_to_num(excess[0] / (excess[0] - excess[1]), posinf=0, neginf=0)
    codes[_is_on_a_data_end(system, celsius, amounts)] = STATUSES.index("out of range")
    certified = codes == STATUSES.index("certified")
    answer_c = np.where(certified, celsius[0] + share * (celsius[1] - celsius[0]), ladder[0])
    mixed = np.where(certified, (1 - share) * amounts[0] + share * amounts[1], np.nan)
    return Solution(make_problem(system, feed, answer_c, pressure_bar), mixed, as_status(codes), potentials)


def _is_on_a_data_end(system: System, celsius: Array, amounts: Array) -> Mask:
    """Where a closed bracket has a phase on one side, and no data for that phase on the other."""
    is_on_one = np.zeros(celsius.shape[1], dtype=bool)
    is_closed = celsius[1] - celsius[0] <= RESOLUTION_K
    for end in data_ends(system):
        inside, outside = (0, 1) if end.is_upper else (1, 0)
        is_present = amounts[inside, system.species.index(end.species)] > 0
        is_on_one |= is_closed & is_present & ~end.species.covers(celsius[outside] + ZERO_CELSIUS_K)
    return is_on_one


def _ladder(system: System) -> Array:
    """Steps over the range in which every gas has data."""
    ranges = [species.ranges_k[[0, -1]] - ZERO_CELSIUS_K for species in system.species[system.gas]]
    low, high = np.array([TEMPERATURE_RANGE_C, *ranges]).T
    return np.array(sorted({*_LADDER_C.clip(low.max(), high.min())}))


def _next_trial(celsius: Array, pull: Array, last_c: Array, retries: Indices, ladder: Array, *, halve: bool) -> Array:
    """Along the ladder until there is a bracket, then by false position, with halving to close on a jump."""
    low, high = celsius
    share = 0.5 if halve else (pull[0] / (pull[0] - pull[1])).clip(1e-9, 1 - 1e-9)
    higher = ladder[np.searchsorted(ladder, np.nan_to_num(low), "right").clip(max=len(ladder) - 1)]
    lower = ladder[(np.searchsorted(ladder, np.nan_to_num(high)) - 1).clip(min=0)]
    trial = np.select([np.isnan(high), np.isnan(low)], [higher, lower], low + share * (high - low))
    # A point that could not be solved is tried again a little way off.
    low, high = np.nan_to_num(low, nan=ladder[0]), np.nan_to_num(high, nan=ladder[-1])
    aside = last_c + 0.2 * retries * (np.where(last_c - low > high - last_c, low, high) - last_c)
    return np.asarray(np.where(retries > 0, aside, trial))
