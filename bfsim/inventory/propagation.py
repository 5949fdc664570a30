"""Carry the inputs' uncertainty into methane, for rows and for their sums.

A default is one unknown number for all plants and years, so its error does not average out in a sum. A row's
own values are independent.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from bfsim.emissions.methane import DEFAULTS, methane_in_gas_t, split_methane
from bfsim.inventory import factors
from bfsim.inventory.columns import UNCERTAIN, uncertainty_column
from bfsim.inventory.methods import BALANCE_METHOD, MODELLED_METHOD, column
from bfsim.inventory.uncertainty import Bounded, Lognormal, generator, interval, lognormal_draws
from bfsim.units import Array, Indices, Value

_BLOCK_VALUES = 500_000
_PROPORTIONAL = ("hot_metal_kt", "top_gas_m3_t", "top_CH4_pct")
_MODEL = "equilibrium model"


@dataclass(frozen=True, eq=False)
class Errors:
    """For rows that have emissions."""

    rows: pd.DataFrame
    own_pct: pd.DataFrame  # each input's independent half-width; zero where it is shared
    shared: dict[str, tuple[str, Bounded | Lognormal, np.ndarray]]  # label → input, distribution, rows that use it
    stated_range: pd.DataFrame  # `low` and `high` of the CH₄ content as ratios to it, where a row gives them

    @property
    def methane_t(self) -> Array:
        return np.asarray(methane_in_gas_t(*(self.rows[name] for name in (*_PROPORTIONAL, "volume_reference_c"))))


def describe_errors(rows: pd.DataFrame, frame: pd.DataFrame, defaulted: pd.DataFrame) -> Errors:
    shared: dict[str, tuple[str, Bounded | Lognormal, np.ndarray]] = {}
    for name, default in DEFAULTS.items():
        spread = (
            Bounded(*default) if default.low < default.high else Lognormal.from_span(factors.COMBUSTION_FACTOR_SPAN)
        )
        shared[f"{name} (default)"] = (name, spread, defaulted.loc[rows.index, name].to_numpy(bool))
    shared[_MODEL] = (
        "top_CH4_pct",
        Lognormal(factors.MODELLED_UNCERTAINTY_PCT),
        (rows["method"] == MODELLED_METHOD).to_numpy(),
    )
    # An estimate from the balance is taken to be no surer than the default content.
    shared["balance model"] = (
        "top_CH4_pct",
        Bounded(*DEFAULTS["top_CH4_pct"]),
        (rows["method"] == BALANCE_METHOD).to_numpy(),
    )
    own = pd.DataFrame(index=rows.index)
    for name in UNCERTAIN:
        usual = factors.ACTIVITY_UNCERTAINTY_PCT if name == "hot_metal_kt" else factors.OWN_VALUE_UNCERTAINTY_PCT
        own[name] = column(frame, uncertainty_column(name)).fillna(usual)
    for name, _, uses in shared.values():
        own.loc[uses, name] = 0.0
    ends = {end: column(frame, f"top_CH4_{end}_pct")[rows.index] / rows["top_CH4_pct"] for end in ("low", "high")}
    return Errors(rows, own, shared, pd.DataFrame(ends))


def paper_range(errors: Errors) -> tuple[Array, Array]:
    """Tonnes with every default at Kazakov's minimum, and at the maximum."""
    ends = []
    for end in ("low", "high"):
        ratio = {
            name: np.where(errors.shared[f"{name} (default)"][2], getattr(d, end) / d.mean, 1)
            for name, d in DEFAULTS.items()
        }
        content = errors.stated_range[end].fillna(pd.Series(ratio["top_CH4_pct"], errors.rows.index)).to_numpy()
        methane = errors.methane_t * ratio["top_gas_m3_t"] * content
        ends.append(
            sum(
                split_methane(
                    methane,
                    errors.rows["gas_loss_pct"] * ratio["gas_loss_pct"],
                    errors.rows["underburn_fraction"],
                )
            )
        )
    return np.asarray(ends[0]), np.asarray(ends[1])


