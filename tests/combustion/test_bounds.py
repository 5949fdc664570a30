"""Measured CO caps the methane, in every command."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st

import bfsim
from bfsim.errors import collected_notes
from bfsim.report.study import run_study
from bfsim.thermo.formulas import molar_mass

STOVES, BOILERS = "stacks.stoves.flue_CO_mg_m3", "stacks.boilers.flue_CO_mg_m3"
UNLIT = "stacks.flare.unlit_pct"
AT_100 = {STOVES: 100, BOILERS: 100}
CASES = st.sampled_from(["typical-pci", "typical-gas", "oxygen-furnace"])
CAPS = st.fixed_dictionaries(
    {}, optional={STOVES: st.floats(0, 5000), BOILERS: st.floats(0, 5000), "site_co_kg_t": st.floats(0.01, 30)}
)
SLIPS = st.fixed_dictionaries(
    {},
    optional={
        UNLIT: st.sampled_from([3, 50, 100]),
        "stacks.flare.underburn_fraction": st.sampled_from([0, 0.3, 1]),
        "underburn_fraction": st.floats(0, 0.2),
        "gas_loss_pct": st.floats(0.1, 4),
    },
)


def stacks(case="typical-pci", **keys):
    return bfsim.stacks(case, **keys).set_index("name")


def test_flue_co_caps_the_under_burn_as_worked_by_hand():
    result = bfsim.balance("typical-pci")
    co, h2 = result.export_CO_pct / 100, result.export_H2_pct / 100
    # A m³ of gas gives (1 − H₂) of dry products, and 3.773 m³ of nitrogen for each of oxygen. A m³ of CO is 1.25 kg.
    flue_m3 = (1 - h2 + 3.773 * (co + h2) / 2) * 20.95 / (20.95 - 3)
    by_hand = 100e-6 * flue_m3 / (1.2497 * co)
    found = stacks(**AT_100).loc[["stoves", "boilers"]]
    assert found["underburn_fraction"].tolist() == pytest.approx([by_hand] * 2, rel=1e-3)
    assert found["underburn_fraction"].max() <= 0.00058
    assert found["co_mg_m3"].tolist() == pytest.approx([100, 100])


def test_ppm_and_the_reference_oxygen_are_converted():
    def slip(**keys):
        return stacks(**keys).loc["stoves", "co_slip_fraction"]

    # 1 ppm of CO is 1.2497 mg/m³ at 0 °C, and flue gas is diluted as 1 / (20.95 − O₂).
    assert slip(**{"stacks.stoves.flue_CO_ppm": 80}) == pytest.approx(slip(**{STOVES: 80 * 1.2497}), rel=1e-4)
    at_11 = slip(**{STOVES: 100, "stacks.reference_O2_dry_pct": 11})
    assert at_11 / slip(**{STOVES: 100}) == pytest.approx((20.95 - 3) / (20.95 - 11), rel=1e-3)


@pytest.mark.parametrize("case", ["typical-pci", "oxygen-furnace"])
def test_feeding_the_stacks_own_co_back_changes_nothing(case):
    before = stacks(case)
    own = {STOVES: before.loc["stoves", "co_mg_m3"], "site_co_kg_t": before["co_kg_t"].sum()}
    with collected_notes() as notes:
        after = stacks(case, **own)
    pd.testing.assert_frame_equal(after, before, rtol=1e-8)
    assert not [note for note in notes if "site_co_kg_t =" in note]


def test_much_flue_co_raises_the_co_and_not_the_methane():
    before, after = stacks(), stacks(**{STOVES: 3000})
    assert after.loc["stoves", "co_kg_t"] > 3 * before.loc["stoves", "co_kg_t"]
    assert after["ch4_kg_t"].sum() == pytest.approx(before["ch4_kg_t"].sum())


def test_the_sites_co_caps_loss_and_under_burn_together_with_a_warning():
    base = bfsim.balance("typical-pci")
    with pytest.warns(bfsim.BfsimWarning, match=r"9.89 kg/t of CO, more than site_co_kg_t = 3.3"):
        capped = bfsim.balance("typical-pci", site_co_kg_t=3.3)
    # CH₄ emitted ≤ CO emitted × the gas's CH₄/CO. bfsim's density of CH₄ is 0.2 % above the ideal one.
    most_kg = 3.3 / molar_mass("CO") * base.top_CH4_pct / base.top_CO_pct * molar_mass("CH4")
    assert capped.ch4_kg_t == pytest.approx(most_kg, rel=3e-3)
    assert stacks(site_co_kg_t=3.3)["co_kg_t"].sum() == pytest.approx(3.3)
    assert (capped.coke_kg_t, capped.top_CO_pct) == pytest.approx((base.coke_kg_t, base.top_CO_pct))
    assert max(capped.element_closure, capped.energy_closure) < 1e-9


def test_stacks_that_pass_the_sites_co_on_their_own_are_said_to_disagree():
    with pytest.warns(bfsim.BfsimWarning, match="the two disagree"):
        assert stacks(**{STOVES: 5000, "site_co_kg_t": 1})["co_kg_t"].sum() == pytest.approx(1)


@settings(max_examples=15)
@given(CASES, SLIPS, CAPS)
def test_a_cap_never_raises_an_estimate_or_widens_its_range(case, slips, caps):
    before, after = (bfsim.load_case(case, **slips, **more) for more in ({}, caps))
    rows = [bfsim.compile_inventory(one, draws=2000).rows.iloc[0] for one in (before, after)]
    # In a loop, less loss leaves a little more hydrogen in the gas, which is no part of the cap.
    slack = 1 + (5e-3 if case == "oxygen-furnace" else 1e-5)
    for name in ("ch4_t", "ch4_high_t", "ch4_max_t"):
        assert rows[1][name] <= rows[0][name] * slack
    assert rows[1].ch4_high_t - rows[1].ch4_low_t <= (rows[0].ch4_high_t - rows[0].ch4_low_t) * 1.02


@settings(max_examples=15)
@given(CASES, SLIPS, CAPS)
def test_carbon_closes_and_ch4_is_the_same_in_every_command(name, slips, caps):
    case = bfsim.load_case(name, **slips, **caps, hot_metal_kt=1000)
    result, total = bfsim.balance(case), bfsim.stacks(case).sum(numeric_only=True)
    streams = result.streams().set_index("name")
    gasified = streams["C_kmol"][streams["direction"] == "in"].sum() - streams.loc["hot metal", "C_kmol"]
    emitted = sum(total[f"{gas.lower()}_kg_t"] / molar_mass(gas) for gas in ("CO2", "CO", "CH4"))
    assert emitted + result.stored_co2_kg_t / molar_mass("CO2") == pytest.approx(gasified, rel=1e-9)
    lines = bfsim.life_cycle(case).contributions.set_index("contribution")["CH4_kg"]
    others = [
        total["ch4_kg_t"],
        bfsim.fuel_emissions(case)["ch4_kg"].item(),
        bfsim.compile_inventory(case, draws=0).rows["ch4_t"].item() / 1000,
        lines.filter(["methane_gas_losses", "methane_underburn"]).sum(),
        bfsim.sweep(case, model="balance", pressure_bar=[case.pressure_bar])["ch4_kg_t"].item(),
    ]
    assert others == pytest.approx([result.ch4_kg_t] * len(others), rel=1e-6)


@pytest.mark.parametrize("keys", [{UNLIT: 100}, {"stacks.flare.underburn_fraction": 1}])
def test_a_flare_that_burns_nothing_is_a_cold_vent(keys):
    table = stacks(**keys, **{"stacks.flare.diameter_m": 1})
    flare, losses = table.loc["flare"], table.loc["losses"]
    assert (flare.n2o_kg_t, flare.so2_kg_t, flare.flue_temperature_c) == (0, 0, 40)
    assert np.isnan(flare.heat_release_mw)
    assert (flare.co_mg_m3, flare.co2_mg_m3) == pytest.approx((losses.co_mg_m3, losses.co2_mg_m3))
    # SCREEN3's formulas give 13 to 36 ppm for such a vent, by its temperature. A burning flare gave 3.9.
    vent = bfsim.read_sources(table.loc[["flare"]].reset_index(), substance="CO")
    assert 13 < bfsim.plume_maximum(vent, substance="CO")["concentration_ppm"].item() < 36


def test_a_partly_unlit_flare_is_two_outlets():
    whole, parts = stacks().loc["flare"], stacks(**{UNLIT: 25})
    assert parts.loc["flare_unlit", "gas_m3_t"] == pytest.approx(whole.gas_m3_t / 4)
    for name in ("heat_release_mw", "n2o_kg_t"):
        assert parts.loc["flare", name] == pytest.approx(0.75 * whole[name])


def test_a_works_own_gas_balance_replaces_the_assumed_flaring(cli):
    assert "IPCC's assumption" in " ".join(cli("stacks", "typical-pci").out.split())
    assert "assumption" not in cli("stacks", "typical-pci", "--set", "stacks.flare.gas_m3_t=30").out
    assert stacks(**{"stacks.flare.gas_m3_t": 30}).loc["flare", "gas_m3_t"] == pytest.approx(30)
    metered = {f"stacks.{name}.gas_m3_t": m3 for name, m3 in {"stoves": 700, "boilers": 1270, "flare": 30}.items()}
    with pytest.warns(bfsim.BfsimWarning, match="take 2000 m³/t"):
        assert stacks(**metered)["gas_pct"].sum() == pytest.approx(100)


@pytest.mark.parametrize("other", ["flue_CO_ppm", "co_slip_fraction"])
def test_co_is_stated_in_one_way(other):
    with pytest.raises(bfsim.InputError, match="state the same thing"):
        bfsim.load_case("typical-pci", **{STOVES: 100, f"stacks.stoves.{other}": 0.5})


def test_the_range_holds_every_published_content():
    # 0.5 % in the USTB's workbook at 141 kg/t of coal, and up to 1.4 % on gas (Kazakov and others, 2012).
    assert bfsim.balance("typical-pci", coal_kg_t=141).top_CH4_high_pct >= 0.5
    assert bfsim.balance("typical-gas", natural_gas_m3_t=60).top_CH4_high_pct >= 1.4
    highs = bfsim.sweep("typical-pci", model="balance", natural_gas_m3_t="0:60:1")["top_CH4_high_pct"]
    assert highs.diff().abs().max() < 0.05


def test_the_outlook_narrows_with_each_measurement(cli):
    case = bfsim.load_case("typical-pci", **AT_100, site_co_kg_t=3.3, calibrated="methane_approach")
    outlook = bfsim.methane_outlook(case)
    assert outlook["unknown"][outlook["is_done"]].tolist() == [
        "no measurement",
        "CH4 in the top gas",
        "flue CO",
        "site CO",
    ]
    assert (outlook["cumulative_high_kg_t"] - outlook["cumulative_low_kg_t"]).is_monotonic_decreasing
    assert outlook["variance_share_pct"].sum() == pytest.approx(100)
    plain = bfsim.methane_outlook("typical-pci").set_index("unknown")
    assert plain.loc["CH4 content", "variance_share_pct"] > 90
    assert "If known: CH4 content" in cli("furnace", "typical-pci", "--measure-next", "--plot", "a.png").out


def test_a_logs_flue_co_caps_its_rows_and_its_totals_alike():
    log = pd.DataFrame({"time": pd.date_range("2024-03-01", periods=20), "hot_metal_t_h": 250, "coal_kg_t": 150})
    replayed = bfsim.replay(log.assign(flue_CO_mg_m3=[50, 150] * 10))
    stated = bfsim.balance("typical-pci", coal_kg_t=150, **AT_100).ch4_kg_t
    assert replayed.series["ch4_kg_t"].tolist() == pytest.approx([stated] * 20, rel=1e-3)
    row = bfsim.compile_inventory(replayed.totals, draws=0).rows.iloc[0]
    assert row.ch4_t / row.hot_metal_kt == pytest.approx(stated, rel=1e-3)
    assert row.method.endswith("capped by flue CO")
    with pytest.warns(bfsim.BfsimWarning, match="too few readings"):
        thin = bfsim.replay(log.assign(flue_CO_mg_m3=[100] + [None] * 19))
    assert thin.series["ch4_kg_t"].min() > 1.1 * stated


def test_the_study_finds_no_break_in_a_burner_and_reports_those_beyond():
    tables = {item.name: item.content for item in run_study("underburn")}
    assert tables["bound"]["conditions"].sum() >= 400
    assert {"hydrogen-rich", "recycled"} <= set(tables["bound"]["gas"])
    assert not tables["bound"]["broken"].any()
    assert len(tables["broken"]) == tables["starved"]["broken"].sum() > 0
