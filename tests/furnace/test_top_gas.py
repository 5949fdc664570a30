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


LOW_GAS = ("furnace", "typical-gas", "--set", "natural_gas_m3_t=95", "--set", "blast_oxygen_pct=27", "--measured")
READINGS = "coke_kg_t=405,top_CO_pct=24,top_CO2_pct=18.5"


def test_a_key_at_its_limit_is_said_to_be_so_and_hydrogen_does_not_drive_the_loss(cli):
    run = cli(*LOW_GAS, f"{READINGS},top_H2_pct=8.6,top_temperature_c=280", "--save-case", "with.toml")
    cli(*LOW_GAS, f"{READINGS},top_temperature_c=280", "--save-case", "without.toml")
    case = bfsim.load_case("with.toml")
    assert (
        case.heat_loss_mj_t == pytest.approx(bfsim.load_case("without.toml").heat_loss_mj_t)
        and case.heat_loss_mj_t > 100
    )
    assert "lower_heat_loss_pct at its limit of 100" in run.err and "top_H2_pct = 8.6 could not be met" in run.err
    assert "calibrated, but at its limit" in run.out and "shift_temperature_c" not in case.calibrated
    assert "uncalibrated" in run.out.splitlines()[3] and "uncalibrated" not in run.out.splitlines()[1]


def test_a_hydrogen_reading_that_cannot_be_met_is_the_one_that_is_named(cli):
    run = cli(*LOW_GAS, f"{READINGS},top_H2_pct=9.5", "--format", "csv")
    assert "top_H2_pct = 9.5 could not be met" in run.err
    assert (run.frame["coke_kg_t"][0], run.frame["eta_co"][0]) == pytest.approx((405, 18.5 / 42.5), rel=1e-4)


def test_losing_the_injection_gives_the_coke_and_flags_the_top(cli):
    run = cli("furnace", "typical-pci", "--change", "coal_kg_t=0", "--format", "csv")
    table = run.frame.set_index("quantity")
    # A kg of coal replaces 0.7 to 1 kg of coke.
    assert 0.7 < table["difference"]["coke_kg_t"] / 154.9 < 1 and table["other"]["top_heat_shortfall_mj_t"] > 0
    assert "top lacks heat" in run.err and "too little heat to warm and dry the burden" in run.err


def test_the_stated_errors_hold_every_published_furnace_and_none_is_far_from_the_checks():
    from studies import furnace

    unseen = {name: figures[1:] for name, figures in furnace.UNSEEN.items()}
    seen = {name: (figures[0], figures[3]) for name, figures in furnace.PUBLISHED.items()}
    for name, (coke_kg_t, top_c) in (unseen | seen).items():
        result = bfsim.balance(furnace.with_defaults(name))
        assert coke_kg_t is None or result.coke_low_kg_t <= coke_kg_t <= result.coke_high_kg_t, name
        assert top_c is None or result.top_temperature_low_c <= top_c <= result.top_temperature_high_c, name
        assert result.caveat == ""


def test_an_assumed_approach_changes_only_the_emissions_and_no_fit_or_optimum():
    cases = [bfsim.load_case("typical-pci", methane_approach=share, **MUCH_HYDROGEN) for share in (0, 0.25, 1)]
    results = [bfsim.balance(case) for case in cases]
    moved = {key for key in results[0] if repr(results[2][key]) != repr(results[0][key])}
    moved -= {
        key for key in moved if key.startswith("co2e_") and results[2][key] == pytest.approx(results[0][key], rel=1e-12)
    }
    of_the_estimate = {"top_CH4_pct", "top_CH4_secondary_pct", "methane_approach"}
    assert moved == of_the_estimate | {"ch4_kg_t", "ch4_loss_kg_t", "ch4_underburn_kg_t", "co2_kg_t", "co2e_kg_t"}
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
        assert np.allclose(frame[f"{name}_low_{unit}"], ends[0], rtol=1e-6)
        assert (frame[f"{name}_high_{unit}"] >= ends[1]).all()
    assert frame["top_CH4_low_pct"][0] < 0.3 < 0.5 <= frame["top_CH4_high_pct"][0]  # the USTB workbook's two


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
    assert lines[1].split()[:3] == ["Coke", "420", "kg/t"] and "0.5 (0.003 to 2)" in lines[5] and "Top gas" in lines
    assert "uncalibrated: ±7 %" in lines[1] and "uncalibrated: 165 to 366" in lines[3]
    assert "coke_kg_t has no effect" in cli("furnace", "typical-gas", "--set", "coke_kg_t=400").err
