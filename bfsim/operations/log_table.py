"""A plant log, and the saved mapping from its tags to quantities."""

from pathlib import Path
from typing import Literal

import pandas as pd
from pydantic import Field as Key

from bfsim.base.files import read_toml, write_text
from bfsim.base.schema import CheckedModel, format_version_field
from bfsim.base.toml_writer import to_toml
from bfsim.emissions.methane import volume_ratio
from bfsim.errors import InputError
from bfsim.furnace.case import INJECTANTS, rivals_of
from bfsim.tables.dates import read_times
from bfsim.tables.fields import Field, ReadOptions, Schema
from bfsim.tables.reader import read_table
from bfsim.tables.table import TableLike
from bfsim.units import ATMOSPHERE_BAR

FORMAT_VERSION = 1
# Hourly flow → the rate per tonne that it gives, and the factor between their units.
FLOWS = {
    **{f"{name}_m3_h": (f"{name}_m3_t", 1.0) for name in ("oxygen", "natural_gas", "coke_oven_gas", "hydrogen")},
    "coal_t_h": ("coal_kg_t", 1e3),
}
BLAST_FLOWS = ("blast_m3_h", "air_m3_h")  # with the oxygen, and without
CONDITIONS = (
    *INJECTANTS,
    "oxygen_m3_t",
    "blast_oxygen_pct",
    "blast_temperature_c",
    "blast_moisture_g_m3",
    "hot_metal_temperature_c",
    "pressure_bar",
)
MEASURED = ("coke_kg_t", "top_CO_pct", "top_CO2_pct", "top_H2_pct", "top_CH4_pct", "top_temperature_c")

_RATES = (*INJECTANTS, "oxygen_m3_t", "coke_kg_t")
_TEMPERATURES = ("blast_temperature_c", "hot_metal_temperature_c", "top_temperature_c")
_FIELDS = (
    Field("time", "time", kind="raw"),
    Field("date", "date", kind="raw"),
    # Meters drift a little below zero when a flow stops.
    *(Field(name, name[:-5], "m³/h", low=-1e3) for name in (*BLAST_FLOWS, *FLOWS) if name.endswith("_m3_h")),
    *(Field(f"{name}_t_h", name, "t/h", low=-1) for name in ("coal", "coke", "hot_metal")),
    *(Field(name, name[:-5], "kg/t" if name.endswith("_kg_t") else "m³/t") for name in _RATES),
    *(Field(name, name[:-2], "°C") for name in _TEMPERATURES),
    Field("blast_oxygen_pct", "blast_oxygen", "%", high=100),
    Field("blast_moisture_g_m3", "blast_moisture", "g/m³"),
    Field("pressure_bar", "", "bar"),
    Field("pressure_gauge_bar", "", "bar", low=-0.1, is_gauge=True),
    *(Field(f"top_{gas}_pct", f"top_{gas}", "%", high=80, unit_optional=True) for gas in ("CO", "CO2", "H2", "CH4")),
)
SCHEMA = Schema(_FIELDS, "time, blast_m3_h, coal_t_h, blast_temperature_c", gaps=True)


class LogFormat(CheckedModel):
    """How to read one historian's exports. `save` and `load` keep it in a TOML file.

    Parameters
    ----------
    **keys
        The fields, each of which carries its description. All are optional. `tags` and `units` matter most.

    Raises
    ------
    InputError
        If a key is unknown, or a value is not of its kind.

    Examples
    --------
    >>> form = LogFormat(dates="day-first", tags={"FI101": "blast_m3_h"}, units={"blast_m3_h": "m3/min"})
    >>> form.tags["FI101"]
    'blast_m3_h'
    """

    format_version: int = format_version_field(FORMAT_VERSION)
    dates: Literal["day-first", "month-first", "year-first"] | None = Key(None, description="Order within a date")
    sheet: str | None = Key(None, description="The worksheet to read")
    decimal: Literal["point", "comma"] | None = Key(None, description="The decimal mark")
    encoding: str | None = Key(None, description="The text encoding")
    tags: dict[str, str] = Key({}, description="Tag = quantity, or ignore")
    units: dict[str, str] = Key({}, description="Quantity = the log's unit, if not that of the quantity's name")
    where: dict[str, str | list[str]] = Key({}, description="Column = the value, or values, of the rows to read")

    @classmethod
    def load(cls, path: str | Path) -> "LogFormat":
        """Read a saved format.

        Parameters
        ----------
        path
            A TOML file, as `save` writes it.

        Returns
        -------
        LogFormat
            For the `log_format` of `replay` and `calibrate`.

        Raises
        ------
        InputError
            If the file cannot be read, or a key or value is invalid.
        """
        keys = read_toml(Path(path))
        try:
            return cls(**keys)
        except InputError as error:
            raise InputError(f"{path}: {str(error).partition(': ')[2]}") from None

    def save(self, path: str | Path) -> None:
        """Write a commented TOML file that `load` reads back.

        Parameters
        ----------
        path
            The file to write. One that exists is replaced.
        """
        write_text(Path(path), "# How bfsim reads a plant log.\n" + to_toml(self))


