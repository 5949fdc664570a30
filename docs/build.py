"""Regenerate the pages and the picture that come from the code: `make docs`."""

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any, get_args

import numpy as np
import pandas as pd
from pydantic import BaseModel

import bfsim
from benchmarks import solutions as scores
from benchmarks.chemistry import COMMON, against_cea, heated_compounds, hidden_compounds
from benchmarks.oracle import cea_differences, eutectoid_c, iron_line
from bfsim import plots
from bfsim.base.text import markdown_table
from bfsim.base.toml_writer import toml_value
from bfsim.furnace.case.schema import ALTERNATIVES
from bfsim.plots.style import figure_bytes
from bfsim.report.study import run_study
from docs.reference import python_reference

HERE = Path(__file__).parent
STUDIES = {
    "methane": "Methane: Kazakov and others (2012)",
    "cadastre": "Russia's inventory",
    "furnace": "Heat and mass balance",
    "low-carbon": "Low-carbon routes",
    "hearth": "The hearth",
    "underburn": "Under-burn, and the evidence on methane",
    "fuels": "Fuels: Cristescu, Stoica and Suditu",
    "dispersion": "Emissions and dispersion: the Jiu Valley study, and SCREEN3",
    "power-lca": "Power units: Ziębik, Hoinka and Liszka (2010)",
    "gas-lca": "Hot metal",
}
# CO2/(CO + CO2) with iron and wüstite, and with wüstite and magnetite (Sundman, 1991).
IRON_LINES = {700: (0.414, 0.661), 800: (0.362, 0.732), 900: (0.324, 0.786), 1000: (0.295, 0.828)}
ISO_EXAMPLE = {"CH4": 93.3212, "C2H6": 2.5656, "C3H8": 1.5368, "N2": 1.035, "CO2": 1.5414}


def oracles() -> Iterator[str]:
    rows: list[tuple[str, float, float]] = []
    for celsius, lines in IRON_LINES.items():
        for phases, oxygen, value in zip(
            ("iron and wüstite", "wüstite and magnetite"), (0.5, 1.25), lines, strict=True
        ):
            rows.append(
                (
                    f"CO₂/(CO + CO₂) over {phases}, {celsius} °C (Sundman, 1991)",
                    value,
                    round(iron_line(oxygen, celsius), 3),
                )
            )
    gas = bfsim.fuel_properties(bfsim.Fuel.gas(ISO_EXAMPLE), volume_reference_c=15, combustion_reference_c=15).iloc[0]
    rows += [
        ("Eutectoid, °C (Sundman, 1991)", 560.0, round(eutectoid_c(), 0)),
        ("Compression factor, ISO 6976 example 1", 0.997762, gas["compression_factor"]),
        ("Gross MJ/m³, ISO 6976 example 1", 38.4106, gas["gross_mj_m3"]),
    ]
    yield markdown_table(pd.DataFrame(rows, columns=["quantity", "reference", "computed"]), 6)
    nasa, ours = cea_differences("cantera")
    yield (
        f"NASA `cea`, run live on {len(nasa)} seeded feeds of gas and graphite: the largest difference in any gas is "
        f"{np.abs(ours - nasa).filter(like='_pct').max(axis=None):.2f} points of mol %."
    )


def species_data() -> Iterator[str]:
    whole, usual = against_cea(200, 25, include="library"), against_cea(200, 25)
    miss_pct = 100 * (whole["bfsim"] / whole["cea"] - 1).abs()
    absent = usual[usual["bfsim"].isna()]
    yield (
        f"`cea` was also run with all its products on {whole['feed'].nunique()} seeded feeds of C, H, O, N, S, Cl, K "
        f"and Na, at 300 to 2200 °C. Their gases above 1 ppm give {len(whole):,} figures. With the whole library, the "
        f"largest difference is {miss_pct.max():.1f} %, in {whole['gas'][miss_pct.idxmax()]}. "
        f"By default {len(absent)} of the figures "
        f"have no column, as they matter too little to be added; the largest is {1e6 * absent['cea'].max():.0f} ppm. "
        "Isomers are summed. The two share most of their data, so this tests the solver and the copy, "
        "not NASA's figures."
    )
    trials = hidden_compounds()
    found, false = (100 * trials[trials["is_stable"] == real]["is_flagged"].mean() for real in (True, False))
    yield (
        f"To test the rough energies, each of {trials['compound'].nunique()} solid compounds of the library was "
        "hidden in turn, and known only by its enthalpy at 25 °C. "
        "It was then fed in nitrogen at 300, 600, 900 and 1200 °C. It "
        f"was named in {found:.0f} % of the {trials['is_stable'].sum()} trials in which it is stable, and in "
        f"{false:.0f} % of the others. That is with the library's exact enthalpies, and says nothing of a "
        "compound that is in none of the tables. "
        "[Heated compounds](heated-compounds.md) lists what common compounds become."
    )


def solutions() -> Iterator[str]:
    carbon = scores.saturated_carbon()
    worst_points = (carbon["bfsim"] - carbon["hallstedt"]).abs().max()
    yield (
        f"Against Hallstedt's database, solved by pycalphad: on {len(carbon)} alloys from 1200 to 1650 °C with up to "
        f"2 % Si, none of them a point of the fit, the carbon at saturation differs by at most {worst_points:.3f} "
        "points. The eutectic and the eutectoid were targets of the fit. The peritectic was not, and is too high "
        "because our ferrite is pure."
    )
    yield markdown_table(scores.invariants())
    melts_c, heat_kj_mol = scores.held_out_fusion()
    yield (
        "The slag, on measurements that were held out of its fit; a miss is ours less the measured value. The silica "
        "activities are those of Kay and Taylor (1960) and Rein and Chipman (1965). The test is not quite blind: the "
        "associates were chosen again after one look at it, and 13 further points of Rein and Chipman's then joined "
        "the fit."
    )
    yield markdown_table(scores.slag_scores().round(2), 3)
    yield (
        f"The only held-out test of the slag's enthalpy is åkermanite. It melts at {melts_c:.0f} °C with "
        f"{heat_kj_mol:.0f} kJ/mol, against 1454 °C and 124 (Proks, Eliášová and Kosa, 1977; recalled)."
    )


