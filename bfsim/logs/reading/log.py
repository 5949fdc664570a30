"""A plant log as it was exported: its quantities, and the hours that each row stands for."""

import re
from pathlib import Path

import pandas as pd

from bfsim.emissions.methane import volume_ratio
from bfsim.furnace.case.injections import NAMED_INJECTANTS
from bfsim.furnace.case.schema import rivals_of
from bfsim.logs.reading.log_format import LogFormat, read_options
from bfsim.tables.dates import read_times
from bfsim.tables.fields import Field, Schema
from bfsim.tables.reader import read_table
from bfsim.tables.table import Table, TableLike
from bfsim.units import ATMOSPHERE_BAR

BLAST_FLOWS = ("blast_m3_h", "air_m3_h")  # with the oxygen, and without
DRIVERS = (*BLAST_FLOWS, "hot_metal_t_h")
TEMPERATURES = ("blast_temperature_c", "hot_metal_temperature_c", "top_temperature_c")
MEASURED = ("coke_kg_t", "top_CO_pct", "top_CO2_pct", "top_H2_pct", "top_CH4_pct", "top_temperature_c")
# Each quantity of flue CO → the stacks that it is of.
FLUE_CO = {
    f"{prefix}flue_CO_{unit}": stacks
    for prefix, stacks in (("", ("stoves", "boilers")), ("stoves_", ("stoves",)), ("boilers_", ("boilers",)))
    for unit in ("mg_m3", "ppm")
}
MATERIALS = ("sinter", "pellets", "ore", "flux", "limestone", "dolomite", "scrap", "hbi")
_GASES = ("oxygen", *(named.name for named in NAMED_INJECTANTS if named.rate_key.endswith("_m3_t")))
_INJECTED_SOLIDS = (named.name for named in NAMED_INJECTANTS if named.rate_key.endswith("_kg_t"))
_SOLIDS = (*_INJECTED_SOLIDS, "steam", "coke", "lump_coke", "nut_coke", *MATERIALS)

_FIELDS = (
    Field("time", "time", kind="raw"),
    Field("date", "date", kind="raw"),
    # Meters drift a little below zero when a flow stops.
    *(Field(f"{name}_m3_h", name, "m³/h", low=-1e3, in_parts=True) for name in ("blast", "air", *_GASES)),
    *(Field(f"{name}_t_h", name, "t/h", low=-1, in_parts=True) for name in ("hot_metal", *_SOLIDS)),
    *(Field(f"{name}_m3_t", name, "m³/t", in_parts=True) for name in _GASES),
    *(Field(f"{name}_kg_t", name, "kg/t", in_parts=True) for name in _SOLIDS),
    *(Field(name, name[:-2], "°C", in_parts=True) for name in TEMPERATURES),
    Field("hot_metal_Si_pct", "silicon", "%", high=100, unit_optional=True),
    Field("blast_oxygen_pct", "blast_oxygen", "%", high=100),
    Field("blast_moisture_g_m3", "blast_moisture", "g/m³"),
    Field("pressure_bar", "", "bar"),
    Field("pressure_gauge_bar", "", "bar", low=-0.1, is_gauge=True),
    *(Field(f"top_{gas}_pct", f"top_{gas}", "%", high=80, unit_optional=True) for gas in ("CO", "CO2", "H2", "CH4")),
    # Like a meter, an analyser drifts a little below zero.
    *(Field(name, low=-50, high=1e6) for name in FLUE_CO),
)


def _named_material(header: str) -> Field | None:
    found = re.fullmatch(r"burden\.[^.]+\.rate_(kg_t|t_h)", header)
    return Field(header, "", "kg/t" if found[1] == "kg_t" else "t/h", in_parts=True) if found else None


SCHEMA = Schema(_FIELDS, "time, blast_m3_h, coal_t_h, blast_temperature_c", _named_material, gaps=True)


