"""The top gas against published furnaces, and the estimate of methane beside it."""

import numpy as np
import pytest

import bfsim
from bfsim.base.shipped import EXAMPLES

# Coke in kg/t, CO and CO2 in %, and top in °C, from the sources that the case files name.
PUBLISHED = {
    "gas-141": (405.6, (23.7, 18.84), 200),
    "coal-186": (318, (0.511 * 46, 0.489 * 46), 145),
    "coal-125": (365.6, None, 194),
}
MUCH_HYDROGEN = {"hydrogen_m3_t": 300, "blast_oxygen_pct": 34}


def fitted(name, **further):
    coke_kg_t, gas, _ = PUBLISHED[name]
    case = bfsim.load_case(EXAMPLES / "furnaces" / f"{name}.toml")
    if gas is None:
        return case
    return bfsim.infer_case(case, coke_kg_t=coke_kg_t, top_CO_pct=gas[0], top_CO2_pct=gas[1], **further)


@pytest.mark.parametrize("name", PUBLISHED)
def test_published_furnaces(name):
    coke_kg_t, _, top_c = PUBLISHED[name]
    assert bfsim.balance(EXAMPLES / "furnaces" / f"{name}.toml").coke_kg_t == pytest.approx(coke_kg_t, rel=0.06)
    assert bfsim.balance(fitted(name)).top_temperature_c == pytest.approx(top_c, abs=60)


def test_published_hydrogen():
    assert bfsim.balance(fitted("gas-141")).top_H2_pct == pytest.approx(10.11, abs=0.8)


def test_each_further_measurement_is_met():
    measured = {"top_H2_pct": 10.11, "top_temperature_c": 200, "top_CH4_pct": 0.2}
    result = bfsim.balance(fitted("gas-141", **measured))
    assert {key: result[key] for key in measured} == pytest.approx(measured, rel=0.02)
    assert result.coke_kg_t == pytest.approx(405.6, abs=0.1) and result.methane_approach_is == "calibrated"


def test_a_measurement_that_cannot_be_met_is_named_and_bends_nothing_else():
    with pytest.warns(bfsim.BfsimWarning, match="top_temperature_c = 600 could not be met"):
        result = bfsim.balance(fitted("gas-141", top_temperature_c=600))
    assert (result.coke_kg_t, result.eta_co) == pytest.approx((405.6, 18.84 / 42.54), rel=1e-3)


def test_an_assumed_approach_changes_no_temperature_flag_fit_or_optimum():
    cases = [bfsim.load_case("typical-pci", methane_approach=share, **MUCH_HYDROGEN) for share in (0, 0.25, 1)]
    results = [bfsim.balance(case) for case in cases]
    for key in ("top_temperature_c", "raft_c", "flags", "coke_kg_t", "top_H2_pct", "top_gas_m3_t", "eta_co"):
        assert [result[key] for result in results] == pytest.approx([results[0][key]] * 3)
    for result in results:
        assert sum(result[f"top_{gas}_pct"] for gas in ("CO", "CO2", "H2", "N2", "CH4")) == pytest.approx(100)
    assert len({bfsim.optimise(case, hydrogen_m3_t=(0, 600)).hydrogen_m3_t for case in cases}) == 1
    fits = [bfsim.infer_case(case, coke_kg_t=340, top_CO_pct=29, top_CO2_pct=20) for case in cases]
    assert len({(fit.shaft_efficiency, fit.heat_loss_mj_t) for fit in fits}) == 1


def test_a_calibrated_approach_releases_its_heat():
    assumed = bfsim.balance("typical-gas")
    calibrated = bfsim.balance("typical-gas", calibrated=["methane_approach"])
    # CO + 3 H2 → CH4 + H2O gives 206 MJ/kmol, to a wet gas of about 33 kJ/(kmol K).
    dry_kmol = calibrated.top_gas_m3_t / 22.414
    heat_mj = 206 * dry_kmol * calibrated.top_CH4_secondary_pct / 100
    rise_k = heat_mj / (0.033 * (dry_kmol + calibrated.top_water_kg_t / 18))
    assert calibrated.top_temperature_c - assumed.top_temperature_c == pytest.approx(rise_k, rel=0.1)


def test_the_range_holds_every_approach_and_the_workbook():
    frame = bfsim.sweep("typical-pci", model="balance", methane_approach=[0, 0.25, 1])
    for name, unit in (("top_CH4", "pct"), ("ch4", "kg_t"), ("co2e", "kg_t")):
        ends = frame[f"{name}_{unit}"].iloc[[0, -1]].to_numpy()
        assert np.allclose(frame[[f"{name}_low_{unit}", f"{name}_high_{unit}"]], ends, rtol=1e-6)
    assert frame["top_CH4_low_pct"][0] < 0.3 < frame["top_CH4_high_pct"][0]  # the USTB workbook


def test_an_estimate_beyond_all_reports_is_said():
    with pytest.warns(bfsim.BfsimWarning, match="passes 1.4 %"):
        bfsim.balance("typical-pci", **MUCH_HYDROGEN)


@pytest.mark.parametrize("name", ["typical-gas", "typical-pci"])
def test_the_graphite_free_limit_is_the_cold_equilibrium(name):
    result = bfsim.balance(name, methane_approach=0)
    feed = {gas: result[f"top_{gas}_pct"] * result.top_gas_m3_t / 2241.4 for gas in ("CO", "CO2", "H2", "N2", "CH4")}
    feed["H2O"] = result.top_water_kg_t / 18.015
    cold = bfsim.equilibrate(feed, temperature_c=150, pressure_bar=2.5, species=list(feed))
    assert result.graphite_free_CH4_dry_pct == pytest.approx(cold["CH4_dry_pct"], rel=0.01)


def test_the_command_leads_with_the_answer_and_gives_the_range(cli):
    lines = cli("furnace", "typical-gas").out.splitlines()
    assert lines[1].split() == ["Coke", "420", "kg/t"] and "0.5 (0.003 to 2)" in lines[5] and "Top gas" in lines
    assert "coke_kg_t has no effect" in cli("furnace", "typical-gas", "--set", "coke_kg_t=400").err
