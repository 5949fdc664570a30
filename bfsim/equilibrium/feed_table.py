"""A table of equilibrium feeds."""

import re
from collections.abc import Iterable, Mapping
from functools import partial

import pandas as pd

from bfsim.base.ranges import MAX_AXIS_VALUES
from bfsim.equilibrium.system import PRESSURE_RANGE_BAR, TEMPERATURE_RANGE_C
from bfsim.errors import InputError
from bfsim.tables.fields import NAME, Field, ReadOptions, Schema
from bfsim.tables.reader import read_table
from bfsim.tables.table import TableLike
from bfsim.thermo.formulas import SUBSCRIPTS, parse_formula
from bfsim.thermo.mechanism import load_mechanism
from bfsim.units import ATMOSPHERE_BAR, Array

_TEMPERATURE = Field("temperature_c", "temperature", "°C", "number", *TEMPERATURE_RANGE_C)
_PRESSURE = Field("pressure_bar", "pressure", "bar", "number", *PRESSURE_RANGE_BAR)


def read_feeds(source: TableLike, mechanism: str | None = None, options: ReadOptions | None = None) -> pd.DataFrame:
    """Read a table of feeds for `equilibrate_table`.

    Parameters
    ----------
    source
        A table file or DataFrame of `temperature_c` (25 to 1600) and formulas in kmol. `pressure_bar` (absolute,
        0.001 to 100) and `name` are optional.
    mechanism
        Your own Cantera YAML file; by default the shipped one. Its elements decide which headers are formulas.
    options
        `ReadOptions`, for a table that does not explain itself.

    Returns
    -------
    DataFrame
        Those columns, in °C, bar and kmol. An empty amount is zero.

    Raises
    ------
    InputError
        If a temperature or pressure is missing or out of range, a feed is empty, or a column of numbers is unknown.

    Examples
    --------
    >>> read_feeds(pd.DataFrame({"temperature_c": [400], "co": [1], "H2": [3]})).CO.tolist()
    [1.0]
    """
    elements = {element for species in load_mechanism(mechanism).species for element in species.composition}
    schema = Schema(
        (_TEMPERATURE, _PRESSURE, NAME),
        "temperature_c, pressure_bar, CO, H2",
        partial(_formula_field, elements),
        strict=True,
    )
    table = read_table(source, schema, options)
    frame = table.frame
    table.require("temperature_c", *frame.columns.intersection(["pressure_bar"]))
    if "pressure_bar" not in frame:
        table.findings.notes.append(f"There is no pressure_bar column, so {ATMOSPHERE_BAR} bar is used.")
    formulas = frame.columns.difference([item.name for item in schema.fields])
    if formulas.empty:
        table.findings.refuse("no column is a formula. Add some, such as CO and H2, in kmol.")
    elif not table.findings.problems:
        empty = [table.columns[name].place(row) for name in formulas for row in frame.index[frame[name].isna()]]
        table.findings.note_places("Empty amounts were read as zero", empty)
        for row in frame.index[frame[formulas].sum(axis=1) == 0]:
            table.problem(row, "", "the feed is empty. Give an amount, or delete the row.")
    table.finish()
    return frame.fillna(dict.fromkeys(formulas, 0.0))


def _formula_field(elements: Iterable[str], header: str) -> Field | None:
    """A formula in any letter case, as far as the mechanism's elements leave no doubt."""
    text = re.sub(r"^feed[ _]|[ _,(\[]+(kmol|кмоль)[)\]]?$", "", header.translate(SUBSCRIPTS), flags=re.IGNORECASE)
    symbols = re.compile("|".join(sorted(elements, key=len, reverse=True)), re.IGNORECASE)
    for formula in (text, symbols.sub(lambda symbol: symbol[0].capitalize(), text)):
        try:
            if set(parse_formula(formula)) <= set(elements):
                return Field(formula)
        except InputError:
            continue
    return None


def feed_grid(feed: Mapping[str, float], temperature_c: Array, pressure_bar: Array) -> pd.DataFrame:
    """One feed at every temperature and pressure."""
    if (n_points := len(temperature_c) * len(pressure_bar)) > MAX_AXIS_VALUES:
        raise InputError(f"That is {n_points:,} points. Give at most {MAX_AXIS_VALUES:,}.")
    states = pd.MultiIndex.from_product([pressure_bar, temperature_c], names=["pressure_bar", "temperature_c"])
    return states.to_frame(index=False).assign(**feed)
