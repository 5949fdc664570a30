"""A table of sources."""

from bfsim.dispersion.inputs import Source
from bfsim.tables.fields import NAME, Field, ReadOptions, Schema
from bfsim.tables.reader import read_table
from bfsim.tables.table import TableLike


def read_sources(source: TableLike, options: ReadOptions | None = None) -> list[Source]:
    """Read a table of dispersion sources.

    Parameters
    ----------
    source
        A table file or DataFrame, with a row for each source. Its columns are the keys of `Source`, in their units,
        and an optional `name`. An empty cell takes the key's default.
    options
        `ReadOptions`, for a table that does not explain itself.

    Returns
    -------
    list
        A `Source` for each row. The names are not kept.

    Raises
    ------
    InputError
        If a column of numbers is unknown, or a row is not a valid source.

    Examples
    --------
    >>> import pandas as pd
    >>> [stack.height_m for stack in read_sources(pd.DataFrame({"rate_g_s": [100, 20], "height_m": [50, 30]}))]
    [50.0, 30.0]
    """
    fields = tuple(Field(key, low=-float("inf")) for key in Source.model_fields)
    table = read_table(source, Schema((NAME, *fields), "rate_g_s, height_m, x_m, y_m", strict=True), options)
    return table.build_rows(lambda keys, _: Source(**keys), without="name")
