"""Make synthetic plant logs from the balance itself, with noise, gaps and a stoppage. They are no plant's data.

python examples/logs/synthetic.py
"""

from pathlib import Path

import numpy as np
import pandas as pd

import bfsim
from bfsim.furnace.methane.peak import INTERPOLATED
from bfsim.furnace.points import Points
from bfsim.furnace.results.table import balance_columns

TRUTH = {"shaft_efficiency": 0.92, "heat_loss_mj_t": 600.0, "methane_approach": 0.4}


def synthetic_log(rows: int, step: str = "10min", seed: int = 0) -> pd.DataFrame:
    """With the parameters of TRUTH throughout."""
    rng, phase = np.random.default_rng(seed), np.linspace(0, 2 * np.pi, rows)
    rates = {
        "coal_kg_t": 155 + 15 * np.sin(3 * phase),
        "oxygen_m3_t": 30 + 6 * np.sin(3 * phase + 1),
        "blast_temperature_c": 1160 + 20 * np.sin(7 * phase),
        "pressure_bar": 2.5 + 0.1 * np.sin(5 * phase),
    }
    case = bfsim.load_case("typical-pci", oxygen_m3_t=30, secondary_methane="inside", **TRUTH)
    true, production = balance_columns(Points(case, rates), method=INTERPOLATED), 250 + 10 * np.sin(2 * phase)
    log = pd.DataFrame(
        {
            "CB_FLOW": (true["blast_m3_t"] - true["oxygen_m3_t"]) * production * rng.normal(1, 0.003, rows),
            "O2_FLOW": rates["oxygen_m3_t"] * production,
            "PCI": rates["coal_kg_t"] * production / 1e3,
            "HB_TEMP": rates["blast_temperature_c"],
            "TOP_PRESS": rates["pressure_bar"] - 1.01325,
            "TOP_TEMP": rng.normal(true["top_temperature_c"], 12),
            **{
                gas: rng.normal(true[f"top_{gas}_pct"], noise)
                for gas, noise in (("CO", 0.3), ("CO2", 0.3), ("H2", 0.1), ("CH4", 0.01))
            },
        }
    )
    log.loc[rng.random(rows) < 0.1, "CO":] = np.nan
    log.loc[rows // 3 : rows // 3 + rows // 50, "CB_FLOW":"PCI"] = 0.0
    log.insert(0, "TIME", pd.date_range("2021-07-01", periods=rows, freq=step).strftime("%d-%m-%y %H:%M"))
    return log.round(3).round({"CB_FLOW": 0, "O2_FLOW": 0, "HB_TEMP": 0, "TOP_TEMP": 0})


def drifting_log(days: int, step: str = "1h", seed: int = 0) -> tuple[pd.DataFrame, pd.DataFrame]:
    """With steam, a wandering efficiency, and an H₂ analyser that reads 0.7 high; and the truth behind each row."""
    times = pd.date_range("2023-01-01", pd.Timestamp("2023-01-01") + pd.Timedelta(days=days), freq=step)[:-1]
    rng, day = np.random.default_rng(seed), np.linspace(0, days, len(times))
    rates = {
        "coal_kg_t": 150 + 20 * np.sin(day / 2.3),
        "oxygen_m3_t": 32 + 6 * np.sin(day / 2.3 + 1),
        "steam_kg_t": 18 + 15 * np.sin(day / 1.1),
        "shaft_efficiency": 0.9 + 0.03 * np.sin(day / 13) - 0.02 * day / days,
    }
    case = bfsim.load_case("typical-pci", oxygen_m3_t=30, heat_loss_mj_t=600, methane_approach=0)
    truth = pd.DataFrame(balance_columns(Points(case, rates), method=INTERPOLATED)).assign(time=times, **rates)
    truth["hot_metal_t_h"] = production = 250 + 15 * np.sin(day / 5)
    flows = {
        "blast_m3_h": truth["blast_m3_t"] * production,
        "oxygen_m3_h": rates["oxygen_m3_t"] * production,
        "coal_t_h": rates["coal_kg_t"] * production / 1e3,
        "steam_t_h": rates["steam_kg_t"] * production / 1e3,
    }
    noises = {"top_CO_pct": 0.3, "top_CO2_pct": 0.3, "top_H2_pct": 0.1, "top_temperature_c": 12}
    log = pd.DataFrame({name: flow * rng.normal(1, 0.005, len(day)) for name, flow in flows.items()})
    log = log.assign(**{name: rng.normal(truth[name], noise) for name, noise in noises.items()})
    log["top_H2_pct"] += 0.7
    log = log.mask(rng.random(log.shape) < 0.03).round(3)
    log.loc[(day > days / 2) & (day < days / 2 + 0.7), "coal_t_h"] = np.nan
    log.insert(0, "time", times)
    return log, truth


if __name__ == "__main__":
    text = "Synthetic log: made by bfsim and no plant's data\n" + synthetic_log(240, "2h").to_csv(index=False)
    Path(__file__).with_name("synthetic-log.csv").write_text(text, encoding="utf-8")
