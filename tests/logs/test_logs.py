import numpy as np
import pandas as pd
import pytest

import bfsim
from bfsim.base import shipped
from bfsim.logs.preparing.rows import prepare_log
from examples.logs.synthetic import TRUTH, synthetic_log

TAGS = shipped.EXAMPLES / "logs" / "tags.toml"


@pytest.fixture(scope="module")
def log():
    return synthetic_log(1500, seed=3)


def test_calibration_recovers_known_parameters(log):
    spoilt = log.assign(CO=log["CO"].mask(log.index % 97 == 0, 5.0))
    result = bfsim.calibrate(spoilt, log_format=TAGS)
    fit = result.parameters.set_index("key")
    truth = TRUTH | {"lower_heat_loss_pct": 90, "shift_temperature_c": 860}
    assert fit["value"].to_dict() == pytest.approx(truth, rel=0.04)
    assert ((fit["value"] - fit.index.map(truth)).abs() < fit["high"] - fit["low"]).all()
    assert result.errors.set_index("quantity")["rmse"]["top_CO2_pct"] == pytest.approx(
        0.3, rel=0.15
    )  # the noise put in
    assert bfsim.balance(result.case).methane_approach_is == "calibrated"


def test_replay_infers_production_and_its_totals_make_an_inventory(log):
    result = bfsim.replay(
        log.drop(index=range(100, 130), columns="CH4"), bfsim.load_case("typical-pci", **TRUTH), log_format=TAGS
    )
    series, totals = result.series, result.totals.iloc[0]
    assert series["hot_metal_t_h"].mean() == pytest.approx(250, rel=0.003)
    assert (totals["stopped_hours"], totals["missing_hours"]) == pytest.approx((31 / 6, 5))
    row = bfsim.compile_inventory(result.totals, draws=0).rows.iloc[0]
    assert row["ch4_t"] == pytest.approx((series["ch4_kg_t"] * series["hot_metal_t_h"]).sum() / 6e3)
    assert "balance estimate" in row["method"]


def test_rates_per_tonne_other_units_and_bad_cells(write):
    text = "Date;Time;PCI;P\n30.07.2021;00:00;150;150,5\n30.07.2021;01:00;I/O Timeout;150\n31.07.2021;02:00;9000;150\n"
    form = bfsim.LogFormat(tags={"PCI": "coal_kg_t", "P": "pressure_gauge_bar"}, units={"pressure_gauge_bar": "kPa"})
    with pytest.warns(bfsim.BfsimWarning, match="taken from the case.*blast_temperature_c = 1167"):
        series = bfsim.replay(write(text), log_format=form).series
    assert series["status"].tolist() == ["ok", "gap", "out of range: coal_kg_t"]
    assert series["top_CH4_pct"][0] == pytest.approx(
        bfsim.balance("typical-pci", coal_kg_t=150, pressure_bar=2.51825).top_CH4_pct
    )


@pytest.mark.parametrize(
    ("stamps", "dates", "first"),
    [
        (["01-07-21 00:10", "13-07-21 00:20"], None, "2021-07-01 00:10"),
        (["7/1/2021 12:10 AM", "7/13/2021 1:00 PM"], None, "2021-07-01 00:10"),
        (["2021-07-01T03:10:00+03:00", "2021-07-02T03:10:00+03:00"], None, "2021-07-01 00:10"),
        (["01-Jul-21 00:10", "02-Jul-21 00:10"], None, "2021-07-01 00:10"),
        (["01-07-21 00:10", "02-07-21 00:20"], "month-first", "2021-01-07 00:10"),
    ],
)
def test_dates(stamps, dates, first):
    assert bfsim.read_log(pd.DataFrame({"time": stamps, "coal_kg_t": 100}), bfsim.LogFormat(dates=dates)).rows["time"][
        0
    ] == pd.Timestamp(first)


def test_the_command_asks_about_dates_and_saves_its_mapping(cli, log):
    log[:200].to_csv("log.csv", index=False)
    flags = ["--map", "CB_FLOW=air_m3_h", "--map", "PCI=coal_t_h", "--map", "O2_FLOW=oxygen_m3_h"]
    assert "CB_FLOW" in cli("replay", "log.csv").err
    assert "--dates day-first or --dates month-first" in cli("replay", "log.csv", *flags).err
    first = cli(
        "replay",
        "log.csv",
        *flags,
        "--dates",
        "day-first",
        "--save-tags",
        "t.toml",
        "--totals",
        "y.csv",
        "--plot",
        "p.png",
        "--format",
        "csv",
    )
    assert np.allclose(
        cli("replay", "log.csv", "--tags", "t.toml", "--format", "csv").frame["coke_kg_t"],
        first.frame["coke_kg_t"],
        equal_nan=True,
    )
    assert cli("inventory", "y.csv", "--format", "csv").frame["method"][0] == "3: measured CH4"
    assert cli("calibrate", "log.csv", "--tags", "t.toml").code == 0
    assert "heat_loss_mj_t" in bfsim.load_case("calibrated.toml").calibrated


@pytest.mark.parametrize(
    "spoil",
    [
        lambda log: log.assign(CB_FLOW=log["CB_FLOW"].mask(log.index == 5, 9999999)),
        lambda log: log.assign(CH4=log["CH4"].mask(log.index == 5, 9.999)),
        lambda log: log.assign(CH4=log["CH4"].where(log.index % 10 == 0)),
        lambda log: log.assign(**{gas: log[gas].mask(log.index % 9 == 0, 0.05) for gas in ("CO", "CO2", "CH4")}),
        lambda log: log.assign(TOP_PRESS="I/O Timeout"),
        lambda log: log.assign(hot_metal_t_h=np.where(log.index % 3, 375, 0) * (log["CB_FLOW"] > 0)),
        lambda log: log[(log.index < 700) | (log.index % 6 == 4)],
        lambda log: pd.concat([log, pd.DataFrame([{"TIME": "Total", **log.sum(numeric_only=True)}])]),
    ],
    ids=["blast spike", "CH4 spike", "lab samples", "purges", "dead tag", "casts", "new interval", "total row"],
)
def test_the_totals_survive_what_real_logs_do(log, spoil):
    totals = bfsim.replay(spoil(log), bfsim.load_case("typical-pci", **TRUTH), log_format=TAGS).totals.iloc[0]
    # The generator makes 250 t/h for 250 hours, less five of stoppage.
    assert (totals["hot_metal_kt"], totals["top_CH4_pct"]) == pytest.approx((61.25, log["CH4"].mean()), rel=0.02)


def test_a_mapped_headers_own_unit_is_used_or_refused():
    table = pd.DataFrame(
        {"time": ["2021-01-01", "2021-01-02"], "HBT (°F)": 2012.0, "Wind (Nm3/h)": 273.15, "TP (barg)": 1.5}
    )
    form = bfsim.LogFormat(tags={"HBT (°F)": "blast_temperature_c", "Wind (Nm3/h)": "air_m3_h"})
    log = bfsim.read_log(table.assign(**{"Wind (Nm3/h)": 273150}), form)
    rows = prepare_log(log, bfsim.load_case("typical-pci", volume_reference_c=20)).rows
    assert rows.loc[0, ["blast_temperature_c", "air_m3_h"]].tolist() == pytest.approx([1100, 293150])
    with pytest.raises(bfsim.InputError, match="'barg', which is not a unit of pressure_bar"):
        bfsim.read_log(table, bfsim.LogFormat(tags={"TP (barg)": "pressure_bar"}))
