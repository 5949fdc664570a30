"""Score the forecast on a real plant log, and look for the reason that its CO utilisation goes against the balance.

    python -m benchmarks.real_log PATH/bf3_data_2022_01_07.xlsx

The log is in dinesh0402/Critical-Parameter-Prediction-of-Blast-Furnace on GitHub. It has no licence, so no copy is kept
here. It states no units: those below are inferred from the sizes of its values.
"""

import sys
import warnings

import pandas as pd

import bfsim
from bfsim.base.text import table_text
from bfsim.logs.calibrating.responses import DELAYS_H, correlations, daily_changes
from bfsim.logs.preparing.rows import prepare_log

TAGS = {
    "DATE_TIME": "time",
    "CB_FLOW": "air_m3_h",
    "O2_FLOW": "oxygen_m3_h",
    "PCI": "coal_t_h",
    "STEAM_FLOW": "steam_t_h",
    "ATM_HUMID": "blast_moisture_g_m3",
    "HB_TEMP": "blast_temperature_c",
    "TOP_PRESS": "pressure_gauge_bar",
    "TOP_TEMP": "top_temperature_c",
    "CO": "top_CO_pct",
    "CO2": "top_CO2_pct",
    "H2": "top_H2_pct",
}


def one_day_ahead(history: pd.DataFrame) -> pd.DataFrame:
    """Each quantity's error over that of persistence, and its coverage, from the forecasts that the user is given."""
    days = history.dropna(subset="high")
    terms = pd.DataFrame(
        {
            "rmse": (days["forecast"] - days["measured"]) ** 2,
            "persistence_rmse": (days["last"] - days["measured"]) ** 2,
            "coverage_pct": 100 * days["measured"].between(days["low"], days["high"]),
        }
    ).groupby(days["quantity"], sort=False)
    table = terms.mean()
    table[["rmse", "persistence_rmse"]] **= 0.5
    return table.assign(ratio=table["rmse"] / table["persistence_rmse"], days=terms.size()).reset_index()


def suspects(log: bfsim.Log, case: bfsim.Case) -> pd.DataFrame:
    """The correlation of the measured CO utilisation's daily changes with the balance's, and with the raw inputs'."""
    plant = prepare_log(log, case)
    modelled, logged = daily_changes(plant, case)
    found = {"the balance's": correlations(modelled, logged)["eta_co"]}
    for hours in (*DELAYS_H, 24):
        found[f"the balance's, {hours} h later"] = correlations(*daily_changes(plant, case, hours))["eta_co"]
    for name in ("coal_t_h", "oxygen_m3_h", "air_m3_h"):
        found[f"{name}, as logged"] = logged[name].corr(logged["eta_co"])
    weekly = (changes["eta_co"].resample("7D").sum() for changes in (modelled, logged))
    found["the balance's, over weeks"] = pd.Series.corr(*weekly)
    return pd.Series(found).rename_axis("with").reset_index(name="r")


def heat_loss(tracking: pd.DataFrame) -> pd.DataFrame:
    """The spread of the tracked loss, and its rms change from day to day, before and after smoothing."""
    losses = tracking[["unsmoothed_heat_loss_mj_t", "heat_loss_mj_t"]]
    table = pd.DataFrame({"spread": losses.std(), "daily_change": (losses.diff() ** 2).mean() ** 0.5})
    return table.reset_index(names="quantity")


def tables(path: str) -> dict[str, pd.DataFrame]:
    """Each table of the validation page, under its title."""
    log = bfsim.read_log(path, bfsim.LogFormat(dates="day-first", tags=TAGS))
    calibration = bfsim.calibrate(log)
    # No calibration here, since one would have seen the days that are forecast.
    history = bfsim.forecast(log).history
    last_quarter = history[history["time"] > history["time"].drop_duplicates().quantile(0.75)]
    return {
        "The calibrated model alone, on the last quarter": calibration.skill,
        "The forecast, one day ahead, on all days that have an interval": one_day_ahead(history),
        "The same, on the last quarter": one_day_ahead(last_quarter),
        "Daily changes of the measured CO utilisation": suspects(log, calibration.case),
        "The tracked heat loss, MJ/t": heat_loss(bfsim.replay(log, calibration.case, track=True).tracking),
    }


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    warnings.simplefilter("ignore", bfsim.BfsimWarning)
    try:
        for title, table in tables(sys.argv[1]).items():
            print(f"{title}\n\n{table_text(table)}\n")
    except bfsim.BfsimError as error:
        sys.exit(str(error))
