"""The reporting workbook and PRIMAP2 interchange files."""

from pathlib import Path

import numpy as np
import pandas as pd
from ruamel.yaml import YAML

from bfsim.base.files import atomic, write_text
from bfsim.errors import InputError
from bfsim.inventory.api import DEFAULT_CATEGORY, Inventory
from bfsim.inventory.labels import area_key
from bfsim.inventory.methods import NO_DATA_METHOD
from bfsim.inventory.totals import join_keys
from bfsim.tables.writer import about, to_csv, write_table, write_workbook

SHEET_OF = {"rows": "Detail", "emissions": "All gases"}
_CRT_SHEET = "Table2(I).A-H"
_CATEGORY_NAMES = {
    "2.C.1.b": "Pig iron",
    "2.C.1.c": "Direct reduced iron",
    "2.C.1.d": "Sinter",
    "2.C.1.e": "Pellet",
    "1.A.1.c": "Manufacture of solid fuels (energy sector, for information)",
    "1.A.2.a": "Iron and steel (energy sector, for information)",
}
_GASES = ("CO2", "CH4", "N2O")


def save_inventory(inventory: Inventory, path: str | Path) -> None:
    """Write an inventory as the reporting workbook, as PRIMAP2 files, or as just its rows.

    Parameters
    ----------
    inventory
        From `compile_inventory`.
    path
        Its ending chooses: .xlsx is the workbook, and .yaml is PRIMAP2, with a .csv beside it. .csv, .json and
        .parquet hold just the rows; the first two get a .meta.json beside them. Files that exist are replaced.

    Raises
    ------
    InputError
        If the ending is unknown, or PRIMAP2 lacks a country's ISO code or a year.

    Notes
    -----
    One sheet is laid out like CRT Table 2(I).A-H, to copy from. It is not the official file, and cannot be uploaded.

    Examples
    --------
    >>> import tempfile, bfsim
    >>> inventory = bfsim.compile_inventory(pd.DataFrame({"year": [2021], "hot_metal_kt": [53600]}))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save_inventory(inventory, f"{folder}/rows.csv")
    ...     pd.read_csv(f"{folder}/rows.csv").ch4_t.round().tolist()
    [6123.0]
    """
    path = Path(path)
    if path.suffix.lower() == ".xlsx":
        _write_workbook(inventory, path)
    elif path.suffix.lower() == ".yaml":
        _write_primap2(inventory, path)
    else:
        write_table(inventory.rows, path)


def national_emissions(inventory: Inventory) -> pd.DataFrame:
    """By country, year, category and gas. A notation key stands only where there is no number."""
    emissions = inventory.emissions
    grouped = emissions.groupby([area_key(emissions), "year", "category", "gas"], dropna=False)
    number = grouped.ngroup().to_numpy()
    by_number = emissions.groupby(number)
    table = by_number[["country", "iso3", "year", "category", "gas", "source"]].first()
    table[["activity_kt", "emission_t"]] = by_number[["activity_kt", "emission_t"]].sum(min_count=1)
    table["methods"] = (
        (emissions["method"] + "; ").groupby(number).unique().map("".join).astype(str).str.removesuffix("; ")
    )
    table["keys"] = join_keys(emissions["notation_key"], number).reindex(table.index, fill_value="")
    return table


def _or_key(numbers: pd.Series, keys: pd.Series) -> pd.Series:
    return numbers.astype(object).where(numbers.notna(), keys)


def crt_table(inventory: Inventory) -> pd.DataFrame:
    national = national_emissions(inventory)
    line = national.groupby([area_key(national), "year", "category"], dropna=False).ngroup()
    lines = national.groupby(line)
    first = lines.first()
    activity, keys = (
        lines["activity_kt"].max(),
        join_keys(national["keys"], line).reindex(first.index, fill_value=""),
    )
    table = pd.DataFrame(
        {
            "Party": first["country"],
            "Year": first["year"],
            "GREENHOUSE GAS SOURCE\nAND SINK CATEGORIES": first["category"]
            + " "
            + first["category"].map(_CATEGORY_NAMES).fillna(""),
            "ACTIVITY DATA\nDescription": first["source"].replace(["top gas", "exported top gas"], "pig iron")
            + " production",
            "ACTIVITY DATA\n(kt)": _or_key(activity, keys),
        }
    )
    by_gas = {gas: national.set_index(line)[(national["gas"] == gas).to_numpy()].reindex(first.index) for gas in _GASES}
    # A gas with no default factor is not estimated; one whose activity is a key takes that key.
    gas_keys = {gas: part["keys"].fillna(keys.where(activity.isna(), "NE")) for gas, part in by_gas.items()}
    category = inventory.about["category"]
    moved = (first["category"] == DEFAULT_CATEGORY) & (category != DEFAULT_CATEGORY) & activity.notna()
    gas_keys |= {gas: gas_keys[gas].mask(moved, "IE") for gas in ("CH4", "N2O")}
    for gas, part in by_gas.items():
        table[f"IMPLIED EMISSION FACTORS\n{gas}\n(t/t)"] = _or_key(
            part["emission_t"] / 1e3 / activity.where(activity > 0), gas_keys[gas]
        )
    for gas, part in by_gas.items():
        table[f"EMISSIONS\n{gas}\n(kt)"] = _or_key(part["emission_t"] / 1e3, gas_keys[gas])
    for gas in _GASES:
        table[f"RECOVERY/CAPTURE\n{gas}\n(kt)"] = "NE"
    blank = inventory.rows[inventory.rows["method"] == NO_DATA_METHOD]
    incomplete = pd.MultiIndex.from_arrays([area_key(first), first["year"].fillna(0)]).isin(
        list(zip(area_key(blank), blank["year"].fillna(0), strict=True))
    )
    table["Documentation"] = (
        (national["gas"] + ": " + national["methods"] + ". ").groupby(line).sum()
        + np.where(moved, f"CH4 and N2O are under {category}. ", "")
        + ("Leaves out rows with the key " + keys + ". ").where(activity.notna() & (keys != ""), "")
        + np.where(incomplete, "Leaves out rows with no production figure.", "")
    )
    return table.sort_values(["Party", "Year"], kind="stable")


