"""Load or edit a case, move its main inputs, and see the result against the baseline."""

from functools import lru_cache, partial
from pathlib import Path

import streamlit as st

import bfsim
from bfsim import plots
from bfsim.app.widgets import download, number_table, picture, plain
from bfsim.base import shipped
from bfsim.base.files import decode, parse_toml
from bfsim.base.text import number_text
from bfsim.errors import collected_notes
from bfsim.furnace.case import bounds_of
from bfsim.furnace.case_file import case_from_data, case_text
from bfsim.plots.labels import label, name_and_unit
from bfsim.report.summary import value_text

FIRST_CASE = "typical-gas"
# Lowest, highest and step.
_SLIDERS = {
    "natural_gas_m3_t": (0.0, 200.0, 1.0),
    "coal_kg_t": (0.0, 280.0, 1.0),
    "hydrogen_m3_t": (0.0, 400.0, 5.0),
    "blast_oxygen_pct": (21.0, 35.0, 0.1),
    "blast_temperature_c": (800.0, 1350.0, 5.0),
    "pressure_bar": (1.0, 5.0, 0.05),
}
_HEADLINES = ("coke_kg_t", "co2e_kg_t", "top_CH4_pct", "bound_CH4_dry_pct", "raft_c", "top_temperature_c")
_SHORT_NAMES = {
    "top_CH4_pct": "CH₄ estimate (dry %)",
    "bound_CH4_dry_pct": "CH₄ peak (dry %)",
    "raft_c": "Flame (°C)",
    "top_temperature_c": "Top (°C)",
}


def show() -> None:
    base = _baseline()
    # Not at every run: one that is cut short by a change of page would undo the sliders.
    if st.session_state.get("last baseline") != base:
        st.session_state["case"] = st.session_state["last baseline"] = base
    before = _balance(base.model_dump_json())
    case = st.session_state["case"] = base.replace(**_moved(before))
    st.subheader(plain(case.name))
    after = bfsim.balance(case)
    for column, key in zip(st.columns(len(_HEADLINES)), _HEADLINES, strict=True):
        change = after[key] - before[key]
        delta = number_text(change, 1 if "CH4" in key else 3) if abs(change) > 1e-9 else None
        column.metric(
            _SHORT_NAMES.get(key, label(key)),
            value_text(after, key).partition(" ")[0] if "CH4" in key else number_text(after[key], 3),
            delta,
            delta_color="off",
        )
    st.caption(
        f"Arrows compare with the baseline. CH₄ is {value_text(after, 'top_CH4_pct')} %: the estimate goes "
        f"{100 * case.methane_approach:g} % of the way to the equilibrium peak "
        f"({after.methane_approach_is}). That peak "
        f"needs carbon to deposit; without, it is {value_text(after, 'graphite_free_CH4_dry_pct')} %. CO₂e is the "
        f"furnace's own, under AR5. A m³ is at {case.volume_reference_c:g} °C."
    )
    if after.flags:
        st.warning(f"Beyond the case's limits: {after.flags}.")
    with st.container(horizontal=True):
        download("Download the case", "case.toml", partial(bfsim.save_case, case))
        download("Download the report", "furnace.html", partial(bfsim.write_report, case))
    left, right = st.columns(2)
    with left:
        table = bfsim.compare_cases(before, after).drop(columns="difference_pct")
        table = table[~table["quantity"].str.startswith("rist_") & ((table["base"] != 0) | (table["other"] != 0))]
        number_table(table.rename(columns={"base": "baseline", "other": "now"}))
    with right:
        picture(plots.plot_rist(after))


@lru_cache(maxsize=8)
def _balance(case_json: str) -> bfsim.Balance:
    with collected_notes():
        return bfsim.balance(bfsim.Case.model_validate_json(case_json))


def _baseline() -> bfsim.Case:
    """The text of the baseline lives in the session, so that it outlasts a visit to another page."""
    state = st.session_state

    def take_shipped() -> None:
        if state["shipped"]:
            state["baseline"] = f"{state['shipped']}.toml", case_text(bfsim.load_case(state["shipped"])).encode()

    def take_upload() -> None:
        if state["upload"]:
            state["shipped"] = None
            state["baseline"] = state["upload"].name, state["upload"].getvalue()

    def take_edit() -> None:
        state["baseline"] = state["baseline"][0], state["edited"].encode()

    if "baseline" not in state:
        state["shipped"] = FIRST_CASE
        take_shipped()
    name, content = state["baseline"]
    with st.expander("Load or edit the baseline case"):
        left, right = st.columns(2)
        left.selectbox("A shipped case", shipped.names(shipped.CASES), None, key="shipped", on_change=take_shipped)
        right.file_uploader("Or your own", type="toml", key="upload", on_change=take_upload)
        state["edited"] = decode(content, name)[0]
        st.text_area("Its text (Ctrl+Enter applies a change)", key="edited", height=260, on_change=take_edit)
    return case_from_data(parse_toml(content, name), Path(name), name)


def _moved(baseline: bfsim.Balance) -> dict[str, float]:
    """Only the sliders that have left the baseline, so that the case keeps its own way of stating the rest."""
    owner, moved = hash(baseline.case.model_dump_json()), {}
    kept = st.session_state.setdefault("moved", {}).setdefault(owner, {})
    st.sidebar.subheader("What if")
    for key, (low, high, step) in _SLIDERS.items():
        start = round(float(baseline.get(key, getattr(baseline.case, key))), 2)
        name, unit = name_and_unit(key)
        st.session_state.setdefault(f"{owner}{key}", kept.get(key, start))
        reach = max(min(low, start), bounds_of(key)[0]), max(high, start)
        kept[key] = st.sidebar.slider(
            f"{name} ({'bar, absolute' if unit == 'bar' else unit})",
            *reach,
            step=step,
            key=f"{owner}{key}",
            format="%g",
        )
        if abs(kept[key] - start) > 1e-9:
            moved[key] = kept[key]
    return moved
