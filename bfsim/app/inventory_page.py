"""Upload a table, see and correct how it was read, and take away the reporting workbook."""

import os
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import streamlit as st

import bfsim
from bfsim import plots
from bfsim.app.widgets import download, messages, number_table, picture, plain
from bfsim.base.text import number_text
from bfsim.emissions.gwp import DEFAULT_GWP, GWP_SETS
from bfsim.errors import collected_notes
from bfsim.inventory.categories import DEFAULT_CATEGORY
from bfsim.inventory.columns import SCHEMA
from bfsim.inventory.factors import EDITIONS
from bfsim.tables.fields import IGNORE, YEAR_COLUMNS
from bfsim.tables.reader import outline

_AUTOMATIC = "(automatic)"
_TOTALS = ["country", "year", "hot_metal_kt", "ch4_t", "ch4_low_t", "ch4_high_t", "co2e_t", "notation_key"]
_MOST_ROWS = 2000


def show() -> None:
    upload = st.sidebar.file_uploader("Production table", type=["csv", "tsv", "txt", "xlsx", "xls", "ods", "parquet"])
    gwp = st.sidebar.selectbox("Warming potentials", GWP_SETS, GWP_SETS.index(DEFAULT_GWP))
    ipcc = st.sidebar.selectbox("IPCC factors", EDITIONS)
    category = st.sidebar.text_input("Category for the methane", DEFAULT_CATEGORY)
    st.subheader("Methane from blast-furnace gas")
    if not upload:
        st.info(
            "Upload a table of pig-iron production on the left. Country, year and an amount with its unit are enough."
        )
        return
    results = st.container()
    with tempfile.TemporaryDirectory() as folder, messages(folder + os.sep):
        path = Path(folder) / Path(upload.name).name
        path.write_bytes(upload.getvalue())
        options = _corrections(path)
        with results, messages(folder + os.sep), collected_notes():
            inventory = bfsim.compile_inventory(path, gwp=gwp, ipcc=ipcc, category=category, options=options)
            notes = tuple(note.replace(folder + os.sep, "") for note in inventory.notes)
            _results(replace(inventory, notes=notes, about=inventory.about | {"input": upload.name}))


def _corrections(path: Path) -> bfsim.ReadOptions:
    sheet = st.session_state.get(f"sheet {path.name}")
    sheets, headers, wide = outline(path, SCHEMA, sheet)
    mapping, units = {}, {}
    with st.expander("Correct how the table is read"):
        left, right = st.columns(2)
        left.selectbox("Sheet (--sheet)", [_AUTOMATIC, *filter(None, sheets)], key=f"sheet {path.name}")
        decimal = right.selectbox("Decimal mark (--decimal)", [_AUTOMATIC, "point", "comma"])
        for letter, header in (headers | ({YEAR_COLUMNS: "the values under the years"} if wide else {})).items():
            left, right = st.columns(2)
            names = (
                [field.name for field in SCHEMA.amounts.values()]
                if letter == YEAR_COLUMNS
                else [IGNORE, *(field.name for field in SCHEMA.fields)]
            )
            name = left.selectbox(
                plain(f"{header} (--map)"), [_AUTOMATIC, *names], key=f"{path.name} {letter} {header}"
            )
            if name != _AUTOMATIC:
                mapping[letter if letter == YEAR_COLUMNS else header] = name
            if (
                (field := SCHEMA.named(name))
                and field.unit
                and (
                    unit := right.text_input(
                        f"Unit of {name} in the file (--unit)",
                        key=f"unit {letter} {name}",
                        placeholder="As in its header or name",
                    )
                )
            ):
                units[name] = unit
    return bfsim.ReadOptions(
        sheet if sheet in sheets else None, mapping, units, None if decimal == _AUTOMATIC else decimal
    )


def _results(inventory: bfsim.Inventory) -> None:
    totals = inventory.totals[inventory.totals["ch4_t"].notna()]
    if not totals.empty:
        last = totals.iloc[-1]
        st.markdown(plain(" ".join(filter(None, [last["country"], number_text(last["year"])]))))
        values = {
            "CH₄ (t)": "ch4_t",
            "95 % interval, low": "ch4_low_t",
            "95 % interval, high": "ch4_high_t",
            f"CO₂e (t, {last['gwp']})": "co2e_t",
        }
        for column, (title, key) in zip(st.columns(4), values.items(), strict=True):
            column.metric(title, number_text(last[key]))
    download("Download the reporting workbook", "inventory.xlsx", partial(bfsim.save_inventory, inventory))
    tables = {
        "Totals": inventory.totals[_TOTALS],
        "Rows": inventory.rows,
        f"Checks ({len(inventory.checks)})": inventory.checks,
    }
    reading, chart, *others = st.tabs(["How it was read", "Chart", *tables])
    with reading:
        left, right = st.columns([3, 2])
        left.dataframe(inventory.read_as, hide_index=True)
        for note in (*inventory.notes, f"Basis: {inventory.about['volume_basis']}."):
            right.caption(plain(note))
    if not totals.empty:
        with chart.columns([3, 1])[0]:
            picture(plots.plot_inventory(inventory))
    for tab, table in zip(others, tables.values(), strict=True):
        with tab:
            number_table(table[:_MOST_ROWS])
            st.caption(f"The first {_MOST_ROWS:,} rows; the workbook has all." if len(table) > _MOST_ROWS else "")
