"""Make a synthetic plant log from the balance itself, with noise, gaps and a stoppage. It is no plant's data.

python examples/logs/synthetic.py
"""

from pathlib import Path

import numpy as np
import pandas as pd

import bfsim
from bfsim.furnace.points import Points
from bfsim.furnace.results import balance_columns

TRUTH = {"shaft_efficiency": 0.92, "heat_loss_mj_t": 600.0, "methane_approach": 0.4}


def synthetic_log(rows: int, step: str = "10min", seed: int = 0) -> pd.DataFrame:
    rng, phase = np.random.default_rng(seed), np.linspace(0, 2 * np.pi, rows)
    rates = {
        "coal_kg_t": 155 + 15 * np.sin(3 * phase),
        "oxygen_m3_t": 30 + 6 * np.sin(3 * phase + 1),
        "blast_temperature_c": 1160 + 20 * np.sin(7 * phase),
        "pressure_bar": 2.5 + 0.1 * np.sin(5 * phase),
    }
    case = bfsim.load_case("typical-pci", oxygen_m3_t=30, secondary_methane="inside", **TRUTH)
    true, production = balance_columns(Points(case, rates), interpolate=True), 250 + 10 * np.sin(2 * phase)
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


if __name__ == "__main__":
    text = "Synthetic log: made by bfsim and no plant's data\n" + synthetic_log(240, "2h").to_csv(index=False)
    Path(__file__).with_name("synthetic-log.csv").write_text(text, encoding="utf-8")
