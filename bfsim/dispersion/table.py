"""A table of sources."""

from bfsim.dispersion.inputs import Source
from bfsim.tables.fields import NAME, Field, ReadOptions, Schema
from bfsim.tables.reader import read_table
from bfsim.tables.table import TableLike


def read_sources(source: TableLike, options: ReadOptions | None = None) -> list[Source]:
    """Rows of a dispersion source's keys. An empty cell takes the key's default."""
    fields = tuple(Field(key, low=-float("inf")) for key in Source.model_fields)
    table = read_table(source, Schema((NAME, *fields), "rate_g_s, height_m, x_m, y_m", strict=True), options)
    return table.build_rows(lambda keys, _: Source(**keys), without="name")
