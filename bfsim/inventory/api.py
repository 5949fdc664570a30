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
    """The results of `compile_inventory`.

    Attributes
    ----------
    rows
        The methane of top gas for each row: its inputs, `method`, `ch4_loss_t`, `ch4_underburn_t`, `ch4_t` and
        `co2e_t`. `ch4_min_t` and `ch4_max_t` take Kazakov's extremes, `ch4_uncertainty_pct` is IPCC Approach 1
        (± at 95 %), and `ch4_low_t` and `ch4_high_t` are the Monte Carlo 95 % interval.
    totals
        The same amounts by country and year, and for all countries if there are several.
    emissions
        Every source and gas: `category`, `method`, `activity_kt`, `emission_t`, `uncertainty_pct` and `co2e_t`.
    variance
        Each `input`'s `variance_share_pct` of each year's methane.
    checks
        What the quality checks found, each with its `message`.
    factors
        Each factor, with its value, unit and source.
    read_as
        How each column of the table was read, and why.
    notes
        The warnings from reading the table and choosing the methods.
    about
        The version, input, GWP set, volume basis, IPCC edition, category and Monte Carlo settings.

    Examples
    --------
    >>> compile_inventory(pd.DataFrame({"year": [2021], "hot_metal_kt": [53600]})).rows.method[0]
    '1: default factors'
    """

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
    """An inventory from a table with a row for each plant or country and year.

    Each row takes the best method that it has data for, and names it: default factors, modelled CH₄ or measured CH₄.
    The equation is that of `methane_emissions`. What was assumed or skipped comes as a BfsimWarning.

    Parameters
    ----------
    table
        A table file or DataFrame. docs/formats.md lists the columns and their units.
    gwp
        The set of warming potentials: "SAR", "TAR", "AR4", "AR5", "AR6" or "AR6-fossil" for 100 years, and "AR6-20" or
        "AR6-fossil-20" for 20. The default, AR5, is that of reports under the Paris Agreement.
    ipcc
        The edition of the Tier 1 factors: "2006" or "2019".
    category
        The reporting code for the methane of top gas. By default 2.C.1.b, pig iron.
    draws
        Monte Carlo draws, from 100 to 200 000. 0 skips the Monte Carlo.
    seed
        Of those draws, 0 or more.
    reported
        A table of officially reported CH₄, to set beside the estimate.
    options, reported_options
        `ReadOptions` for `table` and for `reported`, where they do not explain themselves.

    Returns
    -------
    Inventory
        `rows` and `totals` hold the methane of top gas; `emissions` holds every source and gas. All are in tonnes.

    Raises
    ------
    InputError
        If a table cannot be read, or a setting is invalid.

    References
    ----------
    Kazakov and others (2012), for the methane of top gas. IPCC (2006, 2019), for other sources and for Approach 1.

    Examples
    --------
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
