import pickle
from pathlib import Path

import numpy as np
import pytest

import bfsim
import bfsim.furnace.solver.furnace


def test_carbon_nitrogen_and_heat_by_hand():
    b = bfsim.balance(
        "typical-gas", methane_approach=0, **{"coke.volatiles_pct": 0, "coke.ash_pct": 12.32, "coke.moisture_pct": 0}
    )
    gas_kmol = b.top_gas_m3_t / 22.414
    assert gas_kmol * (b.top_CO_pct + b.top_CO2_pct + b.top_CH4_balance_pct) / 100 == pytest.approx(
        (0.87 * b.coke_kg_t - 51.3) / 12.011 + 115 / 22.414, rel=1e-5
    )
    assert b.top_gas_m3_t * b.top_N2_pct == pytest.approx(b.blast_m3_t * 75.9)
    # Handbook heats in MJ: fuel and hot blast against top gas, reduction, metal, slag and losses.
    heat_in = 0.87 * b.coke_kg_t * 32.8 + 115 * 35.8 + b.blast_m3_t * 1.43e-3 * 1115
    top = b.top_gas_m3_t * (b.top_net_mj_m3 + 1.52e-3 * (b.top_temperature_c - 25))
    assert heat_in == pytest.approx(
        top + 939 * 7.06 + 51.3 * 32.8 + 5.3 * 28 + 1290 + 1.6 * b.slag_kg_t + 730, rel=0.015
    )


def test_methane_from_coke_volatiles():
    # Kazakov: 400–500 kg of coke with 1.1 % volatiles, 20 % of them CH4 by mass, in 1500 m³ gives 0.08–0.10 %.
    coke = {"volatiles_pct": 1.1, "volatiles_basis": "mass", "volatiles": {"CH4": 20, "CO": 40, "N2": 37, "H2": 3}}
    assert (
        0.08
        <= bfsim.balance("typical-gas", coke=coke, natural_gas_m3_t=40, blast_oxygen_pct=22).top_CH4_volatiles_pct
        <= 0.10
    )


def test_slip_and_the_approach_to_the_bound():
    none, full = (bfsim.balance("typical-gas", methane_approach=a, injectant_slip_pct=2) for a in (0, 1))
    assert (
        none.top_CH4_slip_pct == pytest.approx(100 * 0.02 * 115 / none.top_gas_m3_t) and none.top_CH4_secondary_pct == 0
    )
    assert full.top_CH4_pct == pytest.approx(bfsim.sweep(full.case, peak=True)["CH4_dry_pct"][0], rel=1e-4)
    assert full.methane_approach_is == "assumed"


@pytest.mark.parametrize(
    ("case", "ranges"),
    [
        ("typical-gas", {"natural_gas_m3_t": (0, 150), "blast_oxygen_pct": (22, 28), "pressure_bar": (1, 4)}),
        ("typical-pci", {"coal_kg_t": (0, 220), "hydrogen_m3_t": (0, 300), "shaft_efficiency": (0.8, 1)}),
        ("oxygen-furnace", {"recycle.tuyere_m3_t": (300, 600), "capture.removed_pct": (80, 100)}),
    ],
)
def test_an_interpolated_peak_says_so_and_meets_the_solved_one(case, ranges):
    points = bfsim.sample(1024, **ranges)
    with pytest.warns(bfsim.BfsimWarning, match="was interpolated"):
        fitted = bfsim.sweep(case, model="balance", scenarios=points)
    solved = bfsim.sweep(bfsim.load_case(case, methane_peaks="solved"), model="balance", scenarios=points)
    assert set(solved["bound_is"]) == {"solved"} and (fitted["bound_is"] == "interpolated").mean() > 0.5
    assert 0 < (fitted["bound_CH4_dry_pct"] / solved["bound_CH4_dry_pct"] - 1).abs().max() < 0.005


def test_the_peak_is_found_only_for_a_result_that_needs_it(monkeypatch):
    def refuse(*_, **__):
        raise AssertionError("a peak was sought")

    monkeypatch.setattr("bfsim.furnace.methane.peak.find_peaks", refuse)
    result = bfsim.balance("typical-gas", coal_kg_t=10)
    frame = bfsim.sweep("typical-gas", model="balance", columns="coke_kg_t,energy_closure", coal_kg_t=[10])
    assert frame["coke_kg_t"][0] == pytest.approx(result.coke_kg_t) and len(result.streams())
    with pytest.raises(AssertionError, match="a peak was sought"):
        result["ch4_kg_t"]


def test_the_stacks_the_life_cycle_and_the_report_solve_the_furnace_once(monkeypatch, tmp_path):
    calls, find_root = [], bfsim.furnace.solver.furnace.find_root
    monkeypatch.setattr("bfsim.furnace.solver.furnace.find_root", lambda *given: calls.append(1) or find_root(*given))
    for run in (bfsim.stacks, bfsim.life_cycle, lambda case: bfsim.write_report(case, tmp_path / "r.html")):
        calls.clear()
        run("oxygen-furnace")
        assert len(calls) == 1


