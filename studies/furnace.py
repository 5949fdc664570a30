"""Does the heat and mass balance meet published furnaces, and the rules of thumb?"""

from collections.abc import Iterator
from typing import Any

import pandas as pd

import bfsim
from bfsim import plots
from bfsim.base.shipped import EXAMPLES
from bfsim.errors import collected_notes

QUANTITIES = (
    "coke_kg_t",
    "blast_m3_t",
    "top_gas_m3_t",
    "top_CO_pct",
    "top_CO2_pct",
    "top_H2_pct",
    "top_N2_pct",
    "slag_kg_t",
    "top_temperature_c",
)
# The HBBF and USTB workbooks. The second calculates a blast of 1039 m³/t and reports 1222.
WORKBOOKS = {
    "typical-gas": (420, 1130, 1678, 24.1, 17.5, 7.0, 51.4, 260, 328),
    "typical-pci": (384.9, 1039, 1655, 26.8, 16.4, 2.64, 53.8, 416, None),
}
# Coke in kg/t, CO utilisation, H2 in % and top in °C. Each case file names its source.
PUBLISHED = {
    "gas-141": (405.6, 18.84 / (23.7 + 18.84), 10.11, 200),
    "coal-186": (318, 0.489, None, 145),
    "coal-125": (365.6, None, None, 194),
    "coal-68": (474.2, None, None, 209),
    "typical-gas": (420, 17.5 / (24.1 + 17.5), 7.0, 328),
}
# Furnaces that no default was set from: what kind of source each has, its coke in kg/t and its top in °C.
UNSEEN = {
    "ural-140": ("measured", 424.1, 222),
    "xingtai-1": ("measured", 421, 230),
    "xingtai-3": ("measured", 370, 189),
    "jingtang-196": ("measured", 300, None),
    "ieaghg-152": ("calculated", 354.8, None),
    "zju-136": ("mean of a log", None, 187),
}
# Coke in kg/t; CO, CO2 and H2 in %; top in °C. The last is on coal, and gives only the ratio of CO2 to CO.
WITH_GAS_ANALYSIS = {
    "ural-140": (424.1, 25.78, 18.93, 11.86, 222),
    "gas-141": (405.6, 23.7, 18.84, 10.11, 200),
    "typical-gas": (420, 24.1, 17.5, 7.0, 328),
    "coal-186": (318, 0.511 * 44, 0.489 * 44, None, 145),
}
_DEFAULTED = ("shaft_efficiency", "heat_loss_mj_t", "lower_heat_loss_pct", "shift_temperature_c")
# Key and step → the usual change in flame temperature and in coke.
RULES = {
    ("blast_temperature_c", 100): (65, -9),
    ("blast_oxygen_pct", 1): (45, None),
    ("coal_kg_t", 10): (-30, -9),
    ("blast_moisture_g_m3", 10): (-50, 6),
}


def operating_points() -> pd.DataFrame:
    table = pd.DataFrame({"quantity": QUANTITIES})
    for (name, reference), short in zip(WORKBOOKS.items(), ("gas", "coal"), strict=True):
        table[f"{short}_workbook"], table[f"{short}_computed"] = (
            reference,
            table["quantity"].map(dict(bfsim.balance(name))),
        )
    return table


def with_defaults(name: str) -> bfsim.Case:
    """A published furnace, with none of the balance's parameters chosen for it."""
    defaults = {key: bfsim.Case.model_fields[key].default for key in _DEFAULTED}
    return bfsim.load_case(name if name in WORKBOOKS else EXAMPLES / "furnaces" / f"{name}.toml").replace(**defaults)


def unseen_furnaces() -> pd.DataFrame:
    rows = []
    for name, (kind, coke_kg_t, top_c) in UNSEEN.items():
        result = bfsim.balance(with_defaults(name))
        rows.append(
            {
                "furnace": name,
                "defaults": "unseen",
                "source": kind,
                "paper_coke_kg_t": coke_kg_t,
                "coke_error_pct": coke_kg_t and round(100 * (result.coke_kg_t / coke_kg_t - 1), 1),
                "paper_top_c": top_c,
                "top_error_k": top_c and round(result.top_temperature_c - top_c),
            }
        )
    return pd.DataFrame(rows)


