"""Does Gibbs minimisation reproduce Kazakov and others (2012)?"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import bfsim
from bfsim import plots
from bfsim.plots.style import COLOURS, legend_beside, new_figure

GAS_CASE, COAL_CASE = "kazakov-2012", "kazakov-2012-pci"
TEMPERATURES_C = np.arange(100, 1501, 10)
RUSSIA_2010_KT = 47812.7
# (gas, oxygen) in m³/t → the paper's peak. It gives only "under 0.1" for no gas, and nothing at 100/100.
PEAKS = {(0, 0): np.nan, (40, 40): 0.2, (100, 100): np.nan, (125, 115): 1.3, (150, 150): 1.58}
COAL_PEAKS = {"G": 0.20, "T": 0.12, "AS": 0.05, "blend": 0.11}
TABLE_3 = {
    "C + 2 H2 = CH4": (10.04, 3.88, 1.19, -0.33, -1.32, -2.01),
    "CO + 3 H2 = CH4 + H2O": (28.16, 11.32, 4.23, 0.30, -2.20, -3.92),
    "C + 2 CO + 2 H2O = CH4 + 2 CO2": (21.39, 8.62, 3.35, 0.50, -1.27, -2.47),
    "CO2 + 4 H2 = CH4 + 2 H2O": (22.49, 8.95, 3.15, -0.12, -2.22, -3.70),
    "2 CO + 2 H2 = CH4 + CO2": (33.83, 13.69, 5.31, 0.72, -2.17, -4.15),
    "CH4 + CO = 2 C + H2O + H2": (10.29, 2.41, -0.34, -1.50, -2.03, -2.27),
    "CH4 + 2 CO = 3 C + 2 H2O": (26.19, 11.00, 4.89, 1.60, -0.44, -1.82),
    "CH4 + 2 CO = 2 C + CO2 + 2 H2": (13.74, 5.93, 2.93, 1.39, 0.47, -0.14),
    "CH4 + CO2 = 2 C + 2 H2O": (2.40, 1.19, 0.77, 0.55, 0.42, 0.32),
    "CH4 + 2 O2 = CO2 + 2 H2O": (153.21, 88.38, 62.12, 47.90, 38.96, 32.83),
    "2 CH4 + O2 = 2 CO + 4 H2": (31.53, 26.03, 24.17, 23.29, 22.77, 22.42),
}
# Minimum, mean and maximum: (kg/t, t CH4, t CO2e) for losses in Table 4 and for under-burn in Table 5.
TABLES_4_AND_5 = {
    "loss": [(0.008, 399.4, 8386.5), (0.086, 4111.8, 86347.0), (0.467, 22324.0, 468803.3)],
    "underburn": [(0.008, 397.4, 8344.5), (0.028, 1350.0, 28350.6), (0.091, 4353.2, 91416.6)],
}
LEVELS = ("minimum", "mean", "maximum")
OPEN_ASSUMPTIONS: dict[str, dict[str, Any]] = {
    "As shipped": {},
    "A m³ is at 0 °C, not 20": {"volume_reference_c": 0},
    "2.5 bar, not 1 atm": {"pressure_bar": 2.5},
    "Gangue and ash react": {"gangue": "reactive"},
    "Coke moisture reacts": {"moisture": "reactive"},
    "No coke volatiles or sulphur": {"coke.volatiles_pct": 0, "coke.sulphur_pct": 0},
    "The blast's 1490 is m³, not kg": {"blast_m3_t": 1490 + 150},
    "Solids form one mixture": {"solids": "mixed"},
    "No graphite can form": {"exclude": "graphite"},
}


def deviation_pct(computed: Any, paper: Any) -> Any:
    return np.round(100 * (computed / paper - 1), 1)


def gas_peaks() -> pd.DataFrame:
    rates = pd.DataFrame(list(PEAKS), columns=["natural_gas_m3_t", "oxygen_m3_t"])
    table = bfsim.sweep(GAS_CASE, scenarios=rates, peak=True, columns="CH4_pct").drop(columns="status")
    paper = np.array(list(PEAKS.values()))
    return table.assign(paper_CH4_pct=paper, deviation_pct=deviation_pct(table["CH4_pct"], paper))


def coal_peaks() -> pd.DataFrame:
    table = pd.DataFrame({"coal": list(COAL_PEAKS), "paper_CH4_pct": list(COAL_PEAKS.values())})
    for solids in ("mixed", "pure"):
        peaks = bfsim.sweep(COAL_CASE, solids=solids, coal=table["coal"], peak=True)["CH4_pct"]
        table[f"{solids}_CH4_pct"], table[f"{solids}_deviation_pct"] = (
            peaks,
            deviation_pct(peaks, table["paper_CH4_pct"]),
        )
    return table


def trends(peaks: pd.DataFrame, by_pressure: pd.DataFrame) -> pd.DataFrame:
    at_100 = peaks[peaks["natural_gas_m3_t"] == 100].set_index("oxygen_m3_t")
    curves = by_pressure.pivot(index="temperature_c", columns="pressure_bar", values="CH4_pct")
    one, two = curves.iloc[:, 0], curves.iloc[:, 1]
    rows = [
        (
            "Oxygen 0 → 100 at 100 gas: peak CH4, points",
            "falls by up to 0.4",
            at_100["CH4_pct"][100] - at_100["CH4_pct"][0],
        ),
        (
            "Oxygen 0 → 100 at 100 gas: peak temperature, °C",
            "rises",
            at_100["temperature_c"][100] - at_100["temperature_c"][0],
        ),
        ("1 → 2 atm at 150/150: peak CH4, points", "about +0.3", two.max() - one.max()),
        ("1 → 2 atm at 150/150: at 500 °C, points", "about +0.3", (two - one)[500]),
    ]
    return pd.DataFrame(rows, columns=["trend", "paper", "computed"])


def table_3() -> pd.DataFrame:
    rows = []
    for equation, paper in TABLE_3.items():
        log_k = bfsim.reaction(equation, np.arange(0, 1001, 200))["log10_k"].to_numpy()
        rows.append((equation, paper[0], *log_k.round(2), np.abs(log_k - paper).max().round(3)))
    return pd.DataFrame(
        rows,
        columns=[
            "reaction",
            "paper_0_c",
            *(f"log10_k_{t}_c" for t in range(0, 1001, 200)),
            "largest_deviation",
        ],
    )


def russia(top_ch4_pct: Any) -> pd.DataFrame:
    rates = {"top_gas_m3_t": [1250, 1430, 2150], "gas_loss_pct": [0.5, 1.5, 2.5], "top_CH4_pct": top_ch4_pct}
    return bfsim.methane_emissions(RUSSIA_2010_KT, volume_reference_c=20, gwp="SAR", **rates)


def tables_4_and_5() -> pd.DataFrame:
    computed, rows = russia([0.2, 0.6, 1.3]), []
    for part, printed in TABLES_4_AND_5.items():
        for level, tonnes, (kg_t, ch4_t, co2e_t) in zip(LEVELS, computed[f"ch4_{part}_t"], printed, strict=True):
            ours = (round(tonnes / RUSSIA_2010_KT, 3), round(tonnes, 1), round(21 * tonnes, 1))
            rows.append((part, level, kg_t, ours[0], ch4_t, ours[1], co2e_t, ours[2]))
    return pd.DataFrame(
        rows,
        columns=["part", "level", "paper_kg_t", "kg_t", "paper_ch4_t", "ch4_t", "paper_co2e_t", "co2e_t"],
    )


def national() -> pd.DataFrame:
    rates = pd.DataFrame({"natural_gas_m3_t": [40, 82.5, 125], "oxygen_m3_t": [40, 77.5, 115]})
    ours, paper = (
        russia(bfsim.sweep(GAS_CASE, scenarios=rates, peak=True)["CH4_pct"]),
        russia([0.2, 0.6, 1.3]),
    )
    table = pd.concat([pd.Series(LEVELS, name="level"), rates, ours[["top_CH4_pct", "ch4_t", "co2e_t"]]], axis=1)
    return table.assign(paper_ch4_t=paper["ch4_t"], deviation_pct=deviation_pct(ours["ch4_t"], paper["ch4_t"]))


def assumptions() -> pd.DataFrame:
    cases = [bfsim.load_case(GAS_CASE, natural_gas_m3_t=150, **changes) for changes in OPEN_ASSUMPTIONS.values()]
    peaks = pd.concat([bfsim.sweep(case, peak=True) for case in cases], ignore_index=True)
    table = peaks[["temperature_c", "CH4_pct"]].assign(assumption=list(OPEN_ASSUMPTIONS))
    table.loc[len(table)] = [peaks["temperature_c"][0], peaks["CH4_dry_pct"][0], "Dry gas, not wet"]
    table["change_pct"] = deviation_pct(table["CH4_pct"], table["CH4_pct"][0])
    return table[["assumption", "temperature_c", "CH4_pct", "change_pct"]]


def figure_4(peaks: pd.DataFrame) -> Figure:
    with new_figure(size=(7.2, 4.4)) as (figure, axes):
        for colour, (gas, line) in zip(COLOURS, peaks.groupby("natural_gas_m3_t"), strict=False):
            axes.plot(line["temperature_c"], line["CH4_pct"], "o-", markersize=4, color=colour, label=f"{gas:g}")
        for oxygen, line in peaks.groupby("oxygen_m3_t"):
            axes.plot(line["temperature_c"], line["CH4_pct"], "--", color="grey", linewidth=0.9, zorder=1)
            top = line.iloc[-1]
            axes.annotate(
                f"O₂ {oxygen:g} m³/t",
                (top["temperature_c"], top["CH4_pct"]),
                (3, 6),
                textcoords="offset points",
                fontsize=8,
            )
        axes.set(
            xlabel="Temperature of the peak (°C)",
            ylabel="Peak CH₄ (mol % of wet gas)",
            title="kazakov-2012: equilibrium at the CH₄ peak",
        )
        axes.margins(0.08)
        legend_beside(axes, "Natural gas (m³/t)")
    return figure


def run() -> Iterator[tuple[Any, ...]]:
    yield (
        "gas-peaks",
        "Peak equilibrium CH4 with natural gas, mol % of wet gas. With no gas the paper says under 0.1; it "
        "puts the peak at 300–360 °C. Its 0.2 and 1.3 are read off a plot.",
        gas_peaks(),
    )
    yield (
        "coal-peaks",
        "Peak CH4 with 200 kg/t of coal. The paper's values are met only if graphite, iron and its oxides "
        "form one ideal mixture, a reading that misses its gas results.",
        coal_peaks(),
        3,
    )
    peaks = bfsim.sweep(GAS_CASE, natural_gas_m3_t=[50, 75, 100, 125, 150], oxygen_m3_t=[0, 50, 100, 150], peak=True)
    below_900 = TEMPERATURES_C[TEMPERATURES_C <= 900]
    headline = bfsim.load_case(GAS_CASE, natural_gas_m3_t=150)
    by_pressure = bfsim.sweep(headline, pressure_bar=1.01325 * np.arange(1, 6), temperature_c=below_900)
    yield (
        "trends",
        "Oxygen and pressure. The paper's +0.3 for each atmosphere holds on the hot side of the curve, not "
        "at its peak.",
        trends(peaks, by_pressure),
        3,
    )
    yield (
        "table-3",
        "Table 3, log K. Row 6 is misprinted: by Hess's law it is row 2 less twice row 1, which from the "
        "paper's own rows is 8.08 at 0 °C.",
        table_3(),
        5,
    )
    yield (
        "tables-4-and-5",
        "Tables 4 and 5: Russia in 2010, with GWP 21 (SAR) and a m³ at 20 °C. CO2e can differ by 0.2 t "
        "because the paper prints its production rounded.",
        tables_4_and_5(),
        7,
    )
    yield (
        "national",
        "The same emissions from bfsim's own peak concentrations, at the ends and the middle of the paper's "
        "range of injection (SAR).",
        national(),
    )
    yield (
        "assumptions",
        "What the paper leaves open, and how far each other reading moves the peak at 150 m³/t of gas and of oxygen.",
        assumptions(),
    )
    yield (
        "figure-2",
        "All species at 100/100",
        plots.plot_species(bfsim.sweep(GAS_CASE, temperature_c=TEMPERATURES_C)),
    )
    curves = bfsim.sweep(GAS_CASE, natural_gas_m3_t=[0, 50, 100, 150], temperature_c=TEMPERATURES_C)
    yield "figure-3", "CH4 against temperature and gas", plots.plot_sweep(curves)
    yield "figure-4", "The peak against gas and oxygen", figure_4(peaks)
    yield "pressure", "CH4 against pressure at 150/150", plots.plot_sweep(by_pressure)
    coals = bfsim.sweep(COAL_CASE, solids=["mixed", "pure"], coal=list(COAL_PEAKS), temperature_c=below_900)
    yield "coal", "CH4 for the four coals", plots.plot_sweep(coals)
