"""Timestamps as historians write them. The order of day and month is asked for when the file leaves it open."""

import datetime

import pandas as pd

from bfsim.tables.table import Table
from bfsim.tables.text import text_of

DATE_ORDERS = {"day-first": (2, 1, 0), "month-first": (2, 0, 1), "year-first": (0, 1, 2)}
_STAMP = (
    r"^(\d{1,4})[-./](\d{1,2})[-./](\d{1,4})(?:[ T,]+(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([AP]M)? "
    r"?(Z|[-+]\d\d:?\d\d)?)?$"
)
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")


def read_times(table: Table, order: str | None) -> pd.Series:
    """From a `time` column, a `date` column, or both. Stamps with an offset become UTC. Problems go to the table."""
    names = [name for name in ("date", "time") if name in table.frame]
    if not names:
        table.require("time")
        return pd.Series(pd.NaT, index=table.frame.index)
    cells = zip(*(table.frame[name] for name in names), strict=True)
    texts = pd.Series(
        [" ".join(_as_text(cell, len(row) > 1 and not n) for n, cell in enumerate(row)) for row in cells]
    ).str.upper()
    if texts[:50].str.match(rf"\d\d?[- ](?:{'|'.join(_MONTHS)})").any():
        for number, month in enumerate(_MONTHS, start=1):
            texts = texts.str.replace(rf"^(\d\d?)[- ]{month}[A-Z]*[- ]", rf"\1-{number}-", regex=True)
        order = "day-first"
    parts = texts.str.extract(_STAMP)
    # A year of four digits at the front settles the order, whatever was said.
    orders = ["year-first"] if (parts[0].str.len() == 4).any() else [order] if order else list(DATE_ORDERS)
    readings = {name: _stamps(parts, DATE_ORDERS[name]) for name in orders}
    most = max(reading.count() for reading in readings.values())
    readings = {name: reading for name, reading in readings.items() if reading.count() == most}
    spans = {name: reading.max() - reading.min() for name, reading in readings.items()}
    # Taking days for years stretches a log some hundredfold.
    plausible = [name for name in readings if not spans[name] > 100 * min(spans.values()) + pd.Timedelta(days=1)]
    times = readings[plausible[0]]
    if most and any(not readings[name].equals(times) for name in plausible):
        options = " or ".join(f"--dates {name}" for name in plausible)
        message = f"'{texts[0]}' and the other dates can be read in more than one order. Give {options}."
        table.problem(0, names[0], message)
    elif len(orders) > 1:
        table.findings.notes.append(f"The dates were read as {plausible[0]}, the only order that fits them all.")
    for row in times.index[times.isna()]:
        table.problem(row, names[0], f"'{texts[row]}' is not a date and time. Write it as 2021-07-01 00:10.", "date")
    return times


def _as_text(cell: object, date_only: bool) -> str:
    return str(cell.date()) if date_only and isinstance(cell, datetime.datetime) else text_of(cell)


def _stamps(parts: pd.DataFrame, order: tuple[int, int, int]) -> pd.Series:
    year, month, day = (parts[column].astype(float) for column in order)
    year = year.where(year >= 100, year + 2000 - 100 * (year >= 70))
    date = pd.to_datetime(
        {"year": year, "month": month.where(month <= 12), "day": day.where(day <= 31)}, errors="coerce"
    )
    hour, minute, second = (parts[column].astype(float).fillna(0) for column in (3, 4, 5))
    hour = hour.where(parts[6].isna(), hour % 12 + 12 * (parts[6] == "PM"))
    offset = parts[7].str.replace(":", "").replace("Z", "0").astype(float).fillna(0)
    minutes = 60 * hour + minute - (60 * (offset / 100).astype(int) + offset.abs() % 100 * (1 - 2 * (offset < 0)))
    return (date + pd.to_timedelta(60 * minutes + second, unit="s")).where((hour <= 24) & (minute < 60) & (second < 61))
