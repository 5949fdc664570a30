"""Hot gas, shaft injection, oxygen, capture and recycling, and the chain that follows from them."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

import bfsim
from bfsim.base.shipped import EXAMPLES

COLD_OXYGEN = {"blast_oxygen_pct": 95, "blast_temperature_c": 25, "blast_moisture_g_m3": 0, "capture.removed_pct": 97}
GASES = {"CO": "CO", "CO2": "CO2", "H2": "H2", "N2": "N2", "CH4": "CH4_balance"}
OF_THE_FURNACE = [
    *("coke_kg_t", "blast_m3_t", "raft_c", "top_temperature_c", "top_gas_m3_t", "direct_reduction_pct", "slag_kg_t"),
    *(f"top_{name}_pct" for name in GASES.values()),
    *("top_CH4_pct", "bound_CH4_dry_pct", "ch4_loss_kg_t", "rist_slope", "rist_hearth_y", "gas_heating_mj_t"),
]


def numbers(result, *without):
    return {name: value for name, value in result.items() if isinstance(value, float) and name not in without}


def oxygen_furnace(**keys):
    return bfsim.load_case("oxygen-furnace", **keys)


# A separate trial, which closed the loop by substitution. It had the same zones, so this checks only the wiring.
@pytest.mark.parametrize(
    ("tuyere", "shaft", "coke_kg_t", "flame_c", "top_c", "co_pct", "co2_kg_t"),
    [
        (565, 0, 264.5, 2122, 68, 51.8, 1113),
        (700, 0, 232.9, 1968, 145, 50.6, 1013),
        (300, 265, 275.6, 2444, 74, 52.1, 1148),
    ],
)
def test_the_trials_recycling(tuyere, shaft, coke_kg_t, flame_c, top_c, co_pct, co2_kg_t):
    flows = {"tuyere_m3_t": tuyere, "shaft_m3_t": shaft}
    result = bfsim.balance(EXAMPLES / "furnaces" / "ieaghg-152.toml", **COLD_OXYGEN, recycle=flows)
    assert (result.coke_kg_t, result.top_CO_pct, result.co2_kg_t) == pytest.approx(
        (coke_kg_t, co_pct, co2_kg_t), rel=1e-3
    )
    assert (result.raft_c, result.top_temperature_c) == pytest.approx((flame_c, top_c), abs=1)


@pytest.mark.parametrize(
    ("celsius", "level", "coke_kg_t", "flame_c"), [(900, "tuyere", 330.6, 2057), (900, "shaft", 330.6, 2231)]
)
def test_the_trials_hot_hydrogen(celsius, level, coke_kg_t, flame_c):
    gas = {"rate_m3_t": 200, "composition": {"H2": 100}, "temperature_c": celsius, "level": level}
    result = bfsim.balance("typical-pci", blast_oxygen_pct=28, gases={"hot": gas})
    assert (result.coke_kg_t, result.raft_c) == pytest.approx((coke_kg_t, flame_c), rel=5e-4)
    assert result.gas_heating_mj_t == pytest.approx(200 / 22.414 * 25.97, rel=1e-3)  # NIST-JANAF, at 1173 K


def test_no_recycling_equals_the_plain_furnace():
    plain = numbers(bfsim.balance("typical-pci"))
    row = bfsim.sweep("typical-pci", model="balance", **{"recycle.tuyere_m3_t": [0, 100]}).iloc[0]
    assert row[list(plain)].to_dict() == pytest.approx(plain, rel=1e-5, abs=1e-9)


def test_capture_alone_changes_nothing_in_the_furnace():
    plain, captured = (
        bfsim.balance("typical-pci"),
        bfsim.balance("typical-pci", capture={"removed_pct": 90, "stored_pct": 50}),
    )
    assert [captured[name] for name in OF_THE_FURNACE] == pytest.approx([plain[name] for name in OF_THE_FURNACE])
    in_gas_kg = plain.top_gas_m3_t * plain.top_CO2_pct / 100 * 44.009 / 22.414
    assert captured.captured_co2_kg_t == pytest.approx(0.9 * 0.985 * in_gas_kg, rel=1e-5)
    assert plain.co2_kg_t - captured.co2_kg_t == pytest.approx(captured.captured_co2_kg_t / 2)
    assert (captured.ch4_kg_t, captured.spare_gas_mj_t) == pytest.approx((plain.ch4_kg_t, plain.spare_gas_mj_t))


@pytest.mark.parametrize("name", ["natural_gas", "coke_oven_gas", "hydrogen"])
def test_a_cold_gas_equals_the_same_gas_under_its_old_key(name):
    case = bfsim.load_case("typical-pci", injectant_slip_pct=3)
    old = bfsim.balance(case, **{f"{name}_m3_t": 50})
    new = bfsim.balance(case, gases={"same": {"rate_m3_t": 50, "composition": getattr(case, name, {"H2": 100})}})
    labels = (f"{name}_m3_t", "other_gases_m3_t", "raft_aist_c")
    assert numbers(new, *labels) == pytest.approx(numbers(old, *labels), rel=1e-6, abs=1e-9)
    tier_2 = [
        bfsim.compile_inventory(side.case, draws=0).emissions.query("gas == 'CO2'")["emission_t"].sum()
        for side in (old, new)
    ]
    assert tier_2[1] == pytest.approx(tier_2[0])


@pytest.mark.parametrize("methane", ["beside", "inside"])
def test_recycled_gas_equals_a_bought_gas_in_all_but_its_carbon(methane):
    case = oxygen_furnace(
        air={"O2": 21, "N2": 79}, injectant_slip_pct=5, secondary_methane=methane, capture={"removed_pct": 97}
    )
    looped = bfsim.balance(case)
    composition = looped.export_gas().composition
    gases = {
        "low": {"rate_m3_t": 500, "temperature_c": 1250, "composition": composition},
        "high": {"rate_m3_t": 150, "temperature_c": 900, "composition": composition, "level": "shaft"},
    }
    bought = bfsim.balance(case.replace(recycle={}, gases=gases))
    assert [bought[name] for name in OF_THE_FURNACE] == pytest.approx(
        [looped[name] for name in OF_THE_FURNACE], rel=1e-5
    )
    carbon_kmol = 650 / 22.414 * (composition["CO"] + composition["CO2"] + composition["CH4"]) / 100
    assert bought.co2_kg_t - looped.co2_kg_t == pytest.approx(44.009 * carbon_kmol, rel=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_carbon_is_counted_once_in_every_command(seed):
    draw = np.random.default_rng(seed).uniform
    keys = {"capture.stored_pct": draw(0, 100), "recycle.tuyere_m3_t": draw(200, 520), "gas_loss_pct": draw(0.2, 4)}
    keys |= {"coke.biogenic_pct": 15 * seed, "hot_metal_kt": 1000}
    keys |= {"gases.bio": {"rate_m3_t": 20, "composition": {"CH4": 60, "CO2": 40}, "biogenic_pct": 20 * seed}}
    keys |= {"stacks.stoves.underburn_fraction": draw(0, 0.05)} if seed % 2 else {}
    case = oxygen_furnace(**keys)
    result, stacks = bfsim.balance(case), bfsim.stacks(case).sum(numeric_only=True)
    carbon_in = result.streams().query("direction == 'in'")["C_kmol"].sum()
    as_co2_kg = result.co2_kg_t + result.biogenic_co2_kg_t + result.stored_co2_kg_t
    assert as_co2_kg / 44.009 + result.ch4_kg_t / 16.043 + 45.3 / 12.011 == pytest.approx(carbon_in, rel=1e-9)
    assert stacks.gas_m3_t + result.recycled_gas_m3_t + result.stored_co2_kg_t * 22.414 / 44.009 == pytest.approx(
        result.top_gas_m3_t, rel=1e-5
    )

    cycle, inventory = (
        bfsim.life_cycle(case).contributions.set_index("contribution"),
        bfsim.compile_inventory(case, draws=0),
    )
    burnt, by_gas = bfsim.fuel_emissions(case).iloc[0], inventory.emissions.groupby("gas")["emission_t"].sum() / 1000
    methane = [
        stacks.ch4_kg_t,
        burnt.ch4_kg,
        by_gas["CH4"],
        cycle.CH4_kg[["methane_gas_losses", "methane_underburn"]].sum(),
    ]
    assert methane == pytest.approx([result.ch4_kg_t] * 4)
    fossil = [stacks.final_fossil_co2_kg_t, burnt.final_fossil_co2_kg, cycle.CO2_kg["direct"]]
    assert fossil == pytest.approx([result.co2_kg_t] * 3)
    # Tier 2 takes 44/12, and does not take off the carbon that escapes as CH4.
    assert by_gas["CO2"] == pytest.approx(result.co2_kg_t, abs=1.5)


def test_losses_fall_on_all_the_gas_and_under_burn_on_the_export():
    result = bfsim.balance("oxygen-furnace")
    methane_kg = result.top_gas_m3_t * result.top_CH4_pct / 100 * 0.7171  # kg/m³ at 0 °C
    exported = result.export_gas_m3_t / (result.export_gas_m3_t + 650)
    assert result.ch4_loss_kg_t == pytest.approx(0.015 * methane_kg, rel=1e-4)
    assert result.ch4_underburn_kg_t == pytest.approx(0.985 * exported * 0.005 * methane_kg, rel=1e-4)


def test_the_life_cycle_bears_the_gas_plant():
    result, parts = (
        bfsim.balance("oxygen-furnace"),
        bfsim.life_cycle("oxygen-furnace").contributions.set_index("contribution"),
    )
    kwh = {"co2_removal": 0.105 * result.captured_co2_kg_t, "co2_compression": 0.187 * result.stored_co2_kg_t}
    kwh["recycle_compression"] = 60 * 0.650
    assert parts.CO2_kg[list(kwh)].tolist() == pytest.approx([0.504 * amount for amount in kwh.values()])
    assert parts.CO2_kg["oxygen"] == pytest.approx(0.355 * result.oxygen_m3_t)
    # The heaters burn the gas that they need, at 80 %. Four fifths of the rest displaces 504 kg for each 9800 MJ.
    spare_mj = result.export_gas_m3_t * result.export_net_mj_m3 - result.gas_heating_mj_t / 0.8
    assert parts.CO2_kg["exported_gas"] == pytest.approx(-0.8 * spare_mj * 504 / 9800)
    electric = bfsim.life_cycle(
        oxygen_furnace(**{"upstream.gas_heating": "electricity", "upstream.grid_co2_kg_mwh": 100})
    )
    heating = electric.contributions.set_index("contribution").CO2_kg["electric_gas_heating"]
    assert heating == pytest.approx(result.gas_heating_mj_t / 3600 * 100)


def test_a_gas_bears_its_own_burden_and_price():
    assert bfsim.life_cycle("hot-hydrogen").contributions.set_index("contribution").CO2_kg[
        "gas_hydrogen"
    ] == pytest.approx(18)
    with pytest.warns(bfsim.BfsimWarning, match="Give gases.hydrogen.upstream_co2e_kg_m3"):
        bfsim.life_cycle(bfsim.load_case("hot-hydrogen", **{"gases.hydrogen.upstream_co2e_kg_m3": None}))
    case = bfsim.load_case("hot-hydrogen", prices={"coke_per_t": 300, "coal_per_t": 150, "oxygen_per_1000_m3": 80})
    free = {"gases.hydrogen.rate_m3_t": (0, 200)}
    with pytest.raises(bfsim.InputError, match=r"gases\.hydrogen\.price_per_1000_m3"):
        bfsim.optimise(case, "cost", **free)
    cheap, dear = (
        bfsim.optimise(case.replace(**{"gases.hydrogen.price_per_1000_m3": p}), "cost", **free) for p in (10, 400)
    )
    assert (cheap.other_gases_m3_t, dear.other_gases_m3_t) == pytest.approx((200, 0), abs=0.1)


def test_the_equilibrium_feed_holds_what_is_injected():
    for name in ("oxygen-furnace", "hot-hydrogen"):
        result, peak = bfsim.balance(name), bfsim.sweep(name, peak=True).iloc[0]
        assert peak.CH4_dry_pct == pytest.approx(result.bound_CH4_dry_pct, rel=1e-4)
        nitrogen_kmol = peak.N2_kmol + peak.NH3_kmol / 2 + peak.Ar_kmol
        assert nitrogen_kmol == pytest.approx(result.top_gas_m3_t * result.top_N2_pct / 2241.4, rel=1e-4)


def test_a_hydrocarbon_in_the_shaft_is_refused_or_said_to_pass():
    gas = {"rate_m3_t": 50, "level": "shaft"}
    with pytest.raises(bfsim.InputError, match="C2H6 cannot burn in the shaft"):
        bfsim.balance("typical-pci", gases={"raw": gas | {"composition": {"CH4": 95, "C2H6": 5}}})
    with pytest.warns(bfsim.BfsimWarning, match="CH4 in gases.raw cannot burn in the shaft"):
        result = bfsim.balance("typical-pci", gases={"raw": gas | {"composition": {"CH4": 10, "H2": 90}}})
    assert result.top_CH4_slip_pct * result.top_gas_m3_t / 100 == pytest.approx(5)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"recycle.tuyere_m3_t": 1500}, "more gas is drawn for recycling than the furnace makes"),
        ({"recycle.tuyere_m3_t": 2000, "gas_loss_pct": 0, "blast_oxygen_pct": 60}, "nitrogen has too little way out"),
        ({"capture": {}, "recycle": {"tuyere_m3_t": 600}}, "more reducing gas than the ore can use"),
    ],
)
def test_a_loop_that_cannot_close_says_why(keys, cause):
    with pytest.raises(bfsim.InputError, match=cause):
        bfsim.balance(oxygen_furnace(**keys))


def test_a_loop_that_cannot_heat_its_gas_or_lose_its_nitrogen_is_flagged():
    with pytest.warns(bfsim.BfsimWarning, match="too little gas is left to heat"):
        short = bfsim.balance(oxygen_furnace(**{"recycle.tuyere_m3_t": 600}))
    assert short.spare_gas_mj_t == pytest.approx(0, abs=1e-6)
    assert short.electric_heating_mj_t == pytest.approx(
        short.gas_heating_mj_t - 0.8 * short.export_gas_m3_t * short.export_net_mj_m3
    )
    assert bfsim.balance(short.case.replace(**{"upstream.gas_heating": "electricity"})).flags == ""
    with pytest.warns(bfsim.BfsimWarning, match="nitrogen has too little way out"):
        bfsim.balance(oxygen_furnace(**{"recycle.tuyere_m3_t": 1000}))


def test_no_point_of_a_wild_sweep_fails_silently():
    ranges = {"recycle.tuyere_m3_t": (0, 2000), "recycle.shaft_m3_t": (0, 2000), "capture.removed_pct": (0, 100)}
    ranges |= {
        "blast_oxygen_pct": (21, 100),
        "blast_temperature_c": (0, 1400),
        "coal_kg_t": (0, 300),
        "gas_loss_pct": (0, 10),
    }
    names = "coke_kg_t,export_gas_m3_t,export_N2_pct,element_closure,energy_closure"
    frame = bfsim.sweep(
        "oxygen-furnace", model="balance", columns=names, scenarios=bfsim.sample(4096, seed=2, **ranges)
    )
    runs = frame["status"] == "ok"
    assert runs.sum() > 400 and (frame["coke_kg_t"].notna() == runs).all()
    assert frame["element_closure"].max() < 1e-9 and frame["energy_closure"].max() < 1e-6
    assert frame[["export_gas_m3_t", "export_N2_pct"]].min(axis=None) >= 0


def test_a_result_far_from_the_checked_furnaces_says_so():
    with pytest.warns(bfsim.BfsimWarning, match="constant shaft efficiency is a guess"):
        result = bfsim.balance("typical-pci", hydrogen_m3_t=550, blast_oxygen_pct=38)
    assert result.direct_reduction_pct < 12 and "direct reduction" in result.caveat
    with pytest.warns(bfsim.BfsimWarning, match="The result `caveat` says which"):
        bfsim.sweep("oxygen-furnace", model="balance", columns="coke_kg_t")


def test_pure_cold_oxygen_needs_no_stoves():
    result = bfsim.balance("typical-pci", blast_oxygen_pct=100, blast_temperature_c=25, blast_moisture_g_m3=0)
    assert result.oxygen_m3_t == pytest.approx(result.blast_m3_t) and result.top_N2_pct < 1
    assert bfsim.stacks(result.case).set_index("name")["gas_m3_t"]["stoves"] == 0


def test_a_replacement_ratio_is_the_slope_of_the_closed_loop():
    result, more = bfsim.balance("oxygen-furnace"), bfsim.balance("oxygen-furnace", natural_gas_m3_t=0.1)
    assert result.replacement_kg_per_m3_gas == pytest.approx((result.coke_kg_t - more.coke_kg_t) / 0.1, rel=2e-3)


def test_the_rist_line_meets_the_direct_reduction_and_the_blast():
    case = oxygen_furnace(**{"coke.ash": {"SiO2": 100}, "coals.blend.ash": {"SiO2": 100}})
    result, streams = bfsim.balance(case), bfsim.balance(case).streams().set_index("name")
    iron_kmol, bosh = streams.Fe_kmol["hot metal"], streams.loc["bosh gas"]
    # At X = 1 the ore still holds the oxygen that carbon takes. Below Y = 0 stand the tuyeres' gas, and Si and S.
    assert result.rist_hearth_y == pytest.approx(result.direct_reduction_pct / 100 * result.rist_ore_y, rel=1e-6)
    others_kmol = 2 * streams.Si_kmol["hot metal"] + streams.S_kmol["slag"]
    in_coke_kmol = streams.H_kmol["solids at the reserve zone"] / 2
    below_kmol = bosh.O_kmol + bosh.H_kmol / 2 + others_kmol + in_coke_kmol
    assert result.rist_hearth_y - result.rist_hearth_slope == pytest.approx(-below_kmol / iron_kmol, rel=1e-6)


def test_the_optimum_stops_where_the_gas_can_no_longer_heat_itself():
    best = bfsim.optimise("oxygen-furnace", "coke", **{"recycle.tuyere_m3_t": (300, 900)})
    window = bfsim.operating_window("oxygen-furnace", "recycle.tuyere_m3_t", np.arange(300, 901, 5), [95])
    assert best.flags == "" and best.spare_gas_mj_t < 10
    assert best.coke_kg_t <= window[window["within_limits"]]["coke_kg_t"].min()


def test_stored_co2_goes_to_the_recovery_columns(tmp_path):
    table = pd.DataFrame({"country": "Sweden", "year": [2030], "hot_metal_kt": 2000, "co2_factor_t_t": 1.1})
    table = table.assign(
        stored_co2_kt=1600, stored_biogenic_co2_kt=200, co2_factor_uncertainty_pct=4, hot_metal_uncertainty_pct=0
    )
    inventory = bfsim.compile_inventory(table, draws=0)
    iron = inventory.emissions.query("source == 'pig iron'").iloc[0]
    # 4 % of the 2200 kt that are made falls on the 800 that are left.
    assert (iron.emission_t, iron.stored_fossil_t, iron.uncertainty_pct) == pytest.approx((800e3, 1400e3, 11))
    bfsim.save_inventory(inventory, tmp_path / "i.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "i.xlsx")["Table2(I).A-H"]
    # The table's notes: final emissions, a factor before recovery, and recovery as negative numbers.
    assert [sheet[f"{column}51"].value for column in "EHKL"] == pytest.approx([1.1, 600, -1400, -200])
    assert [sheet[f"{column}49"].value for column in "HKL"] == pytest.approx([600, -1400, -200])
    assert inventory.methods["text"].str.contains("reported as recovery").any()
    assert (
        bfsim.compare_inventories(tmp_path / "i.xlsx", inventory, table="emissions")["difference_t"].abs().max() < 1e-6
    )


def test_stored_co2_needs_a_higher_tier_and_the_co2_to_store():
    table = pd.DataFrame({"year": [2030], "hot_metal_kt": 2000, "stored_co2_kg_t": 1200})
    with pytest.warns(bfsim.BfsimWarning, match="stored_co2_kg_t is not used"):
        assert bfsim.compile_inventory(table, draws=0).emissions.query("gas == 'CO2'")["emission_t"].sum() == 2.7e6
    with pytest.raises(bfsim.InputError, match="makes only 1100"):
        bfsim.compile_inventory(table.assign(co2_factor_t_t=1.1), draws=0)


def test_an_oxygen_rate_that_suits_two_furnaces_is_said_to():
    rate_m3_t = bfsim.balance("oxygen-furnace").oxygen_m3_t
    with pytest.warns(bfsim.BfsimWarning, match="suits two furnaces"):
        leaner = bfsim.balance(oxygen_furnace(oxygen_m3_t=rate_m3_t))
    # The twin is real: stated by its share of oxygen, it needs the same rate.
    assert leaner.blast_oxygen_pct < 90
    same = bfsim.balance(oxygen_furnace(blast_oxygen_pct=leaner.blast_oxygen_pct))
    assert same.oxygen_m3_t == pytest.approx(rate_m3_t)


@pytest.mark.parametrize("logged", ["air_m3_h", "blast_m3_h", "hot_metal_t_h", "blast_m3_h,hot_metal_t_h"])
def test_the_log_of_an_oxygen_furnace_gives_that_furnace_back(logged):
    result = bfsim.balance("oxygen-furnace")
    flows = {"blast_m3_h": result.blast_m3_t, "air_m3_h": result.blast_m3_t - result.oxygen_m3_t, "hot_metal_t_h": 1}
    log = {name: 170 * flows[name] for name in logged.split(",")} | {"oxygen_m3_h": 170 * result.oxygen_m3_t}
    log = pd.DataFrame(log | {"time": ["2024-01-01", "2024-01-02"], "coal_t_h": 170 * 0.152})
    with pytest.warns(bfsim.BfsimWarning, match="far from any furnace"):
        series = bfsim.replay(log, "oxygen-furnace").series
    assert series["coke_kg_t"][0] == pytest.approx(result.coke_kg_t, rel=1e-4)
    assert series["hot_metal_t_h"][0] == pytest.approx(170, rel=1e-4)


def test_a_furnace_on_biogenic_carbon_alone_has_no_fossil_co2(cli):
    biogenic = ("--set", "coke.biogenic_pct=100", "--set", "coals.blend.biogenic_pct=100")
    assert cli("init", "hot-hydrogen", *biogenic, "--out", "bio.toml").code == 0
    assert cli("inventory", "bio.toml").code == 0


def test_oxygen_in_the_shaft_is_refused():
    with pytest.raises(bfsim.InputError, match="would burn gas in the shaft"):
        oxygen_furnace(gases={"x": {"rate_m3_t": 50, "composition": {"O2": 100}, "level": "shaft"}})


def test_scenarios_take_dotted_keys_that_are_words(write):
    table = bfsim.read_scenarios(write("name,gases.x.level\na,shaft\nb,tuyere\n", "scenarios.csv"))
    assert table["gases.x.level"].tolist() == ["shaft", "tuyere"]