def heated() -> Iterator[str]:
    table = heated_compounds()
    table["text"] = table["from_c"].astype(str) + " °C: " + table["gives"]
    is_marked = table["missing_data"] != ""
    chief_gap = table["missing_data"].astype(str).str.split(", ").str[0]
    table.loc[is_marked, "text"] += " (**" + chief_gap[is_marked] + "**)"
    wide = table.pivot(index="compound", columns="gas", values="text").reindex(table["compound"].unique()).fillna("")
    yield "# Heated compounds"
    yield (
        f"`make docs` writes this page. A kmol of each of {len(COMMON)} common compounds is brought to equilibrium "
        "with 10 kmol of nitrogen, and of air, at 100 to 1200 °C in steps of 100. A cell gives the first temperature "
        "at which less than half is left, and what holds it then. Melting and boiling are no change."
    )
    yield (
        "**Bold** is the first entry of `missing_data`: that answer rests on data that bfsim lacks, and says so. Every "
        "other cell is a reaction between species that have data. Equilibrium knows no rates, so in air sulphides, "
        "chlorides, carbides and lower oxides burn from the first step, and alkalis fix nitrogen as nitrates."
    )
    yield markdown_table(wide[["N2", "air"]].set_axis(["in nitrogen", "in air"], axis=1).reset_index())
    yield f"These last in both: {', '.join(name for name in COMMON if name not in wide.index)}."


def validation() -> Iterator[str]:
    yield "# Validation"
    yield (
        "`make docs` writes this page from the studies, and `bfsim study NAME` also draws their figures. Columns named "
        "`paper_…` are as printed. No measured series of CH₄ in top gas was found, so the expected methane "
        "is not validated."
    )
    yield "## Independent references"
    yield from oracles()
    yield from species_data()
    yield "## Liquid iron, austenite and slag"
    yield from solutions()
    yield "## Real plant logs"
    # Quoted and not computed, since those logs may not be copied here.
    yield (Path(__file__).parents[1] / "benchmarks" / "real_log.md").read_text(encoding="utf-8").strip()
    for name, title in STUDIES.items():
        yield f"## {title}\n\n`bfsim study {name}`"
        for item in run_study(name):
            if isinstance(item.content, pd.DataFrame):
                yield f"{item.caption}\n\n{markdown_table(item.content, item.digits)}"


def _keys(model: type[BaseModel], heading: str, prefix: str = "") -> Iterator[str]:
    rows, nested = [], []
    for key, info in model.model_fields.items():
        inner = [
            kind
            for kind in (info.annotation, *get_args(info.annotation))
            if isinstance(kind, type) and issubclass(kind, BaseModel)
        ]
        if inner:
            path = prefix + key + ("" if inner[0] is info.annotation else ".NAME")
            nested.append((inner[0], f"`[{path}]`: {info.description}", f"{path}."))
            continue
        limits: list[Any] = [
            getattr(limit, end) for limit in info.metadata for end in ("ge", "le") if hasattr(limit, end)
        ]
        words = [word for word in get_args(info.annotation) if isinstance(word, str)]
        default = "required" if info.is_required() else "" if info.default is None else f"`{toml_value(info.default)}`"
        rows.append(
            (f"`{key}`", default, " to ".join(f"{limit:g}" for limit in limits) or ", ".join(words), info.description)
        )
    yield f"## {heading}"
    yield from filter(None, [None if model is bfsim.Case else model.__doc__ and " ".join(model.__doc__.split())])
    yield markdown_table(pd.DataFrame(rows, columns=["key", "default", "range", "meaning"]))
    for kind, title, path in nested:
        yield from _keys(kind, title, path)


def case_reference() -> Iterator[str]:
    yield "# Case reference"
    yield (
        "`make docs` writes this page from the schema. A key has the same name in TOML, Python, `--set` and `--vary`; "
        "one inside a table is dotted, as in `coke.ash_pct`. `_t` means per tonne of hot metal. `--set "
        "KEY=none` unsets a key."
    )
    yield "A file may use only one way from each line below. An override displaces the file's way."
    yield "\n".join(
        "- " + "; or ".join(" and ".join(f"`{key}`" for key in way) for way in ways) for ways in ALTERNATIVES
    )
    yield from _keys(bfsim.Case, "Top level")


def page(parts: Iterator[str]) -> str:
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    warnings.simplefilter("ignore", bfsim.BfsimWarning)
    (HERE / "validation.md").write_text(page(validation()), encoding="utf-8")
    (HERE / "heated-compounds.md").write_text(page(heated()), encoding="utf-8")
    (HERE / "case-reference.md").write_text(page(case_reference()), encoding="utf-8")
    (HERE / "python-reference.md").write_text(page(python_reference()), encoding="utf-8")
    curves = bfsim.sweep("kazakov-2012", natural_gas_m3_t=[0, 50, 100, 150], temperature_c="100:900:10")
    (HERE / "methane.png").write_bytes(figure_bytes(plots.plot_sweep(curves), "png", dpi=90))
