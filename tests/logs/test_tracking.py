"""Calibration and tracking on a log whose truth is known."""

import numpy as np
import pandas as pd
import pytest

import bfsim
from examples.logs.synthetic import drifting_log


@pytest.fixture(scope="module")
def drifting():
    return drifting_log(80, seed=2)


def test_tracking_recovers_the_drift_and_the_co2(drifting):
    log, truth = drifting
    calibration = bfsim.calibrate(log)
    offset = calibration.parameters.set_index("key").loc["top_H2_offset_pct"]
    assert offset["kind"] == "instrument offset" and offset["low"] < 0.7 < offset["high"]
    hydrogen = calibration.skill.set_index("quantity").loc["top_H2_pct"]
    assert hydrogen["rmse"] < hydrogen["baseline_rmse"] / 2
    # The efficiency wanders by 0.03, and its interval must not claim to know it ten times better.
    efficiency = calibration.parameters.iloc[0]
    assert efficiency["high"] - efficiency["low"] > 0.02
    result = bfsim.replay(log, calibration.case, track=True)
    daily = truth.groupby(truth["time"].dt.date)["shaft_efficiency"].mean()
    assert np.abs(result.tracking["shaft_efficiency"] - daily.to_numpy()).max() < 0.01
    assert result.totals["co2_t"][0] == pytest.approx(truth["co2_kg_t"] @ truth["hot_metal_t_h"] / 1e3, rel=0.01)
    assert result.tracking["co2_t"].sum() == pytest.approx(result.totals["co2_t"][0])


def test_a_gas_of_pure_noise_has_no_skill(drifting):
    log, rng = drifting[0][:800], np.random.default_rng(0)
    noise = {name: rng.normal(log[name].mean(), 0.5, len(log)) for name in log.filter(like="top_")}
    with pytest.warns(bfsim.BfsimWarning, match="no skill in top_CO_pct.*top_CO2_pct.*top_H2_pct"):
        assert not bfsim.calibrate(log.assign(**noise)).skill["verdict"].str.startswith("better").any()


def test_the_coke_rate_shows_an_offset_of_the_co_analyser(drifting):
    log, truth = drifting
    case = bfsim.calibrate(log.assign(coke_kg_t=truth["coke_kg_t"], top_CO_pct=log["top_CO_pct"] + 0.8)).case
    assert case.top_CO_offset_pct + case.top_CO2_offset_pct == pytest.approx(0.8, abs=0.15)


def test_a_steady_log_cannot_tell_the_shift_from_an_offset(drifting):
    log = drifting[0][:200].assign(blast_m3_h=2.8e5, oxygen_m3_h=8000, coal_t_h=38, steam_t_h=4, top_temperature_c=700)
    with pytest.warns(bfsim.BfsimWarning) as notes:
        case = bfsim.calibrate(log).case
    assert case.shift_temperature_c == 860 and "top_temperature_offset_k" in case.calibrated
    assert any("shift_temperature_c was not fitted" in str(note.message) for note in notes)


def test_the_command_tracks_any_period(cli, drifting):
    drifting[0][:96].to_csv("log.csv", index=False)
    assert cli("replay", "log.csv", "--track", "--period", "8h", "--periods", "p.csv", "--plot", "p.png").code == 0
    assert len(np.loadtxt("p.csv", str, delimiter=",", skiprows=1, usecols=0)) == 12
    assert "Add --track" in cli("replay", "log.csv", "--period", "8h").err
    assert "such as 8h" in cli("replay", "log.csv", "--track", "--period", "often").err


def of_a_wandering_loss(loss_mj_t, error_pct):
    """A daily log of a furnace with these losses, whose analysers read CO and CO₂ too high by the error."""
    truth = bfsim.sweep("typical-pci", model="balance", coal_kg_t=150, heat_loss_mj_t=list(loss_mj_t))
    gas = {name: truth[name] * (1 + error_pct / 45) for name in ("top_CO_pct", "top_CO2_pct")}
    return pd.DataFrame({"time": pd.date_range("2024-01-01", periods=len(truth)), "coal_kg_t": 150, **gas}), truth


def test_the_tracked_loss_moves_like_a_furnaces():
    rng = np.random.default_rng(0)
    true_mj_t = 700 + rng.normal(0, 20, 150).cumsum()
    tracking = bfsim.replay(of_a_wandering_loss(true_mj_t, rng.normal(0, 0.2, 150))[0], track=True).tracking
    smoothed, own = tracking["heat_loss_mj_t"], tracking["unsmoothed_heat_loss_mj_t"]
    assert smoothed.diff().std() < 26 and own.diff().std() > 80
    assert (smoothed - true_mj_t).std() < 0.5 * (own - true_mj_t).std()


def test_a_clear_step_of_the_loss_is_not_smoothed_away():
    true_mj_t = np.repeat([500.0, 800.0], 10) + 1e-3 * np.arange(20)
    log, truth = of_a_wandering_loss(true_mj_t, 0.0)
    for one in (log, log[["time", "coal_kg_t"]].assign(coke_kg_t=truth["coke_kg_t"])):
        assert bfsim.replay(one, track=True).tracking["heat_loss_mj_t"].to_numpy() == pytest.approx(true_mj_t, abs=1)
