"""From a compiler's table to an inventory."""

import re
from dataclasses import dataclass
from typing import Any

import pandas as pd

from bfsim.emissions.gwp import DEFAULT_GWP, gwp_set
from bfsim.emissions.methane import ch4_density_kg_m3
from bfsim.errors import InputError, choose, collected_notes, warn
from bfsim.inventory.carbon import emission_rows
from bfsim.inventory.checks import run_checks
from bfsim.inventory.factors import EDITIONS, factor_table
from bfsim.inventory.methods import NO_DATA_METHOD, methane_rows, with_keyed_rates
from bfsim.inventory.reported import beside, read_reported
from bfsim.inventory.table import read_inventory_table
from bfsim.inventory.totals import with_uncertainty
from bfsim.inventory.uncertainty import DEFAULT_DRAWS
from bfsim.tables.fields import ReadOptions
from bfsim.tables.table import TableLike
from bfsim.version import __version__

DEFAULT_CATEGORY = "2.C.1.b"
TABLES = ("rows", "totals", "emissions", "variance", "checks", "factors", "read_as")


@dataclass(frozen=True, eq=False)
class Inventory:
    """`rows` and `totals` hold the methane of top gas; `emissions` holds every source and gas."""

    rows: pd.DataFrame
    totals: pd.DataFrame
    emissions: pd.DataFrame
    variance: pd.DataFrame
    checks: pd.DataFrame
    factors: pd.DataFrame
    read_as: pd.DataFrame
    notes: tuple[str, ...]
    about: dict[str, Any]


def compile_inventory(
    table: TableLike,
    *,
    gwp: str = DEFAULT_GWP,
    ipcc: str = "2006",
    category: str = DEFAULT_CATEGORY,
    draws: int = DEFAULT_DRAWS,
    seed: int = 0,
    reported: TableLike | None = None,
    options: ReadOptions | None = None,
    reported_options: ReadOptions | None = None,
) -> Inventory:
    """An inventory from a file or DataFrame with a row for each plant or country and year.

    Each row takes the best method that it has data for, and names it. `ipcc` is the edition of the Tier 1
    factors. `draws=0` skips the Monte Carlo. `reported` is a table of officially reported CH₄ to set beside the
    estimate. What was assumed or skipped comes as a BfsimWarning; docs/formats.md lists the columns.

    >>> inventory = compile_inventory(pd.DataFrame({"year": [2021], "hot_metal_kt": [53600]}))
    >>> round(float(inventory.rows.ch4_t[0]))
    6123
    """
    potentials, edition = gwp_set(gwp), choose("ipcc", str(ipcc), EDITIONS)
    if not re.fullmatch(r"\d(\.\w+)+", category):
        raise InputError(f"category = '{category}' is not a category code. Give one such as {DEFAULT_CATEGORY}.")
    with collected_notes(pass_on=True) as notes:
        read = read_inventory_table(table, options, category, shares_where=reported is not None)
        frame, keys = with_keyed_rates(read.frame, read.keys), read.keys
        if reported is not None:
            # A condition on a column that only the reported table has is meant for that table.
            where = {name: options.where[name] for name in read.absent} if options else {}
            official = read_reported(reported, reported_options, category, where)
        elif reported_options not in (None, ReadOptions()):
            raise InputError("The --reported-… options say how to read --reported. Give that file, or leave them out.")
        rows, defaulted = methane_rows(frame, keys, potentials.name)
    rows, totals, variance = with_uncertainty(rows, frame, defaulted, draws, seed)
    if "reported_ch4_t" in frame:
        rows = rows.assign(reported_ch4_t=frame["reported_ch4_t"], reported_key=keys["reported_ch4_t"])
        rows = rows.assign(reported_category=frame["category"]) if "category" in frame else rows
    elif "hot_metal_kt" in frame and (empty := (rows["method"] == NO_DATA_METHOD).sum()):
        warn(f"{read.file}: {empty:,} rows have no hot_metal_kt and no notation key, so they have no estimate.")
    if reported is not None:
        totals = beside(totals, official)
        rows = rows if rows["plant"].any() else beside(rows, official)
    emissions = emission_rows(frame, keys, rows, edition, category, potentials)
    bases = sorted(rows["volume_reference_c"].dropna().unique())
    about = {
        "bfsim_version": __version__,
        "input": read.file,
        "gwp": str(potentials),
        "volume_basis": "; ".join(f"m³ at {c:g} °C and 1 atm, CH4 {ch4_density_kg_m3(c):.4f} kg/m³" for c in bases[:5]),
        "ipcc_edition": edition,
        "category": category,
        "monte_carlo": f"{draws} draws, seed {seed}",
    }
    for result in (rows, totals, emissions):
        result.attrs = about
    checks = run_checks(rows, totals, emissions, read.odd_sums)
    factors = factor_table(edition, potentials)
    return Inventory(rows, totals, emissions, variance, checks, factors, read.read_as, tuple(notes), about)