def cold_top() -> pd.DataFrame:
    """The error of the top in K under each explanation, with the coke and the gas analysis fitted anew each time."""
    columns = {}
    for name, (coke_kg_t, co_pct, co2_pct, hydrogen_pct, top_c) in WITH_GAS_ANALYSIS.items():
        case = with_defaults(name)
        explanations = {
            "none": case,
            "no heat loss in the shaft": case.replace(lower_heat_loss_pct=100),
            "no moisture in the coke": case.replace(**{"coke.moisture_pct": 0}),
            "burden charged at 125 °C": case.replace(**{f"burden.{key}.temperature_c": 125 for key in case.burden}),
            "heat of the estimated methane": case.replace(secondary_methane="inside"),
        }
        measured: dict[str, Any] = {
            "coke_kg_t": coke_kg_t,
            "top_CO_pct": co_pct,
            "top_CO2_pct": co2_pct,
            "top_H2_pct": hydrogen_pct,
        }
        with collected_notes():
            fitted = {label: bfsim.infer_case(variant, **measured) for label, variant in explanations.items()}
        columns[name] = {label: round(bfsim.balance(fit).top_temperature_c - top_c) for label, fit in fitted.items()}
    return pd.DataFrame(columns).rename_axis("explanation").reset_index()


def published_furnaces() -> pd.DataFrame:
    rows = []
    for name, (coke_kg_t, eta_co, hydrogen_pct, top_c) in PUBLISHED.items():
        case = with_defaults(name)
        result = unfitted = bfsim.balance(case)
        if eta_co:
            oxides_pct = unfitted.top_CO_pct + unfitted.top_CO2_pct
            gas = {"top_CO_pct": oxides_pct * (1 - eta_co), "top_CO2_pct": oxides_pct * eta_co}
            result = bfsim.balance(bfsim.infer_case(case, coke_kg_t=coke_kg_t, **gas))
        rows.append(
            {
                "furnace": name,
                "paper_coke_kg_t": coke_kg_t,
                "unfitted_coke_error_pct": round(100 * (unfitted.coke_kg_t / coke_kg_t - 1), 1),
                "fitted": "yes" if eta_co else "no",
                "paper_H2_pct": hydrogen_pct,
                "H2_error": hydrogen_pct and round(result.top_H2_pct - hydrogen_pct, 2),
                "paper_top_c": top_c,
                "top_error_k": round(result.top_temperature_c - top_c),
            }
        )
    return pd.DataFrame(rows)


def methane() -> pd.DataFrame:
    cases = {
        "typical-pci": (0.3, bfsim.load_case("typical-pci")),
        "typical-pci, 141 kg of coal": (0.5, bfsim.load_case("typical-pci", coal_kg_t=141)),
        "typical-gas": (None, bfsim.load_case("typical-gas")),
    }
    names = ("top_CH4_pct", "top_CH4_low_pct", "top_CH4_high_pct", "graphite_free_CH4_dry_pct")
    rows = [(name, typed, *(bfsim.balance(case)[key] for key in names)) for name, (typed, case) in cases.items()]
    return pd.DataFrame(rows, columns=["furnace", "workbook_CH4_pct", *names])


def rules_of_thumb() -> pd.DataFrame:
    case = bfsim.load_case("typical-pci", blast_moisture_g_m3=12)
    base, rows = bfsim.balance(case), []
    for (key, step), (flame, coke) in RULES.items():
        changed = bfsim.balance(case, **{key: getattr(case, key) + step})
        rows.append((f"{key} + {step}", flame, changed.raft_c - base.raft_c, coke, changed.coke_kg_t - base.coke_kg_t))
    return pd.DataFrame(rows, columns=["change", "rule_raft_c", "raft_c", "rule_coke_kg_t", "coke_kg_t"])


