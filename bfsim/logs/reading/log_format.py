"""The saved mapping from a historian's tags to quantities."""

from pathlib import Path
from typing import Literal

from pydantic import Field as Key

from bfsim.base.files import read_toml, write_text
from bfsim.base.schema import CheckedModel, format_version_field
from bfsim.base.toml_writer import to_toml
from bfsim.errors import InputError
from bfsim.tables.fields import ReadOptions

FORMAT_VERSION = 1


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
    tags: dict[str, str] = Key({}, description="Tag = quantity, or ignore; several tags may share a quantity")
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


def read_options(form: LogFormat) -> ReadOptions:
    return ReadOptions(form.sheet, form.tags, form.units, form.decimal, form.encoding, form.where)


def with_options(saved: LogFormat, options: ReadOptions, dates: str | None) -> LogFormat:
    """A saved mapping, with one run's options on top."""
    keys = saved.model_dump()
    for name, more in (("tags", options.mapping), ("units", options.units), ("where", options.where)):
        keys[name] |= more
    chosen = {"dates": dates, "sheet": options.sheet, "decimal": options.decimal, "encoding": options.encoding}
    return LogFormat(**(keys | {name: value for name, value in chosen.items() if value}))
