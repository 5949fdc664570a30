"""Find the measured quantities that move against the balance from day to day, and look for the reason."""

import numpy as np
import pandas as pd

from bfsim.errors import warn
from bfsim.furnace.case import Case
from bfsim.logs.preparing.periods import period_means
from bfsim.logs.preparing.points import blast_column, input_columns
from bfsim.logs.preparing.readings import expected_readings, methane_peak_pct, readings
from bfsim.logs.preparing.rows import PlantLog

DELAYS_H = (4, 8, 12)  # burden takes six to eight hours to descend
_FEWEST_DAYS = 20
_NORMAL_AT_1_PCT = 2.33  # strict, since several quantities are tried
_NOTEWORTHY = 0.3  # a correlation


def daily_changes(log: PlantLog, case: Case, delay_h: float = 0.0) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The changes of the daily means: of the balance's readings with its inputs delayed, and of the log's columns."""
    is_ok, times = log.status == "ok", log.rows["time"]
    means = period_means(log.rows, times.dt.normalize(), is_ok)
    inputs = period_means(log.rows, (times + pd.Timedelta(hours=delay_h)).dt.normalize(), is_ok) if delay_h else means
    expected = expected_readings(case, inputs, methane_peak_pct(case, inputs))
    logged = means.assign(**readings(means, expected["hot_metal_t_h"].reindex(means.index).to_numpy()))
    return expected.asfreq("D").diff(), logged.asfreq("D").diff()


def correlations(modelled: pd.DataFrame, logged: pd.DataFrame) -> pd.Series:
    """Pearson's r of each logged column with the modelled one of its name; NaN where one is constant, or lacking."""
    with np.errstate(all="ignore"):
        return modelled.corrwith(logged).reindex(logged.columns)


def say_what_moves_the_wrong_way(log: PlantLog, case: Case) -> None:
    """Warn of the quantity that goes against the balance the most, if any does so beyond chance."""
    modelled, logged = daily_changes(log, case)
    measured = logged[readings(log.rows[:0]).columns]
    days, agreement = measured.count(), correlations(modelled, measured)
    # Fisher's z = atanh r has the standard deviation 1 / √(n − 3) if there is no relation.
    is_against = (days >= _FEWEST_DAYS) & (agreement < -np.tanh(_NORMAL_AT_1_PCT / np.sqrt((days - 3).clip(lower=1))))
    if not is_against.any():
        return
    name = agreement[is_against].idxmin()
    against = ", ".join(f"{quantity} (r = {r:.2f})" for quantity, r in agreement[is_against].sort_values().items())
    warn(
        f"From day to day these move against the balance: {against}. {_of_a_delay(log, case, name)}"
        f"{_of_the_inputs(log, logged, name)}Do not expect the balance's change in these from one day to the next; "
        "'bfsim forecast' gives it only the weight that it has earned."
    )


def _of_a_delay(log: PlantLog, case: Case, name: str) -> str:
    """Whether the time that burden takes to descend explains it. Daily rows cannot tell."""
    if log.rows["hours"].median() > min(DELAYS_H):
        return ""
    by_delay = pd.Series({hours: correlations(*daily_changes(log, case, hours))[name] for hours in DELAYS_H})
    if by_delay.max() > _NOTEWORTHY:
        return f"With the inputs {by_delay.idxmax()} hours earlier, {name} agrees (r = {by_delay.max():.2f}). "
    return f"A delay of up to {max(DELAYS_H)} hours does not mend {name} (r = {by_delay.max():.2f}). "


def _of_the_inputs(log: PlantLog, logged: pd.DataFrame, name: str) -> str:
    """The inputs that it moves with. They are taken as logged, so no rate per tonne of ours can be the cause."""
    inputs = [*input_columns(log.rows), *filter(None, [blast_column(log.rows)])]
    with np.errstate(all="ignore"):
        strongest = logged[inputs].corrwith(logged[name]).dropna().sort_values(key=abs, ascending=False)[:3]
    if not (named := [f"{column} (r = {r:.2f})" for column, r in strongest.items() if abs(r) > _NOTEWORTHY]):
        return ""
    return (
        f"{name} moves with {', '.join(named)}. Operators change such inputs when the furnace works badly, and a log "
        "cannot tell that answer from the inputs' own effect. "
    )