def flames() -> pd.DataFrame:
    coke_alone = {"natural_gas_m3_t": 0, "blast_oxygen_pct": 21, "blast_temperature_c": 1100, "blast_moisture_g_m3": 15}
    results = {
        "gas": bfsim.balance("typical-gas"),
        "coal": bfsim.balance("typical-pci"),
        "coke alone": bfsim.balance("typical-gas", **coke_alone),
    }
    return pd.DataFrame(
        [(name, r.raft_c, r.raft_aist_c, r.raft_aist_c - r.raft_c) for name, r in results.items()],
        columns=["furnace", "raft_c", "raft_aist_c", "difference_c"],
    )


def run() -> Iterator[tuple[Any, ...]]:
    yield (
        "unseen-furnaces",
        "Furnaces that the defaults never saw, with nothing fitted. Each file in examples/furnaces names its source. "
        "Most analyses are assumed, so the errors show a bias and no third digit. These are six of a survey of "
        "twelve, whose other six are not shipped and cannot be recomputed here. Over all twelve, coke was within 7 % "
        "(4.2 % rms), and the top was 6 to 146 K cold on the four that inject gas. An uncalibrated result shows that "
        "7 %, and a top from 146 K cold to 55 K hot, which holds the next table's furnaces before any fit too.",
        unseen_furnaces(),
    )
    yield (
        "published-furnaces",
        "The furnaces that the defaults were set from. Where coke and CO utilisation are both published, shaft "
        "efficiency and heat loss are fitted to them, and to nothing else. The default shift temperature and split of "
        "the heat loss were set from these same points, so this is no independent test. The points are second-hand, "
        "with burdens partly assumed, and typical-gas is itself a calculation.",
        published_furnaces(),
    )
    yield (
        "cold-top",
        "Why is the top cold on furnaces that inject gas? Each cell is the top's error in K, once the coke and the gas "
        "analysis are met; the last furnace is on coal. Less loss, drier coke and a warm burden heat both kinds alike. "
        "Only the heat of methanation tells them apart, and it would account for the two furnaces that are not "
        "themselves calculations. But none of these sources measured CH4, and coal-68 is cold with no gas. So no "
        "default was changed. Measured CH4, or a burden's temperature_c, brings either cause into your own case.",
        cold_top(),
    )
    yield (
        "top-methane",
        "The USTB workbook types in its CH4, and does not say that it was measured. Its 0.5 % is above our range.",
        methane(),
        2,
    )
    yield (
        "operating-points",
        "Two public workbooks, beside the shipped cases that are fitted to them. The coal point's own data do "
        "not close: its 53.8 % N2 in 1655 m³ needs 1160 m³ of blast, against the 1039 that it calculates, "
        "and its CO2 share would need a negative heat loss. The gas workbook's top is hotter; it allows 629 "
        "MJ/t of loss, and this fit 730.",
        operating_points(),
    )
    yield "flames", "Flame temperature from enthalpy, beside the AIST regression, to which nothing is tuned.", flames()
    yield (
        "rules-of-thumb",
        "The rules of thumb, on typical-pci. Coal cools the flame half as much as the rule says; the AIST "
        "regression, at 17 °C, agrees with the balance.",
        rules_of_thumb(),
        3,
    )
    # Kazakov gives only the CH4 of these volatiles; the rest is filled in, and does not matter here.
    coke = {"volatiles_pct": 1.1, "volatiles_basis": "mass", "volatiles": {"CH4": 20, "CO": 40, "N2": 37, "H2": 3}}
    rich = [
        bfsim.balance("typical-gas", coke=coke, natural_gas_m3_t=gas, blast_oxygen_pct=oxygen)
        for gas, oxygen in ((40, 22), (115, 28))
    ]
    yield (
        "volatiles",
        "With 1.1 % volatiles that are 20 % CH4 by mass, Kazakov finds 0.08–0.10 % in 1500 m³ of gas. The "
        "default coke is that of the paper's equilibrium runs, whose volatiles have only 0.9 % CH4.",
        pd.DataFrame(map(dict, rich))[["coke_kg_t", "top_gas_m3_t", "top_CH4_volatiles_pct"]],
        3,
    )
    result = bfsim.balance("typical-gas")
    yield "sankey", "Carbon and heat", plots.plot_sankey(result)
    yield "rist", "Rist diagram", plots.plot_rist(result)
    yield "baur-glaessner", "Baur–Glaessner diagram", plots.plot_baur_glaessner(result)
