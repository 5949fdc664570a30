"""Two cases side by side, and the operating window."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bfsim.errors import InputError, choose
from bfsim.furnace.api import Balance, balance
from bfsim.furnace.case import INJECTANTS, Case
from bfsim.furnace.case_file import CaseLike, load_case
from bfsim.furnace.points import Points
from bfsim.furnace.results import balance_columns
from bfsim.units import checked_array

USUAL_RANGES = {
    **dict(zip(INJECTANTS, ((0.0, 280.0), (0.0, 220.0), (0.0, 350.0), (0.0, 500.0)), strict=True)),
    "blast_oxygen_pct": (21.0, 35.0),
}


def compare_cases(base: CaseLike | Balance, other: CaseLike | Balance) -> pd.DataFrame:
    """Each result of the balance for two cases, and the difference.

    Parameters
    ----------
    base, other
        Each a `Balance`, a `Case`, a TOML file or a shipped name.

    Returns
    -------
    DataFrame
        A row for each `quantity`, in the unit that ends its name: `base`, `other` and `difference` (other less base).
        `difference_pct` is in % of the base, and NaN where that is zero.

    Raises
    ------
    InputError
        If the cases differ in `volume_reference_c`, or either cannot run.

    Examples
    --------
    >>> table = compare_cases("typical-pci", balance("typical-pci", coal_kg_t=160)).set_index("quantity")
    >>> round(table.loc["coke_kg_t", "difference"])
    -4
    """
    first, second = (side if isinstance(side, Balance) else balance(side) for side in (base, other))
    if first.case.volume_reference_c != second.case.volume_reference_c:
        raise InputError("The two cases differ in volume_reference_c, so their m³ differ. Give both the same.")
    names = [name for name, value in first.items() if isinstance(value, float) and not name.endswith("_closure")]
    table = pd.DataFrame(
        {"quantity": names, "base": [first[name] for name in names], "other": [second[name] for name in names]}
    )
    difference = (table["other"] - table["base"]).round(10)
    return table.assign(
        difference=difference, difference_pct=100 * difference / table["base"].where(table["base"] != 0)
    )


def main_injectant(case: Case) -> str:
    return max(INJECTANTS, key=lambda key: getattr(case, key))


def operating_window(
    case: CaseLike,
    injectant: str | None = None,
    rates: ArrayLike | None = None,
    blast_oxygen_pct: ArrayLike | None = None,
) -> pd.DataFrame:
    """The balance on a grid of one injectant and blast oxygen.

    Parameters
    ----------
    case
        A `Case`, a TOML file or a shipped name. It sets the limits of flame and top.
    injectant
        "coal_kg_t", "natural_gas_m3_t", "coke_oven_gas_m3_t" or "hydrogen_m3_t". By default the case's largest.
    rates
        Its rates per tonne of hot metal, within the range of that case key. By default 41 over the usual range:
        from 0 to 280 kg of coal, 220 m³ of natural gas, 350 m³ of coke-oven gas or 500 m³ of hydrogen.
    blast_oxygen_pct
        Oxygen, in vol % of the dry blast, from 20.9 to 99. By default 41 values over the usual 21 to 35.

    Returns
    -------
    DataFrame
        A row for each point, with the results of `balance`. `within_limits` marks where flame and top are in range.
        An impossible point has its cause in `status`, and NaN for its results.

    Raises
    ------
    InputError
        If a value is out of range, or the grid has over a million points.

    Notes
    -----
    The equilibrium peak of methane is interpolated, if the fit meets the solved points within 1 %.

    Examples
    --------
    >>> window = operating_window("typical-pci", rates=[50, 150, 250], blast_oxygen_pct=[25])
    >>> window["within_limits"].tolist()
    [False, True, True]
    """
    case = load_case(case)
    injectant = choose("injectant", injectant or main_injectant(case), INJECTANTS)
    given = {injectant: rates, "blast_oxygen_pct": blast_oxygen_pct}
    axes = {
        key: np.linspace(*USUAL_RANGES[key], 41) if values is None else checked_array(key, values, 0)
        for key, values in given.items()
    }
    if np.prod([len(axis) for axis in axes.values()]) > 1e6:
        raise InputError("The window has over a million points. Use a coarser grid, or a sweep of the balance.")
    grid = {key: values.ravel() for key, values in zip(axes, np.meshgrid(*axes.values(), indexing="ij"), strict=True)}
    points = Points(at_ends(case, {key: (axis.min(), axis.max()) for key, axis in axes.items()}), grid)
    frame = pd.DataFrame(balance_columns(points, interpolate=True) | grid)
    frame["within_limits"] = (frame["status"] == "ok") & (frame["flags"] == "")
    frame.attrs = {"varied": ",".join(axes), "case": case.model_dump_json()}
    return frame


def at_ends(case: Case, ranges: Mapping[str, tuple[float, float]]) -> Case:
    """Validates both ends, and displaces the case's other ways to state these keys."""
    case.replace(**{key: high for key, (_, high) in ranges.items()})
    return case.replace(**{key: low for key, (low, _) in ranges.items()})


def window_limits(window: pd.DataFrame) -> pd.DataFrame:
    """The least and most of the injectant that stay within the limits, at each blast oxygen."""
    injectant = window.attrs["varied"].split(",")[0]
    rates = window[window["within_limits"]].groupby("blast_oxygen_pct")[injectant]
    return rates.agg(["min", "max"]).add_suffix(f"_{injectant}").reset_index()