def test_a_balance_survives_pickling():
    result = bfsim.balance("oxygen-furnace")
    copy = pickle.loads(pickle.dumps(result))
    assert copy.to_frame().equals(result.to_frame()) and copy.streams().equals(result.streams())


def test_backwards_recovers_the_parameters():
    truth = bfsim.balance("typical-pci", shaft_efficiency=0.94, heat_loss_mj_t=700)
    case = bfsim.infer_case("typical-pci", **{key: truth[key] for key in ("coke_kg_t", "top_CO_pct", "top_CO2_pct")})
    assert (case.shaft_efficiency, case.heat_loss_mj_t) == pytest.approx((0.94, 700), rel=1e-5)
    assert case.replace(heat_loss_mj_t=1).calibrated == ("shaft_efficiency",)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"natural_gas_m3_t": 400}, "too little oxygen|flame is no hotter"),
        ({"burden": {}}, "no iron"),
    ],
)
def test_impossible_operation_is_refused(changes, cause):
    with pytest.raises(bfsim.InputError, match=cause):
        bfsim.balance("typical-gas", **changes)


def test_a_cold_flame_is_flagged_and_an_impossible_row_is_empty():
    frame = bfsim.sweep("typical-gas", model="balance", natural_gas_m3_t=[115, 140, 400])
    assert frame["flags"].tolist() == ["", "cold flame", ""] and np.isnan(frame["coke_kg_t"][2])


def test_the_result_feeds_the_inventory_and_combustion():
    result = bfsim.balance("typical-gas")
    row = bfsim.compile_inventory(result.inventory_table(1000), draws=0).rows.iloc[0]
    assert (row["ch4_t"], row["method"]) == (
        pytest.approx(1000 * result.ch4_kg_t),
        "2: modelled CH4 (balance estimate)",
    )
    assert bfsim.fuel_properties(result.top_gas())["net_mj_m3"][0] == pytest.approx(result.top_net_mj_m3, rel=2e-3)


@pytest.mark.parametrize("objective", ["co2e", "coke"])
def test_no_point_of_the_window_beats_the_optimum(objective):
    case = bfsim.load_case("typical-gas", methane_approach=0)
    best, window = bfsim.optimise(case, objective), bfsim.operating_window(case)
    assert (
        best.flags == ""
        and best[f"{objective}_kg_t"] <= window[window["within_limits"]][f"{objective}_kg_t"].min() + 0.01
    )


def test_cost_follows_the_prices():
    prices = {"coke_per_t": 300, "oxygen_per_1000_m3": 80}
    cheap, dear = (
        bfsim.optimise(bfsim.load_case("typical-gas", prices=prices | {"natural_gas_per_1000_m3": p}), "cost")
        for p in (20, 900)
    )
    assert cheap.natural_gas_m3_t > 100 > dear.natural_gas_m3_t
    with pytest.raises(bfsim.InputError, match=r"prices\.coke_per_t"):
        bfsim.optimise("typical-gas", "cost")


@pytest.mark.parametrize(
    "arguments",
    [
        "furnace typical-pci --change coal_kg_t=180 --plot p.png",
        "furnace typical-gas --measured coke_kg_t=420,top_CO_pct=24.1,top_CO2_pct=17.5 --diagram "
        "baur-glaessner --plot p.png",
        "furnace oxygen-furnace --streams --diagram sankey --plot p.png",
        "window oxygen-furnace --vary recycle.tuyere_m3_t=300:700:50 --plot p.png",
        "sweep hot-hydrogen --model balance --vary gases.hydrogen.temperature_c=25,900 --plot p.png",
        "window typical-pci --vary coal_kg_t=50:250:25 --vary blast_oxygen_pct=21:27:1 --plot p.png",
        "sweep typical-pci --model balance --vary coal_kg_t=100:200:50 --plot p.png",
        "optimise typical-pci --objective coke --free blast_temperature_c=1000:1250 --save-case p.toml",
    ],
)
def test_commands(cli, arguments):
    run = cli(*arguments.split())
    assert run.code == 0, run.err
    assert Path(arguments.split()[-1]).exists()


def test_only_the_proportions_of_the_ores_matter():
    assert bfsim.balance("typical-gas", **{"burden.sinter.rate_kg_t": 100}).top_CH4_pct == pytest.approx(
        bfsim.balance("typical-gas").top_CH4_pct
    )


def test_a_gas_analysis_that_does_not_fit_is_said():
    with pytest.warns(bfsim.BfsimWarning, match="against the measured 40.5"):
        bfsim.infer_case("typical-pci", coke_kg_t=390, top_CO_pct=22, top_CO2_pct=18.5)
