"""Time series of an inventory."""

from typing import Any

import pandas as pd
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from bfsim.base.text import number_text
from bfsim.errors import InputError
from bfsim.inventory.api import Inventory
from bfsim.inventory.lines import ALL_COUNTRIES
from bfsim.plots.labels import formula_text
from bfsim.plots.style import COLOURS, legend_beside, line_style, literal, new_figure
from bfsim.plots.sweeps import plot_bars

_LARGEST = 7


def total_and_parts(inventory: Inventory, totals: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame, str]:
    """Among these totals: the whole, its countries or else its plants, and the column that names them."""
    is_whole = totals["country"] == ALL_COUNTRIES
    return (totals[is_whole], totals[~is_whole], "country") if is_whole.any() else (totals, inventory.rows, "plant")


def plot_inventory(inventory: Inventory) -> Figure:
    """The total with its 95 % interval and its two parts, and below it the largest countries or plants.

    Parameters
    ----------
    inventory
        From `compile_inventory`.

    Returns
    -------
    Figure
        CH₄ from top gas, in t a year, with up to seven of the largest. Without years, it is just bars of those.
        Changes of method, and totals that are interpolated or partial, are marked.

    Raises
    ------
    InputError
        If the inventory has no estimate.

    Examples
    --------
    >>> import bfsim
    >>> inventory = bfsim.compile_inventory(pd.DataFrame({"year": [2020, 2021], "hot_metal_kt": [52000, 53600]}))
    >>> plot_inventory(inventory).axes[0].get_ylabel()
    'CH₄ from top gas (t/year)'
    """
    totals = inventory.totals[inventory.totals["ch4_t"].notna()]
    if totals.empty:
        raise InputError("The plot is of the methane of top gas, and there is no estimate of that. Give hot_metal_kt.")
    total, parts, by = total_and_parts(inventory, totals)
    largest = parts.groupby(by)["ch4_t"].sum().nlargest(_LARGEST)
    if totals["year"].isna().any():
        return plot_bars(largest, "CH₄ from top gas (t)")
    with new_figure(1 + (len(largest) > 1), size=(7.4, 3.0 + 2.6 * (len(largest) > 1)), sharex=True, squeeze=False) as (
        figure,
        grid,
    ):
        top, total = grid[0, 0], total.sort_values("year")
        years = total["year"].astype(int)
        top.bar(years, total["ch4_loss_t"].fillna(0), 0.6, color=COLOURS[0], label="Gas losses")
        top.bar(
            years,
            total["ch4_underburn_t"].fillna(0),
            0.6,
            total["ch4_loss_t"].fillna(0),
            color=COLOURS[4],
            label="Under-burn",
        )
        if total["ch4_low_t"].notna().any():
            top.vlines(
                years,
                total["ch4_low_t"],
                total["ch4_high_t"],
                color="black",
                linewidth=1.2,
                label="95 % interval",
            )
        if "reported_ch4_t" in total and total["reported_ch4_t"].notna().any():
            top.plot(years, total["reported_ch4_t"], "D", color=COLOURS[1], label="Reported")
        _mark_breaks(top, total)
        top.set(ylabel="CH₄ from top gas (t/year)", title=literal(total["country"].iloc[0]))
        legend_beside(top)
        if len(largest) > 1:
            _largest(grid[1, 0], parts, by, list(largest.index))
        grid[-1, 0].xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        grid[-1, 0].set_xlabel("Year")
    return figure


def _mark_breaks(axes: Any, total: pd.DataFrame) -> None:
    for number, year in enumerate(total["year"][total["method_changed"]]):
        axes.axvline(
            year - 0.5, color=COLOURS[1], linestyle="--", linewidth=1, label=None if number else "Method changes"
        )
    for name, hatch, text in (("filled", "///", "Interpolated"), ("partial", "xx", "Partial")):
        if len(marked := total[total[name]]):
            axes.bar(marked["year"].astype(int), marked["ch4_t"], 0.6, fill=False, hatch=hatch, linewidth=0, label=text)


def _largest(axes: Any, parts: pd.DataFrame, by: str, names: list[str]) -> None:
    for number, name in enumerate(names):
        part = parts[parts[by] == name].sort_values("year")
        axes.plot(
            part["year"].astype(int),
            part["ch4_t"],
            "o",
            markersize=3.5,
            label=literal(name),
            **line_style(number),
        )
    shown = parts["ch4_t"][parts[by].isin(names) & (parts["ch4_t"] > 0)]
    axes.set(ylabel="CH₄ (t/year)", yscale="log" if shown.max() > 15 * shown.min() else "linear")
    legend_beside(axes, "Largest")


def plot_outlook(outlook: pd.DataFrame) -> Figure:
    """The range of a case's methane, narrowing as its measurements are added, and as the unknowns would be.

    Parameters
    ----------
    outlook
        From `methane_outlook`.

    Returns
    -------
    Figure
        A bar for each 95 % interval, on a logarithmic axis, with a dot at the estimate. Pale bars are yet to be had.

    Examples
    --------
    >>> import bfsim
    >>> plot_outlook(bfsim.methane_outlook("typical-pci")).axes[0].get_yticklabels()[0].get_text()
    'With no measurement'
    """
    # Once everything is known there is no interval left to draw.
    steps = outlook[outlook["is_done"] | (outlook["cumulative_high_kg_t"] > 1.001 * outlook["cumulative_low_kg_t"])]
    low, high = steps["cumulative_low_kg_t"], steps["cumulative_high_kg_t"]
    names = [formula_text(f"{'With' if step.is_done else 'If also'} {step.unknown}") for step in steps.itertuples()]
    with new_figure(size=(7.2, 1.3 + 0.42 * len(steps))) as (figure, axes):
        colours = [to_rgba(COLOURS[0], 1.0 if is_done else 0.35) for is_done in steps["is_done"]]
        bars = axes.barh(range(len(steps)), high - low, 0.5, left=low, color=colours)
        spans = [f"× {number_text(float(ratio), 2 if ratio < 100 else 3)}" if ratio > 0 else "" for ratio in high / low]
        axes.bar_label(bars, spans, padding=4, fontsize=8)
        axes.plot(steps["ch4_kg_t"], range(len(steps)), "o", color="black", markersize=4)
        axes.set_yticks(range(len(steps)), names)
        if low.min() > 0:
            axes.set(xscale="log", xlim=(low.min() / 1.5, high.max() * 2.5))
            axes.xaxis.set_major_formatter("{x:g}")
        axes.set(xlabel="CH₄ emitted (kg/t), with its 95 % interval", ylim=(len(steps) - 0.5, -0.5))
        axes.grid(False, axis="y")
    return figure