def with_options(saved: LogFormat, options: ReadOptions, dates: str | None) -> LogFormat:
    """A saved mapping, with one run's options on top."""
    keys = saved.model_dump()
    for name, more in (("tags", options.mapping), ("units", options.units), ("where", options.where)):
        keys[name] |= more
    chosen = {"dates": dates, "sheet": options.sheet, "decimal": options.decimal, "encoding": options.encoding}
    return LogFormat(**(keys | {name: value for name, value in chosen.items() if value}))


def read_log(
    source: TableLike, log_format: LogFormat | str | Path | None, volume_reference_c: float = 0.0
) -> pd.DataFrame:
    """Rows in time order, with absolute pressure, and the `hours` that each row stands for."""
    form = LogFormat.load(log_format) if isinstance(log_format, str | Path) else log_format or LogFormat()
    table = read_table(
        source, SCHEMA, ReadOptions(form.sheet, form.tags, form.units, form.decimal, form.encoding, form.where)
    )
    times = read_times(table, form.dates)
    log = table.frame.drop(columns=["date", "time"], errors="ignore")
    rate_of = {flow: rate for flow, (rate, _) in FLOWS.items()} | {
        "coke_t_h": "coke_kg_t",
        "pressure_gauge_bar": "pressure_bar",
        "air_m3_h": "blast_m3_h",
    }
    for name in log:
        rate = rate_of.get(name, name)
        twins = [other for other in log if other > name and rate_of.get(other, other) in (rate, *rivals_of(rate))]
        for twin in twins:
            table.findings.refuse(f"{name} and {twin} state the same thing. Map one of them to ignore.")
    if log.columns.intersection([*FLOWS, *BLAST_FLOWS, *CONDITIONS, "hot_metal_t_h", "pressure_gauge_bar"]).empty:
        tags = ", ".join(table.unused_headers[:20])
        table.findings.refuse(
            f"no tag is known as an operating condition. Name those among {tags} with --map TAG=QUANTITY, "
            "using quantities such as blast_m3_h and coal_t_h."
        )
    if (
        not log.columns.intersection([*FLOWS, "coke_t_h"]).empty
        and log.columns.intersection([*BLAST_FLOWS, "hot_metal_t_h"]).empty
    ):
        table.findings.refuse(
            "hourly flows need blast_m3_h, air_m3_h or hot_metal_t_h to become rates per tonne. Map one."
        )
    if "top_CO_pct" in log and 0 < log["top_CO_pct"].median() < 1:
        is_open = table.columns["top_CO_pct"].scales[0].is_open
        remedy = "Say so for each gas: --unit top_CO_pct=fraction" if is_open else "Correct the unit in its header"
        table.findings.refuse(f"top_CO_pct looks like a fraction. {remedy}.")
    if times.nunique() < 2 and not table.findings.problems:
        table.findings.refuse("there is only one time. A log needs at least two.")
    repeated = [f"row {table.row_numbers[row]}" for row in times.index[times.duplicated()]]
    table.findings.note_places("Repeated times are kept, but counted once in the totals", repeated)
    table.finish()
    for name in log:
        ratio = volume_ratio(table.reference_c(name), volume_reference_c).fillna(1.0)
        log[name] *= 1 / ratio if name.endswith("_g_m3") else ratio
    if "pressure_gauge_bar" in log:
        log["pressure_bar"] = log.pop("pressure_gauge_bar") + ATMOSPHERE_BAR
    log = log.clip(lower=0).assign(time=times).sort_values("time", kind="stable", ignore_index=True)
    hours = -log["time"].diff(-1) / pd.Timedelta(hours=1)
    # The usual interval on either side, since a historian may change it.
    steps = hours.where(hours > 0)
    before, after = (side.rolling(5, min_periods=3).median() for side in (steps, steps[::-1]))
    step = pd.concat([before, after], axis=1).max(axis=1).fillna(steps.median())
    # A row stands for the time until the next, but not for a gap in the log.
    return log.assign(hours=hours.where(hours <= 1.5 * step, step))
