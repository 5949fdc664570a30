"""What a reviewer would query. A check never changes a figure."""

from collections.abc import Iterator

import pandas as pd

from bfsim.emissions.methane import DEFAULTS, PAPER_REFERENCE_C, methane_in_gas_t, split_methane
from bfsim.inventory.columns import LABELS
from bfsim.inventory.labels import area_key
from bfsim.inventory.methods import MODELLED_METHOD, NO_DATA_METHOD

# Screening thresholds, not physics.
JUMP_PCT = 30.0
CO2_RANGE_T_T = (0.3, 2.5)


def run_checks(
    rows: pd.DataFrame, totals: pd.DataFrame, emissions: pd.DataFrame, odd_sums: pd.DataFrame
) -> pd.DataFrame:
    # A plant that opens or closes makes no jump of its own, only one in its country's total.
    national = totals[area_key(totals).isin(area_key(rows)[rows["plant"] != ""])].assign(plant="", method="")
    found = [
        *_series(rows),
        *_series(national),
        *_implied_factors(rows, emissions),
        odd_sums.assign(check="total"),
        *_scope(rows, emissions),
    ]
    return pd.concat(found, ignore_index=True)[[*LABELS, "check", "message"]]


def _finding(rows: pd.DataFrame, check: str, messages: object) -> pd.DataFrame:
    return rows[list(LABELS)].assign(check=check, message=messages)


def _series(rows: pd.DataFrame) -> Iterator[pd.DataFrame]:
    dated = rows[rows["year"].notna() & rows["ch4_t"].notna()].sort_values("year", kind="stable")
    before = dated.groupby([area_key(dated), dated["plant"]])[["year", "ch4_t", "method"]].shift()
    change = 100 * (dated["ch4_t"] / before["ch4_t"] - 1)
    jumps = change.abs() > JUMP_PCT
    yield _finding(
        dated[jumps],
        "jump",
        [f"CH4 changes by {c:+.0f} % from {y}." for c, y in zip(change[jumps], before["year"][jumps], strict=True)],
    )
    switched = before["method"].notna() & (before["method"] != dated["method"])
    yield _finding(
        dated[switched],
        "method change",
        [f"The year before used method {m}." for m in before["method"][switched]],
    )
    gaps = (dated["year"] - before["year"] > 1).fillna(False)
    yield _finding(dated[gaps], "gap", [f"There is no estimate since {year}." for year in before["year"][gaps]])


def implied_range_kg_t() -> list[float]:
    """Kazakov's lowest and highest CH₄ per tonne."""
    ends = [{name: getattr(default, end) for name, default in DEFAULTS.items()} for end in ("low", "high")]
    return [
        sum(
            split_methane(
                methane_in_gas_t(1, e["top_gas_m3_t"], e["top_CH4_pct"], PAPER_REFERENCE_C),
                e["gas_loss_pct"],
                e["underburn_fraction"],
            )
        )
        for e in ends
    ]


def _implied_factors(rows: pd.DataFrame, emissions: pd.DataFrame) -> Iterator[pd.DataFrame]:
    low, high = implied_range_kg_t()
    for name, what in (("ch4_t", "CH4"), ("reported_ch4_t", "Reported CH4")):
        if name in rows:
            factor = rows[name] / rows["hot_metal_kt"].where(rows["hot_metal_kt"] > 0)
            odd = (factor < 0.999 * low) | (factor > 1.001 * high)
            yield _finding(
                rows[odd],
                "implied factor",
                [f"{what} is {f:.3g} kg/t, outside Kazakov's {low:.3f} to {high:.3f}." for f in factor[odd]],
            )
    balance = emissions[(emissions["method"] == "Tier 2") & (emissions["source"] == "pig iron")]
    factor = balance["emission_t"] / (1e3 * balance["activity_kt"])
    odd = (factor < CO2_RANGE_T_T[0]) | (factor > CO2_RANGE_T_T[1])
    yield _finding(
        balance[odd],
        "implied factor",
        [f"The carbon balance gives {f:.2f} t CO2/t. Check the rates and the exported gas." for f in factor[odd]],
    )


def _scope(rows: pd.DataFrame, emissions: pd.DataFrame) -> Iterator[pd.DataFrame]:
    if rows["hot_metal_kt"].notna().any():
        yield _finding(
            rows[rows["method"] == NO_DATA_METHOD],
            "missing",
            "There is neither production nor a notation key.",
        )
    general = []
    if (rows["method"] == MODELLED_METHOD).any():
        general.append(("upper estimate", "Modelled rows take equilibrium CH4, which a real furnace need not reach."))
    iron = emissions[(emissions["source"] == "pig iron") & emissions["emission_t"].notna()]
    if not iron.empty:
        message = (
            "The IPCC factor for BOF steel includes ironmaking. If you report it under 2.C.1.a, give "
            "iron_to_steel_pct (Tier 1) or leave this CO2 out. Do not count top gas again as a fuel."
        )
        general.append(("double counting", message))
    yield pd.DataFrame(general, columns=["check", "message"]).assign(
        country="", plant="", year=pd.array([None] * len(general), dtype="Int64")
    )