def _write_workbook(inventory: Inventory, path: Path) -> None:
    def with_keys(frame: pd.DataFrame, key: str, *names: str) -> pd.DataFrame:
        return frame.assign(**{name: _or_key(frame[name], frame[key]) for name in names if name in frame})

    amounts = ("hot_metal_kt", "ch4_loss_t", "ch4_underburn_t", "ch4_t", "co2e_t")
    notes = {f"note {number}": note for number, note in enumerate(inventory.notes, start=1)}
    sheets = {
        SHEET_OF["rows"]: with_keys(
            with_keys(inventory.rows, "notation_key", *amounts), "reported_key", "reported_ch4_t"
        ),
        _CRT_SHEET: crt_table(inventory),
        "Uncertainty": with_keys(inventory.totals, "notation_key", *amounts),
        "Variance": inventory.variance,
        SHEET_OF["emissions"]: with_keys(inventory.emissions, "notation_key", "emission_t", "co2e_t"),
        "Checks": inventory.checks,
        "Factors": inventory.factors,
        "About": about(inventory.about | notes),
    }
    titles = {
        _CRT_SHEET: [
            "Sectoral background data for industrial processes: iron and steel production",
            "Laid out like CRT Table 2(I).A-H, to copy from. It is not the official file, and cannot be uploaded.",
        ],
        "Uncertainty": [
            "Methane from top gas, by country and year",
            "ch4_min_t and ch4_max_t: Kazakov's extremes. ch4_uncertainty_pct: IPCC Approach 1 (± at 95 %). "
            "ch4_low_t and ch4_high_t: the Monte Carlo 95 % interval.",
        ],
    }
    write_workbook(sheets, path, titles)


def _write_primap2(inventory: Inventory, path: Path) -> None:
    national = national_emissions(inventory)
    if unknown := sorted(set(national["country"][national["iso3"] == ""])):
        raise InputError(f"PRIMAP2 needs an ISO code for '{unknown[0]}'. Give country names, or an iso3 column.")
    if national.empty or national["year"].isna().any():
        raise InputError("PRIMAP2 needs emissions by year. Give production and a year column.")
    area, category, scenario = "area (ISO3)", "category (CRF2013)", "scenario (PRIMAP)"
    long = pd.DataFrame(
        {
            "source": "bfsim",
            scenario: "HISTORY",
            area: national["iso3"],
            "entity": national["gas"],
            "unit": "kt " + national["gas"] + " / yr",
            category: national["category"],
        }
    )
    dimensions = list(long)
    wide = long.assign(year=national["year"].astype(str), kt=national["emission_t"] / 1e3)
    wide = wide.pivot(index=dimensions, columns="year", values="kt").reset_index()
    keyed = national[national["keys"] != ""]
    # The format holds numbers only, so the keys go in its comment.
    listed = "; ".join(f"{r.iso3} {r.year} {r.category} {r.gas}: {r.keys}" for r in keyed.itertuples())
    attrs = {"area": area, "cat": category, "scen": scenario} | (
        {"comment": f"Notation keys: {listed}"} if listed else {}
    )
    data = path.with_suffix(".csv")
    document = {
        "attrs": attrs,
        "data_file": data.name,
        "dimensions": {"*": [*dimensions, "time"]},
        "time_format": "%Y",
    }
    write_text(data, to_csv(wide))
    with atomic(path) as partial:
        # The default is block style, which PRIMAP2's strict parser needs.
        YAML().dump(document, partial)