def per_tonne(name: str) -> tuple[str, float] | None:
    """For an hourly flow that is not the blast or the iron: its rate's name, and the factor between their units."""
    if name in DRIVERS or not name.endswith("_h"):
        return None
    return (name.removesuffix("t_h") + "kg_t", 1e3) if name.endswith("_t_h") else (name.removesuffix("h") + "t", 1.0)


def quantity_of(column: str) -> str:
    """What a column of `read_log` is, or is a part of."""
    return re.sub(r"^(lump|nut)_coke", "coke", column.rstrip("+"))


def read_log(
    source: TableLike, log_format: LogFormat | str | Path | None, volume_reference_c: float = 0.0
) -> pd.DataFrame:
    """Rows in time order, with absolute pressure, and the `hours` that each stands for. Parts are not yet added."""
    form = LogFormat.load(log_format) if isinstance(log_format, str | Path) else log_format or LogFormat()
    table = read_table(source, SCHEMA, read_options(form))
    times = read_times(table, form.dates)
    log = table.frame.drop(columns=["date", "time"], errors="ignore")
    _check_quantities(table, list(log))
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
    log["hours"] = _hours(log["time"])
    log.attrs = {"source": table.source, "vouched": [name for name in table.vouched if table.vouched[name].any()]}
    return log


def logged_keys(source: TableLike, log_format: LogFormat) -> set[str]:
    """The keys of a case that this log overrules."""
    names = {(per_tonne(name) or [name])[0] for name in map(quantity_of, read_log(source, log_format))}
    return {key for name in names for key in (name, *rivals_of(name))}


def _check_quantities(table: Table, columns: list[str]) -> None:
    names = sorted({quantity_of(column) for column in columns})
    same = {"pressure_gauge_bar": "pressure_bar", "air_m3_h": "blast_m3_h"}
    rates = {name: (per_tonne(name) or [same.get(name, name)])[0] for name in names}
    for name, rate in rates.items():
        for twin in (other for other in names if other > name and rates[other] in (rate, *rivals_of(rate))):
            table.findings.refuse(f"{name} and {twin} state the same thing. Map one of them to ignore.")
    if not set(rates.values()) - {*MEASURED, *FLUE_CO}:
        table.findings.refuse(
            f"no tag is known as an operating condition. Name those among {', '.join(table.unused_headers[:20])} "
            "with --map TAG=QUANTITY, using quantities such as blast_m3_h and coal_t_h."
        )
    if any(map(per_tonne, names)) and not set(DRIVERS) & set(names):
        table.findings.refuse(
            "hourly flows need blast_m3_h, air_m3_h or hot_metal_t_h to become rates per tonne. Map one."
        )
    cokes = {column.partition("_")[0] for column in columns if quantity_of(column) in ("coke_kg_t", "coke_t_h")}
    if cokes == {"nut"}:
        table.findings.refuse("nut coke is logged without the rest of the coke. Map that too, or the nuts to ignore.")
    elif cokes >= {"coke", "lump"}:
        table.findings.refuse("both the coke and its lump part are logged. Map the parts, or the whole, to ignore.")
    if "top_CO_pct" in columns and 0 < table.frame["top_CO_pct"].median() < 1:
        is_open = table.columns["top_CO_pct"].scales[0].is_open
        remedy = "Say so for each gas: --unit top_CO_pct=fraction" if is_open else "Correct the unit in its header"
        table.findings.refuse(f"top_CO_pct looks like a fraction. {remedy}.")
    for name in names:
        if (count := [quantity_of(column) for column in columns].count(name)) > 1:
            table.findings.notes.append(
                f"{name} is the {'mean' if name in TEMPERATURES else 'sum'} of {count} columns."
            )


def _hours(times: pd.Series) -> pd.Series:
    """A row stands for the time until the next, but not for a gap in the log."""
    hours = -times.diff(-1) / pd.Timedelta(hours=1)
    # The usual interval on either side, since a historian may change it.
    steps = hours.where(hours > 0)
    before, after = (side.rolling(5, min_periods=3).median() for side in (steps, steps[::-1]))
    step = pd.concat([before, after], axis=1).max(axis=1).fillna(steps.median())
    return hours.where(hours <= 1.5 * step, step)
