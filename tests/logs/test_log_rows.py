"""Logs as plants keep them: every running hour counts, and a column out of scale is named."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import bfsim

INPUTS = Path(__file__).parent / "inputs"


def hourly(hours=48, **columns):
    return pd.DataFrame({"time": pd.date_range("2024-03-01", periods=hours, freq="h"), **columns})


def test_hours_whose_top_is_too_cold_are_flagged_and_count():
    log = pd.read_csv(INPUTS / "high-oxygen.csv")
    for table in (log, log.assign(blast_oxygen_pct=log["blast_oxygen_pct"] + 3), log.assign(blast_oxygen_pct=42)):
        result = bfsim.replay(table)
        assert result.totals["hot_metal_kt"][0] == pytest.approx(2.4)  # six hours of 400 t
        assert result.series["flags"].iloc[-1] == "cold top" and result.series["co2_kg_t"].notna().all()


def test_logged_coke_corrects_the_years_co2_by_its_carbon():
    model = bfsim.balance("typical-pci")
    totals = bfsim.replay(hourly(hot_metal_t_h=200, coal_kg_t=154.9, coke_kg_t=model.coke_kg_t + 30)).totals
    # The case's coke holds 85.1 % of fixed carbon, and 0.2 % more in its volatiles.
    assert totals["co2_kg_t"][0] - model.co2_kg_t == pytest.approx(30 * 0.853 * 44.009 / 12.011, rel=0.002)


def test_an_oxygen_furnaces_log_carries_its_stored_co2_to_the_inventory():
    model = bfsim.balance("oxygen-furnace")
    log = hourly(blast_m3_h=250 * model.blast_m3_t, blast_temperature_c=25, coal_t_h=[38] * 20 + [None] * 8 + [38] * 20)
    totals = bfsim.replay(log, "oxygen-furnace").totals
    assert totals["hot_metal_kt"][0] == pytest.approx(12, rel=1e-4)
    inventory = bfsim.compile_inventory(totals, draws=0)
    assert inventory.emissions["stored_fossil_t"].sum() == pytest.approx(12 * model.stored_co2_kg_t, rel=1e-4)
    assert inventory.rows["ch4_t"][0] == pytest.approx(12 * model.ch4_kg_t, rel=1e-3)


def test_a_gap_takes_the_neighbours_and_is_marked():
    series = bfsim.replay(INPUTS / "gap.csv").series
    assert (series["blast_temperature_c"] == 1000).all() and series["filled"][2] == "blast_temperature_c"
    long = hourly(hot_metal_t_h=200, blast_temperature_c=[1000] * 10 + [None] * 30 + [1000] * 8)
    assert (bfsim.replay(long).series["blast_temperature_c"] == 1000).all()


def test_us_units_and_a_time_column_with_no_header():
    row = bfsim.replay(INPUTS / "us-units.csv").series.iloc[0]
    assert (row["coal_kg_t"], row["hot_metal_t_h"]) == pytest.approx((125, 6000 * 0.90718474 / 24))
    assert bfsim.replay(INPUTS / "blank-time-header.csv").totals["hot_metal_kt"][0] == pytest.approx(1.2)


def test_the_remedy_for_a_scaled_flow_works(cli):
    path = str(INPUTS / "scaled-blast.csv")
    assert "air_m3_h is usually 33.6, too small" in cli("replay", path).err
    assert (cli("replay", path, "--unit", "air_m3_h=10000 m3/h", "--format", "csv").frame["status"] == "ok").all()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"coal_t_h": 40_000}, "coal_t_h is usually 40000, too large"),
        ({"hot_metal_t_h": 6000}, "hot_metal_t_h is usually 6000, too large"),
        ({"air_m3_h": 5000}, "air_m3_h seems out of scale"),
        ({"blast_temperature_c": 25}, "blast_temperature_c is usually 25"),
        ({"blast_temperature_c": 2100}, "blast_temperature_c is usually 2100"),
    ],
)
def test_the_column_out_of_scale_is_named(change, message):
    with pytest.raises(bfsim.InputError, match=message):
        bfsim.replay(hourly(**{"air_m3_h": 3e5, "coal_t_h": 40, "oxygen_m3_h": 9000} | change))


def test_steam_is_blast_moisture():
    case = bfsim.load_case("typical-pci", blast_moisture_g_m3=0)
    row = bfsim.replay(hourly(2, hot_metal_t_h=200, steam_t_h=4), case).series.iloc[0]
    moist = bfsim.balance(case, blast_moisture_g_m3=20e3 / row["blast_m3_t"])
    assert (row["coke_kg_t"], row["top_H2_pct"]) == pytest.approx((moist.coke_kg_t, moist.top_H2_pct))


def test_parts_add_up_and_thermocouples_average():
    log = hourly(hot_metal_t_h=200, **{"Lump coke (kg/t)": 340, "Nut coke (kg/t)": 35, "A1": 10, "A2": 20})
    tags = {"A1": "coal_t_h", "A2": "coal_t_h", "T1": "top_temperature_c", "T2": "top_temperature_c"}
    result = bfsim.replay(log.assign(T1=100, T2=140), log_format=bfsim.LogFormat(tags=tags))
    row = result.series.iloc[0]
    assert row[["measured_coke_kg_t", "coal_kg_t", "measured_top_temperature_c"]].tolist() == [375, 150, 120]
    assert result.totals["coke_kg_t"][0] == pytest.approx(375)
    with pytest.raises(bfsim.InputError, match="nut coke is logged without"):
        bfsim.replay(log.drop(columns="Lump coke (kg/t)"))


def test_daily_values_hold_for_their_day():
    def daily(first, second):
        return [{6: first, 30: second}.get(hour) for hour in range(48)]

    log = hourly(coal_kg_t=150, Si=daily(0.3, 0.9), pellets_kg_t=daily(300, 600), scrap_kg_t=daily(0, 50))
    series = bfsim.replay(log).series
    changes = {"hot_metal.Si_pct": 0.9, "burden.pellets.rate_kg_t": 600, "burden.s": {"kind": "scrap", "rate_kg_t": 50}}
    assert np.allclose(series["coke_kg_t"][24:], bfsim.balance("typical-pci", coal_kg_t=150, **changes).coke_kg_t)
    assert series["coke_kg_t"][:24].nunique() == 1 and (series["filled"] == "").all()


def test_an_unexplained_row_counts_from_its_gas_or_else_its_neighbours():
    usual, worse = (bfsim.balance("typical-pci", coal_kg_t=150, shaft_efficiency=share) for share in (0.9, 0.85))
    case, log = usual.case, hourly(hot_metal_t_h=200.0, coal_t_h=30.0)
    for rows, truth in ((slice(None), usual), (slice(10, 19), worse)):
        log.loc[rows, "blast_m3_h"] = 200 * usual.blast_m3_t
        for name in ("top_CO_pct", "top_CO2_pct", "top_H2_pct"):
            log.loc[rows, name] = truth[name]
    log.loc[10:19, "coal_t_h"] = np.nan
    log.loc[30:39, "hot_metal_t_h":] = np.nan
    result = bfsim.replay(log.drop(index=44), case)
    totals = result.totals.iloc[0]
    assert (totals["hot_metal_kt"], totals["missing_hours"]) == pytest.approx((9.6, 0))
    assert (totals["from_measured_gas_pct"], totals["from_neighbours_pct"]) == pytest.approx((1000 / 48, 1000 / 48))
    assert totals["bridged_hours"] == 1
    # The same air carries the same nitrogen, so the carbon follows the ratio of the oxides to it.
    ratio = [(gas.top_CO_pct + gas.top_CO2_pct) / gas.top_N2_pct for gas in (worse, usual)]
    assert result.series["co2_kg_t"][12] == pytest.approx(usual.co2_kg_t * ratio[0] / ratio[1], rel=1e-3)


def test_the_totals_reach_tier_2():
    result = bfsim.replay(hourly(hot_metal_t_h=200, coal_kg_t=150))
    emissions = bfsim.compile_inventory(result.totals, draws=0).emissions.query("gas == 'CO2'")
    assert emissions["method"].tolist() == ["Tier 2"]


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        (slice(30, 30), {"top_CO_pct": 45, "top_CO2_pct": 45, "blast_temperature_c": 9999}),
        (slice(30, 30), {"coke_kg_t": 9999}),
        (slice(24, 47), {"coke_kg_t": 0}),
        (slice(24, 47), {"hot_metal_t_h": 0}),
        (slice(24, 47), {"blast_m3_h": 0}),
        (slice(24, 47), None),
    ],
    ids=["span gas", "coke spike", "dead coke", "dead iron", "dead blast", "empty rows"],
)
def test_a_faulty_instrument_does_not_move_the_totals(rows, fault, write):
    gas = {"top_CO_pct": 24.5, "top_CO2_pct": 20.3, "blast_temperature_c": 1150}
    log = hourly(96, hot_metal_t_h=250, blast_m3_h=2.72e5, coal_t_h=38, coke_kg_t=385, **gas).astype({"time": str})
    sound = bfsim.replay(log).totals.iloc[0]
    for name, value in (fault or dict.fromkeys(log.columns[1:])).items():
        log[name] = log[name].mask(log.index.isin(log.loc[rows].index), value)
    totals = bfsim.replay(write(log.to_csv(index=False))).totals
    names = ["hot_metal_kt", "coke_kg_t", "co2_t"]
    assert totals.loc[0, names].tolist() == pytest.approx(sound[names].tolist(), rel=0.005)
    assert [note for note in bfsim.compile_inventory(totals, draws=0).notes if "not a whole year" not in note] == []


def test_rejected_rows_lend_nothing_to_the_totals():
    names = ["hot_metal_kt", "coal_kg_t", "coke_kg_t", "co2_t", "top_CH4_pct"]
    clean, junk = (bfsim.replay(INPUTS / f"{name}-rows.csv").totals.loc[0, names] for name in ("clean", "junk"))
    assert junk.tolist() == pytest.approx(clean.tolist())


@pytest.mark.parametrize("seed", range(4))
def test_whatever_a_rejected_row_holds_the_totals_are_the_same(seed):
    rng = np.random.default_rng(seed)
    readings = {"coke_kg_t": 385.0, "top_CO_pct": 24.5, "top_CO2_pct": 20.3, "top_CH4_pct": 0.2, "flue_CO_mg_m3": 90.0}
    log = hourly(96, hot_metal_t_h=250.0, blast_m3_h=2.72e5, coal_t_h=38.0, blast_temperature_c=1150.0, **readings)
    spoilt, is_junk = log.copy(), log.index % 12 == 5
    spoilt.loc[is_junk, "hot_metal_t_h":] *= rng.uniform(0.5, 1.2, (is_junk.sum(), log.shape[1] - 1))
    spoilt.loc[is_junk, "blast_temperature_c"] = 3
    spoilt.loc[6, "coal_t_h"] = np.nan  # beside a rejected row
    names = ["hot_metal_kt", "coal_kg_t", "coke_kg_t", "co2_t", "top_CH4_pct", "stoves_co_slip_fraction"]
    sound, totals = (bfsim.replay(one).totals.loc[0, names].tolist() for one in (log, spoilt))
    assert totals == pytest.approx(sound, rel=1e-3)


@pytest.mark.parametrize("name", ["per-tap", "junk-rows", "gap", "high-oxygen"])
def test_the_rows_say_what_the_totals_say(name):
    result = bfsim.replay(INPUTS / f"{name}.csv", bfsim.load_case("typical-pci", hot_metal_kt=2000))
    series, totals = result.series, result.totals.iloc[0]
    tonnes = series["hot_metal_t_h"] * series["hours"]
    assert totals["hot_metal_kt"] == pytest.approx(tonnes.sum() / 1e3)
    for source in ("balance", "measured gas", "neighbours"):
        share_pct = 100 * tonnes[series["counted_from"] == source].sum() / tonnes.sum()
        assert totals[f"from_{source.replace(' ', '_')}_pct"] == pytest.approx(share_pct)


def test_flagged_rows_are_counted_in_a_note():
    with pytest.warns(bfsim.BfsimWarning, match=r"cold top \(24\)"):
        bfsim.replay(INPUTS / "cold-top.csv")


def test_a_faulty_flue_analyser_does_not_move_the_cap():
    def slip(readings):
        totals = bfsim.replay(hourly(hot_metal_t_h=250, coal_kg_t=150, flue_CO_mg_m3=readings)).totals
        return totals.get("stoves_co_slip_fraction", [None])[0]

    assert slip([100] * 47 + [999_999]) == pytest.approx(slip(100))
    assert slip(0) is None
    with pytest.raises(bfsim.InputError, match="state the same thing"):
        bfsim.replay(hourly(coal_kg_t=150, flue_CO_mg_m3=100, flue_CO_ppm=8))


def test_a_sites_co_that_lowers_a_logs_loss_is_said():
    with pytest.warns(bfsim.BfsimWarning, match="more CO than site_co_kg_t"):
        bfsim.replay(hourly(coal_kg_t=150), bfsim.load_case("typical-pci", site_co_kg_t=3))


def test_an_injectant_that_only_the_case_has_is_pointed_out():
    with pytest.warns(bfsim.BfsimWarning, match="--set coal_kg_t=0"):
        bfsim.replay(hourly(hot_metal_t_h=250, natural_gas_m3_t=90))


def test_a_day_with_no_data_is_not_called_a_stoppage():
    log = hourly(168, blast_m3_h=[2.7e5] * 24 + [None] * 72 + [2.7e5] * 24 + [0] * 24 + [2.7e5] * 24)
    log = log.assign(eta_co=0.46, blast_temperature_c=1150)
    assert bfsim.replay(log, track=True).tracking["status"].tolist() == ["ok", *["missing"] * 3, "ok", "stopped", "ok"]