def squared_errors(errors: Errors, groups: Indices) -> pd.DataFrame:
    """IPCC Approach 1: each input's squared contribution, in tonnes, to each group's 95 % half-width."""
    rows, methane = errors.rows, errors.methane_t
    lost, unburnt = split_methane(methane, rows["gas_loss_pct"].to_numpy(), rows["underburn_fraction"].to_numpy())
    # Tonnes gained when an input rises by its own size.
    slope = dict.fromkeys(_PROPORTIONAL, lost + unburnt)
    slope |= {
        "gas_loss_pct": lost * (1 - rows["underburn_fraction"].to_numpy()),
        "underburn_fraction": unburnt,
    }
    parts = {name: np.bincount(groups, (slope[name] * errors.own_pct[name] / 100) ** 2) for name in UNCERTAIN}
    for label, (name, spread, uses) in errors.shared.items():
        parts[label] = np.bincount(groups, slope[name] * uses * spread.half_width_pct / 100) ** 2
    return pd.DataFrame(parts)


def monte_carlo(errors: Errors, groupings: list[Indices], draws: int, seed: int) -> list[Array]:
    """IPCC Approach 2: the 95 % limits (2 × groups) for each grouping.

    The rows must be sorted so that every group is a run, numbered upwards. Only one block of draws is ever held.
    """
    limits = [np.zeros((2, groups[-1] + 1)) for groups in groupings]
    carried: list[Value] = [0.0] * len(groupings)
    for at, block in _blocks(errors, draws, seed):
        for number, groups in enumerate(groupings):
            starts = np.flatnonzero(np.diff(groups[at], prepend=-1))
            stops = [*starts[1:], len(block)]
            sums = (
                block.copy()
                if len(starts) == len(block)
                else np.array([block[a:b].sum(axis=0, dtype=float) for a, b in zip(starts, stops, strict=True)])
            )
            sums[0] += carried[number]
            goes_on = at.stop < len(groups) and groups[at.stop] == groups[at.stop - 1]
            carried[number] = sums[-1] if goes_on else 0.0
            done = len(sums) - goes_on
            limits[number][:, groups[at][starts[:done]]] = interval(sums[:done])
    return limits


def _blocks(errors: Errors, draws: int, seed: int) -> Iterator[tuple[slice, Array]]:
    """Draws of tonnes (rows × draws)."""
    rng = generator(draws, seed)
    common = [(name, spread.draw(rng, draws).astype(np.float32), uses) for name, spread, uses in errors.shared.values()]
    own = {name: Lognormal(errors.own_pct[name].to_numpy()).log_variance for name in UNCERTAIN}
    # A product of independent lognormals is one lognormal.
    inputs: dict[tuple[str, ...], tuple[Array, Value]] = {
        _PROPORTIONAL: (errors.methane_t, sum(own[name] for name in _PROPORTIONAL)),
        **{(name,): (errors.rows[name].to_numpy(), own[name]) for name in ("gas_loss_pct", "underburn_fraction")},
    }
    size = max(1, _BLOCK_VALUES // draws)
    for start in range(0, len(errors.rows), size):
        at = slice(start, min(start + size, len(errors.rows)))
        drawn = []
        for names, (value, variance) in inputs.items():
            block = (
                lognormal_draws(variance[at], rng, draws)
                if variance[at].any()
                else np.ones((at.stop - start, draws), np.float32)
            )
            block *= value[at, None].astype(np.float32)
            for name, multipliers, uses in common:
                if name in names and uses[at].any():
                    np.multiply(block, multipliers, out=block, where=uses[at, None])
            drawn.append(block)
        lost, unburnt = split_methane(drawn[0], np.minimum(drawn[1], 100), np.minimum(drawn[2], 1))
        yield at, lost + unburnt
