"""Show how each column of a file is read and why, with menus that correct it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd
import streamlit as st

from bfsim.app.uploads import Upload, on_files
from bfsim.app.widgets import kept, memory, plain, recall
from bfsim.plots.labels import label, short_unit
from bfsim.tables.fields import IGNORE, YEAR_COLUMNS, ReadOptions, Schema, as_texts
from bfsim.tables.outline import Outline, outline

AUTOMATIC = "Automatic"
_WIDTHS = (2.4, 1.5, 3.8, 3.4, 1.3)
_TITLES = ("Column", "First value", "Read as, and why", "Correct it (--map)", "Unit (--unit)")
_MOST_SHOWN = 40
_HIDDEN = {"label_visibility": "collapsed"}


def flags_of(options: ReadOptions) -> dict[str, Any]:
    """The same on the command line."""
    rows = [f"{column}={value}" for column, values in options.where.items() for value in as_texts(values)]
    given = {"sheet": options.sheet, "where": rows, "map": options.mapping, "unit": options.units}
    return given | {"decimal": options.decimal, "encoding": options.encoding}


@dataclass(frozen=True, eq=False)
class ReadingForm:
    """Each file has its own choices, which hold while the form is out of sight."""

    upload: Upload
    schema: Schema
    saved: ReadOptions = ReadOptions()  # noqa: RUF009

    @cached_property
    def options(self) -> ReadOptions:
        """The user's choices, on top of the saved ones."""
        asked, names = self._asked, {*self._outline.columns["read_as"], *self._asked.mapping.values()}
        return replace(asked, units={name: unit for name, unit in asked.units.items() if name in names})

    def show(self) -> None:
        self._whole_file()
        columns = self._rows()
        if len(columns) > _MOST_SHOWN:
            word = kept(st.text_input, f"Find among the {len(columns)} columns", self._key("find"), "").casefold()
            columns = [row for row in columns if word in f"{row['header']} {row['read_as']}".casefold()]
            st.caption(f"The first {_MOST_SHOWN} are shown." if len(columns) > _MOST_SHOWN else "")
        with st.container(gap="xxsmall"):
            for cell, title in zip(st.columns(_WIDTHS), _TITLES, strict=True):
                cell.markdown(f"**{plain(title)}**")
            with_unit: set[str] = set()
            for row in columns[:_MOST_SHOWN]:
                name, example, verdict, menu, unit = st.columns(_WIDTHS, vertical_alignment="center")
                name.markdown(plain(row["title"]))
                example.caption(plain(row["example"][:20]))
                verdict.markdown(_verdict(row))
                target = self._menu(menu, row) if row["header"] else row["read_as"]
                field = self.schema.named(target) if target else None
                if field and field.unit and field.name not in with_unit:
                    with_unit.add(field.name)
                    key, found = self._key("unit", field.name), row["unit_in_file"] or field.unit
                    first = self.saved.units.get(field.name, "")
                    kept(unit.text_input, f"Unit of {field.name}", key, first, placeholder=found, **_HIDDEN)

    def _key(self, *parts: str) -> str:
        """What is chosen of one sheet's columns says nothing of another's."""
        start = f"{self.upload.digest} {hash(repr(self.saved))}"
        sheet = "" if parts == ("sheet",) else recall(f"{start}||sheet", self.saved.sheet or AUTOMATIC)
        return "|".join([start, sheet, *parts])

    def _one(self, part: str) -> str | None:
        value = recall(self._key(part), getattr(self.saved, part))
        return None if value in (AUTOMATIC, "") else value

    def _many(self, part: str, saved: Mapping[str, Any]) -> dict[str, Any]:
        start = self._key(part, "")
        keys = [key for key in dict.fromkeys([*memory(), *map(str, st.session_state)]) if key.startswith(start)]
        chosen = {**saved, **{key.removeprefix(start): recall(key) for key in keys}}
        return {name: value for name, value in chosen.items() if value and value != AUTOMATIC}

    @cached_property
    def _asked(self) -> ReadOptions:
        saved = self.saved
        mapping, units, where = (
            self._many("map", saved.mapping),
            self._many("unit", saved.units),
            self._many("where", saved.where),
        )
        return ReadOptions(self._one("sheet"), mapping, units, self._one("decimal"), self._one("encoding"), where)

    @cached_property
    def _outline(self) -> Outline:
        return on_files(outline, self.upload, self.schema, self._asked)

    def _whole_file(self) -> None:
        saved, found = self.saved, self._outline
        with st.expander("Sheet, rows and number format", expanded=len(found.sheets) > 1):
            sheet, decimal, encoding = st.columns(3)
            sheets = list(dict.fromkeys(filter(None, [AUTOMATIC, *found.sheets, saved.sheet])))
            kept(sheet.selectbox, "Sheet (--sheet)", self._key("sheet"), saved.sheet or AUTOMATIC, sheets)
            marks = [AUTOMATIC, "point", "comma"]
            kept(decimal.selectbox, "Decimal mark (--decimal)", self._key("decimal"), saved.decimal or AUTOMATIC, marks)
            pages = list(
                dict.fromkeys(filter(None, [AUTOMATIC, "utf-8", "cp1251", "cp1252", "gb18030", saved.encoding]))
            )
            kept(encoding.selectbox, "Encoding (--encoding)", self._key("encoding"), saved.encoding or AUTOMATIC, pages)
            cells = (cell for _ in found.values for cell in st.columns(3))
            for header, values in found.values.items():
                first = as_texts(saved.where.get(header, []))
                title, offered = plain(f"Only rows whose {header} is (--where)"), list(dict.fromkeys([*values, *first]))
                kept(next(cells).multiselect, title, self._key("where", header), first, offered, placeholder="Any")

    def _rows(self) -> list[dict[str, Any]]:
        """The columns, with the years as one, and then the labels that say what a row holds."""
        table = self._outline.columns
        table = table.assign(title=table["column"] + ": " + table["header"])
        years = table[table["is_year"]]
        under_years = years[:1].assign(header=YEAR_COLUMNS, title="The values under the years")
        rows: list[dict[str, Any]] = pd.concat([table[~table["is_year"]], under_years]).to_dict("records")
        blank = {"example": "", "read_as": "", "unit_in_file": "", "why": "", "is_label": True}
        for header in table["header"][table["read_as"] == "quantity"]:
            labels = self._outline.values.get(header, [])
            rows += [blank | {"header": text, "title": f"Rows of '{text}'"} for text in labels]
        # A mapping is by header, so two columns of one name share a menu.
        return list({row["header"] or row["title"]: row for row in rows}.values())

    def _menu(self, place: Any, row: dict[str, Any]) -> str:
        """Returns what the column is read as."""
        header = row["header"]
        holds_amounts = header == YEAR_COLUMNS or row.get("is_label")
        fields = self.schema.amounts.values() if holds_amounts else self.schema.fields
        first = self.saved.mapping.get(header, AUTOMATIC)
        names = list(dict.fromkeys([AUTOMATIC, *[IGNORE] * (header != YEAR_COLUMNS), *(f.name for f in fields), first]))
        title, key = plain(f"Read {header} as"), self._key("map", header)
        chosen = kept(place.selectbox, title, key, first, names, format_func=_choice_text, **_HIDDEN)
        return str(row["read_as"] if chosen == AUTOMATIC else chosen)


def _choice_text(name: str) -> str:
    return name if name == AUTOMATIC else "Leave out" if name == IGNORE else f"{label(name)} · {name}"


def _verdict(row: dict[str, Any]) -> str:
    """What was made of a column, and why, as Markdown."""
    read = ", ".join(short_unit(label(name)) for name in row["read_as"].split(", ")) if row["read_as"] else "Not read"
    why = "as mapped" if "--map" in row["why"] else row["why"]
    return "" if row.get("is_label") else f"{plain(read)} :gray[:small[{plain(why)}]]" if why else plain(read)
