"""What calibration fits on each kind of log, and what it may claim."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import bfsim
from bfsim.logs.calibrating.skill import FLAT, PERSISTENCE, held_out_skill, verdict

INPUTS = Path(__file__).parent / "inputs"
TRUE = bfsim.balance("typical-pci", coal_kg_t=150, shaft_efficiency=0.93, heat_loss_mj_t=650)
ETA = {"eta_co": TRUE.eta_co}
BLAST = {"blast_m3_h": 250 * TRUE.blast_m3_t, "hot_metal_t_h": 250}
AIR = {"air_m3_h": 250 * (TRUE.blast_m3_t - TRUE.oxygen_m3_t), "hot_metal_t_h": 250}


def hourly(hours=48, **columns):
    return pd.DataFrame({"time": pd.date_range("2024-03-01", periods=hours, freq="h"), "coal_kg_t": 150, **columns})


def test_the_verdict_names_the_stronger_baseline():
    skill = bfsim.calibrate(INPUTS / "persistence.csv").skill.set_index("quantity")
    co2 = pd.read_csv(INPUTS / "persistence.csv")["top_CO2_pct"]
    assert skill.loc["top_CO2_pct", "persistence_rmse"] == pytest.approx(np.sqrt((co2.diff()[45:] ** 2).mean()))
    assert skill.loc["top_CO2_pct", "baseline_rmse"] == pytest.approx(
        np.sqrt(((co2[45:] - co2[:45].mean()) ** 2).mean())
    )
    verdicts = skill["verdict"][["top_CO2_pct", "eta_co", "top_H2_pct"]].tolist()
    assert verdicts == ["worse than persistence", "worse than persistence", "better than persistence"]


@pytest.mark.parametrize("days", [24, 60, 200])
def test_an_unrelated_random_walk_is_not_called_better(days):
    """At the 5 % level, chance gives more than 9 of 100 less than three times in a hundred (binomial)."""
    times, better = pd.Series(pd.date_range("2024-01-01", periods=days)), 0
    for seed in range(100):
        rng, split = np.random.default_rng(seed), days * 3 // 4
        measured, model = (pd.DataFrame({"x": 20 + rng.normal(0, 0.1, days).cumsum()}) for _ in range(2))
        misses = (model - measured) - (model - measured)[:split].mean()
        better += held_out_skill(misses[split:], measured, times)["verdict"][0].startswith("better")
    assert better <= 9


@pytest.mark.parametrize("memory", [0, 0.7])
def test_a_model_that_only_equals_its_baseline_is_called_better_about_one_time_in_twenty(memory):
    from scipy.signal import lfilter

    rng, better = np.random.default_rng(0), 0
    for _ in range(400):
        errors = pd.DataFrame(
            lfilter([1], [1, -memory], rng.normal(size=(45, 2)), axis=0), columns=["model", PERSISTENCE]
        )
        better += verdict(errors.assign(**{FLAT: 100.0})).startswith("better")
    assert 4 <= better <= 30  # 20 ± 4.4 by chance; the test may be cautious


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        (ETA, {"shaft_efficiency": None}),
        (ETA | BLAST, {"shaft_efficiency": 0.93, "heat_loss_mj_t": 650}),
        (ETA | AIR, {"shaft_efficiency": 0.93, "heat_loss_mj_t": 650}),
        (
            ETA | {"coke_kg_t": TRUE.coke_kg_t} | BLAST | {"blast_m3_h": 3e5},
            {"shaft_efficiency": 0.93, "heat_loss_mj_t": 650},
        ),
        (ETA | {"top_temperature_c": 120}, {"shaft_efficiency": None, "top_temperature_offset_k": None}),
        (BLAST, {"heat_loss_mj_t": None}),
        ({"top_temperature_c": 120, "raft_c": 2250}, {"top_temperature_offset_k": None, "raft_offset_k": None}),
    ],
)
def test_what_a_log_determines_is_fitted_and_no_more(columns, expected):
    result = bfsim.calibrate(hourly(**columns))
    fitted = result.parameters.set_index("key")["value"]
    assert fitted.index.tolist() == list(expected)
    for key, value in expected.items():
        assert value is None or fitted[key] == pytest.approx(value, rel=1e-3)
    # By another route: a replay with the fitted case shows what was logged.
    row = bfsim.replay(hourly(**columns), result.case).series.iloc[0]
    for name in {"eta_co", "top_temperature_c", "raft_c", "coke_kg_t"} & set(columns):
        assert row[name] == pytest.approx(columns[name], rel=1e-3)


def test_the_blast_per_tonne_is_compared_and_fitted():
    path = INPUTS / "blast-against-iron.csv"
    with pytest.warns(bfsim.BfsimWarning, match="blast is 1190 m³/t, and the balance needs 1057"):
        bfsim.replay(path)
    assert bfsim.replay(path, bfsim.calibrate(path).case).series["blast_m3_t"][0] == pytest.approx(
        250e3 / 210, rel=1e-4
    )
    with pytest.raises(bfsim.InputError, match="no value in its range gives the logged blast"):
        bfsim.calibrate(hourly(blast_m3_h=1.5e5, hot_metal_t_h=250))


def test_a_flow_of_coke_alone_fixes_nothing():
    with pytest.warns(bfsim.BfsimWarning, match="flow of coke"), pytest.raises(bfsim.InputError, match="per tonne"):
        bfsim.calibrate(hourly(blast_m3_h=2.7e5, coke_t_h=95))


def test_a_log_with_only_the_utilisation_is_calibrated_and_tracked(cli):
    path, flags = str(INPUTS / "utilisation-only.csv"), ["--map", "utilisation_pct=eta_co"]
    assert cli("calibrate", path, *flags).code == 0
    assert cli("replay", path, *flags, "--case", "calibrated.toml", "--track", "--periods", "p.csv").code == 0
    logged = pd.read_csv(path)["utilisation_pct"].to_numpy().reshape(2, 24).mean(axis=1) / 100
    assert pd.read_csv("p.csv")["eta_co"].to_numpy() == pytest.approx(logged, abs=1e-5)


def test_the_advice_after_no_skill_works(cli):
    path = str(INPUTS / "no-injectant-tag.csv")
    advice = cli("calibrate", path).err
    assert "'bfsim forecast'" in advice and "--set natural_gas_m3_t=50" in advice
    assert cli("forecast", path).code == cli("replay", path, "--track").code == 0
    assert "much for an analyser" not in cli("calibrate", path, "--set", "natural_gas_m3_t=50").err


def test_a_quantity_that_moves_against_the_balance_is_named():
    rng = np.random.default_rng(0)
    trouble = np.repeat(rng.exponential(1, 60), 24)
    log = hourly(60 * 24, coal_kg_t=170 - 20 * trouble.clip(max=5), eta_co=0.49 - 0.01 * trouble)
    with pytest.warns(bfsim.BfsimWarning, match=r"against the balance: eta_co \(r = -.*delay.*moves with coal_kg_t"):
        bfsim.calibrate(log)
