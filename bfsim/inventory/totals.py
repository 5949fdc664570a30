"""Sum rows by country and year, with the uncertainty of each row and each sum."""

import numpy as np
import pandas as pd

from bfsim.inventory.labels import area_key
from bfsim.inventory.propagation import Errors, describe_errors, monte_carlo, paper_range, squared_errors
from bfsim.units import Indices

ALL_COUNTRIES = "All countries"
AMOUNTS = ("hot_metal_kt", "ch4_loss_t", "ch4_underburn_t", "ch4_t", "co2e_t", "ch4_min_t", "ch4_max_t")
_SPREAD = ["ch4_uncertainty_pct", "ch4_low_t", "ch4_high_t"]


def join_keys(keys: pd.Series, groups: object) -> pd.Series:
    """All the notation keys in each group, each once."""
    used = keys[keys != ""]
    joined = used.groupby(pd.Series(groups, index=keys.index)[used.index]).agg(
        lambda part: ",".join(sorted(set(",".join(part).split(","))))
    )
    return joined.astype(str)


def with_uncertainty(
    rows: pd.DataFrame, frame: pd.DataFrame, defaulted: pd.DataFrame, draws: int, seed: int
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The rows with their uncertainty, the totals, and each input's share of the variance of each year's sum."""
    # Sorted by their labels, so that the order of the file changes nothing.
    labels = pd.DataFrame({"year": rows["year"].fillna(0), "area": area_key(rows), "plant": rows["plant"]})
    labels = labels.sort_values(list(labels), kind="stable")
    ordered = rows.loc[labels.index].assign(ch4_min_t=np.nan, ch4_max_t=np.nan)
    groupings = [
        np.arange(len(labels)),
        *(labels.groupby(by, sort=False).ngroup().to_numpy() for by in (["year", "area"], ["year"])),
    ]
    live = ordered["ch4_t"].notna().to_numpy()
    spreads = [pd.DataFrame(columns=_SPREAD, dtype=float)] * 3
    variance = pd.DataFrame(columns=["year", "input", "variance_share_pct"])
    if live.any():
        errors = describe_errors(ordered[live], frame, defaulted)
        ordered.loc[live, "ch4_min_t"], ordered.loc[live, "ch4_max_t"] = paper_range(errors)
        spreads = _spreads(errors, [groups[live] for groups in groupings], draws, seed)
        variance = _variance_shares(errors, groupings[2][live])
    by_country, by_year = (
        _sum(ordered, groups).join(spread) for groups, spread in zip(groupings[1:], spreads[1:], strict=True)
    )
    several = by_year.assign(country=ALL_COUNTRIES, iso3="")[: len(by_year) * (labels["area"].nunique() > 1)]
    totals = pd.concat([by_country.sort_values(["country", "year"]), several], ignore_index=True)
    ordered[_SPREAD] = spreads[0].reindex(groupings[0]).to_numpy()
    return ordered.sort_index(), totals, variance


def _spreads(errors: Errors, groupings: list[Indices], draws: int, seed: int) -> list[pd.DataFrame]:
    numbered = [np.unique(groups, return_inverse=True) for groups in groupings]
    codes = [code for _, code in numbered]
    limits = (
        monte_carlo(errors, codes, draws, seed) if draws else [np.full((2, len(ids)), np.nan) for ids, _ in numbered]
    )
    spreads = []
    for (ids, code), (low, high) in zip(numbered, limits, strict=True):
        total = pd.Series(np.bincount(code, errors.rows["ch4_t"]))
        half_width_pct = 100 * np.sqrt(squared_errors(errors, code).sum(axis=1)) / total
        spreads.append(pd.DataFrame(dict(zip(_SPREAD, (half_width_pct.to_numpy(), low, high), strict=True)), index=ids))
    return spreads


def _variance_shares(errors: Errors, groups: Indices) -> pd.DataFrame:
    _, first, code = np.unique(groups, return_index=True, return_inverse=True)
    squares = squared_errors(errors, code)
    shares = (100 * squares.div(squares.sum(axis=1), axis=0)).assign(year=errors.rows["year"].array[first])
    table = shares.melt("year", var_name="input", value_name="variance_share_pct")
    table = table[table["variance_share_pct"] > 0]
    return table.sort_values(["year", "variance_share_pct"], ascending=[True, False], ignore_index=True)


def _sum(rows: pd.DataFrame, groups: Indices) -> pd.DataFrame:
    grouped = rows.groupby(groups)
    table = grouped[["country", "iso3", "year"]].first().join(grouped[list(AMOUNTS)].sum(min_count=1))
    table["gwp"] = grouped["gwp"].first()
    table["notation_key"] = join_keys(rows["notation_key"], groups).reindex(table.index, fill_value="")
    table["rows_without_estimate"] = rows["ch4_t"].isna().groupby(groups).sum()
    return table
