"""Officially reported methane, to set beside the estimate."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from bfsim.errors import InputError, collected_notes, warn
from bfsim.inventory.columns import ACTIVITIES, REPORTED
from bfsim.inventory.labels import area_key
from bfsim.inventory.methods import key_column
from bfsim.inventory.table import read_inventory_table
from bfsim.tables.fields import ReadOptions
from bfsim.tables.table import TableLike


def _for_reported(message: str) -> str:
    """The reader's advice, with the flags that reach this table."""
    return re.sub(r"--(sheet|map|unit|decimal|encoding|where)\b", r"--reported-\1", message)


def read_reported(
    source: TableLike, options: ReadOptions | None, category: str, where: Mapping[str, str | Sequence[str]]
) -> pd.DataFrame:
    options = options or ReadOptions()
    try:
        with collected_notes() as notes:
            table = read_inventory_table(source, replace(options, where={**where, **options.where}), category)
    except InputError as error:
        raise InputError(_for_reported(str(error).replace(f"no {ACTIVITIES[0]} column", "no reported CH4"))) from None
    if REPORTED not in table.frame:
        raise InputError(f"{table.file}: has no reported CH4. Name its column {REPORTED}, or title it 'CH4, kt'.")
    for note in notes:
        warn(_for_reported(note))
    frame = table.frame.rename(columns={"category": "reported_category"})
    if frame.assign(area=area_key(frame)).duplicated(["area", "year"]).any():
        raise InputError(f"{table.file}: has several rows for one country and year. Give national totals.")
    return frame.assign(reported_key=key_column(table.keys, REPORTED))


def beside(frame: pd.DataFrame, official: pd.DataFrame) -> pd.DataFrame:
    texts = [name for name in ("reported_key", "reported_category") if name in official]
    values = official.set_index([area_key(official), "year"])
    found = values.reindex(pd.MultiIndex.from_arrays([area_key(frame), frame["year"]]))
    if not frame.empty and found["reported_key"].isna().all():
        warn("No country and year of the reported table is in the production table, so nothing stands beside it.")
    return frame.assign(
        **{REPORTED: found[REPORTED].to_numpy()}, **{name: found[name].fillna("").to_numpy() for name in texts}
    )
