"""Equilibrium of the current case: CH₄ and all species against temperature, and a map."""

from functools import partial
from typing import Any

import numpy as np
import streamlit as st

import bfsim
from bfsim import plots
from bfsim.app.furnace_page import FIRST_CASE
from bfsim.app.widgets import download, picture, plain
from bfsim.plots.labels import label
from bfsim.tables.writer import write_table

_AXES = {
    "temperature_c": (100.0, 800.0),
    "natural_gas_m3_t": (0.0, 150.0),
    "coal_kg_t": (0.0, 200.0),
    "oxygen_m3_t": (0.0, 150.0),
    "pressure_bar": (1.0, 5.0),
}
_MAP_POINTS = 21


def show() -> None:
    case = st.session_state.get("case") or bfsim.load_case(FIRST_CASE)
    st.subheader(plain(f"{case.name} at equilibrium"))
    st.caption("Equilibrium, not a forecast of top gas. The case and its sliders are those of the Furnace page.")
    view = st.radio("View", ["CH₄", "All species", "Map"], horizontal=True, label_visibility="collapsed")
    chart, controls = st.columns([3, 2] if view == "All species" else [5, 2])
    with controls:
        axes: dict[str, Any] = _map_axes(case) if view == "Map" else {"temperature_c": np.arange(100, 1351, 10)}
        frame = bfsim.sweep(case, **axes)
        if view == "CH₄":
            peak = bfsim.sweep(case, peak=True).iloc[0]
            st.metric("Peak CH₄ (mol % of wet gas)", f"{peak['CH4_pct']:.3g}")
            st.metric("At (°C)", f"{peak['temperature_c']:.0f}")
        download("Download the table", "curves.xlsx", partial(write_table, frame))
    with chart:
        picture(
            plots.plot_map(frame)
            if view == "Map"
            else plots.plot_sweep(frame)
            if view == "CH₄"
            else plots.plot_species(frame)
        )


def _map_axes(case: bfsim.Case) -> dict[str, Any]:
    axes: dict[str, Any] = {}
    for title in ("Across", "Up"):
        key = st.selectbox(title, [key for key in _AXES if key not in axes], format_func=label)
        ends = [
            column.number_input(name, value=end, key=f"{name} {key}")
            for column, name, end in zip(st.columns(2), ("From", "To"), _AXES[key], strict=True)
        ]
        axes[key] = np.linspace(ends[0], ends[1], _MAP_POINTS)
    if "temperature_c" not in axes:
        st.caption(f"At the case's {case.temperature_c:g} °C.")
    return axes
