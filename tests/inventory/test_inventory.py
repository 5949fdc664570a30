import numpy as np
import openpyxl
import pandas as pd
import pytest
from ruamel.yaml import YAML

import bfsim

KG_T = 1430 * 0.006 * 0.6682 * (0.015 + 0.985 * 0.005)  # Kazakov's means, by hand


def compile_(draws=0, options=None, **columns):
    table = pd.DataFrame({"country": "Russia", "year": 2021, "hot_metal_kt": [1000.0]} | columns)
    return bfsim.compile_inventory(table, draws=draws, **(options or {}))


def emission(inventory, source, gas):
    return inventory.emissions.query("source == @source and gas == @gas").iloc[0]


@pytest.mark.parametrize(
    ("gwp", "factor"), [("SAR", 21), ("ar4", 25), ("AR5", 28), ("AR6", 27.9), ("AR6-fossil", 29.8)]
)
def test_production_alone(gwp, factor):
    row = compile_(hot_metal_kt=[53600], options={"gwp": gwp}).rows.iloc[0]
    assert (row["ch4_t"], row["co2e_t"]) == pytest.approx((53600 * KG_T, 53600 * KG_T * factor))


def test_each_row_takes_its_best_method():
    rates = {
        "natural_gas_m3_t": [None, 150, 150],
        "oxygen_m3_t": [None, 150, 150],
        "top_CH4_pct": [None, None, 0.3],
    }
    rows = compile_(year=[2019, 2020, 2021], hot_metal_kt=1000, volume_reference_c=20, **rates).rows
    assert [method[0] for method in rows["method"]] == ["1", "2", "3"] and "upper estimate" in rows["method"][1]
    assert rows["top_CH4_pct"].tolist() == pytest.approx([0.6, 1.58, 0.3], rel=0.02)  # Kazakov's 150/150


def test_the_basis_sets_the_density():
    assert compile_(volume_reference_c=0).rows["ch4_t"][0] == pytest.approx(1000 * KG_T)
    own = compile_(top_gas_m3_t=1430).rows.iloc[0]
    assert own["ch4_density_kg_m3"] == pytest.approx(0.7175, abs=0.001)  # ISO 6976, at 0 °C


def test_underburn_by_consumer():
    row = compile_(
        stoves_share_pct=40, boilers_share_pct=50, flare_share_pct=10, flare_underburn_fraction=0.02
    ).rows.iloc[0]
    burnt = 1000 * 1430 * 0.006 * 0.6682 * 0.985
    got = [row[f"ch4_underburn_{user}t"] for user in ("stoves_", "boilers_", "flare_", "")]
    assert got == pytest.approx([burnt * 0.002, burnt * 0.0025, burnt * 0.002, burnt * 0.0065])


def test_notation_keys_are_neither_zero_nor_missing(tmp_path):
    inventory = compile_(country=["NA", "Italy", "Spain", "Peru"], hot_metal_kt=["NA", "no, ie", 0, None], draws=200)
    assert inventory.rows["notation_key"].tolist() == ["NA", "NO,IE", "", ""]
    assert inventory.rows["ch4_t"].isna().tolist() == [True, True, False, True]
    bfsim.save_inventory(inventory, tmp_path / "i.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "i.xlsx")["Table2(I).A-H"].iter_rows(min_row=49, values_only=True))
    methane = {rows[first][0]: rows[first + 2][8] for first in range(0, len(rows), 8)}
    assert methane == {"Italy 2021": "IE,NO", "NA 2021": "NA", "Peru 2021": "NE", "Spain 2021": 0}


@pytest.mark.parametrize(
    ("edition", "co2", "ch4"),
    [("2006", [1.35, 0.2, 0.03, 0.56, 0.7], 0.0001), ("2019", [1.43, 0.21, 0.19, 0.51, 0.7], 0.089)],
)
def test_ipcc_tier_1(edition, co2, ch4):
    inventory = compile_(sinter_kt=1000, pellets_kt=1000, coke_kt=1000, dri_kt=1000, options={"ipcc": edition})
    sources = ["pig iron", "sinter", "pellets", "coke", "direct reduced iron"]
    assert [emission(inventory, source, "CO2")["emission_t"] / 1e6 for source in sources] == pytest.approx(co2)
    assert emission(inventory, "coke", "CH4")["emission_t"] == pytest.approx(1000 * ch4)
    assert emission(inventory, "direct reduced iron", "CH4")["emission_t"] == pytest.approx(12.5)  # 12.5 GJ/t, 1 kg/TJ
    # 1430 m³ at 1.2056 kg/m³, less losses, at 2.47 GJ/t and 0.1 kg/TJ; in 2019 a fifth is flared, at 1.4e-6 t/t.
    per_kt = 0.247 if edition == "2006" else 0.8 * 0.247 + 0.2 * 1.4
    nitrous = inventory.emissions.query("gas == 'N2O'")
    assert nitrous["emission_t"].sum() == pytest.approx(1.43 * 1.2056 * 0.985 * per_kt, rel=1e-3)
    assert set(nitrous["category"]) == {"1.A.2.a"}


def test_tier_2_counts_carbon_once():
    inventory = compile_(coke_kg_t=400, coal_kg_t=100, limestone_kg_t=50, exported_gas_pct=60, top_CH4_pct=0.4)
    co2 = inventory.emissions.query("gas == 'CO2'")
    assert co2["category"].tolist() == ["2.C.1.b", "1.A.2.a"] and set(co2["method"]) == {"Tier 2"}
    assert co2["emission_t"].sum() == pytest.approx(1000 * (400 * 0.83 + 100 * 0.67 + 50 * 0.12 - 40) * 44 / 12)
    assert emission(compile_(iron_to_steel_pct=100), "pig iron", "CO2")["notation_key"] == "IE"


def test_a_shared_default_does_not_average_out_and_own_values_do():
    plants = {"plant": [f"works {n}" for n in range(100)], "hot_metal_kt": 1000.0}
    shared = compile_(draws=10_000, **plants)
    assert shared.totals["ch4_high_t"][0] == pytest.approx(shared.rows["ch4_high_t"].sum(), rel=0.03)
    assert shared.variance["variance_share_pct"].sum() == pytest.approx(100)
    own = compile_(
        draws=10_000, top_gas_m3_t=1500, top_CH4_pct=0.5, gas_loss_pct=1, underburn_fraction=0, **plants
    ).totals.iloc[0]
    # Four independent ±10 % in each of 100 equal rows: √4 × 10 / √100.
    assert own["ch4_uncertainty_pct"] == pytest.approx(2)
    assert 50 * (own["ch4_high_t"] - own["ch4_low_t"]) / own["ch4_t"] == pytest.approx(2, rel=0.05)


def test_monte_carlo_is_seeded_whatever_the_row_order():
    table = pd.DataFrame(
        {
            "country": np.repeat(["Chad", "Peru"], 60),
            "plant": [str(n) for n in range(120)],
            "hot_metal_kt": range(1, 121),
        }
    )
    first, shuffled, other = (
        bfsim.compile_inventory(t, seed=s).totals
        for t, s in ((table, 1), (table.sample(frac=1, random_state=0), 1), (table, 2))
    )
    pd.testing.assert_frame_equal(first, shuffled)
    assert first["ch4_low_t"][0] != other["ch4_low_t"][0]


def test_checks_flag_jumps_and_odd_factors():
    checks = compile_(year=[2019, 2020], hot_metal_kt=[1000, 2000], top_CH4_pct=[0.6, 9]).checks
    assert {"jump", "implied factor"} <= set(checks.query("year == 2020")["check"])


def test_reported_values_keep_their_keys(write):
    text = (
        "party,category,unitId,2018,Last Inventory Year (2019)\nRussian Federation,2.C.1.b  Pig "
        'Iron,5,NA,"NE,IE"\nUkraine,2.C.1.b  Pig Iron,5,18.5,18.05\n'
    )
    path = write(text, "unfccc-ch4-kt.csv")
    rows = compile_(country=["Russia", "Ukraine"], year=2019, hot_metal_kt=1, options={"reported": path}).rows
    assert (rows["reported_key"][0], rows["reported_ch4_t"][1]) == ("NE,IE", 18050)
    alone = bfsim.compile_inventory(path).rows
    assert alone["ch4_t"].isna().all() and alone["reported_key"].tolist() == ["NA", "NE,IE", "", ""]


@pytest.mark.parametrize("kind", ["csv", "xlsx", "parquet", "json"])
def test_a_recalculation(tmp_path, kind):
    bfsim.save_inventory(
        compile_(plant=["=a", "b", "c"], hot_metal_kt=[1000, 500, "NO"], options={"gwp": "SAR"}),
        tmp_path / f"old.{kind}",
    )
    table = bfsim.compare_inventories(
        tmp_path / f"old.{kind}", compile_(plant=["=a", "b", "d"], hot_metal_kt=[1100, 500, 10])
    )
    assert table["difference_t"].fillna(-1).tolist() == pytest.approx([100 * KG_T, 0, -1, 10 * KG_T])
    assert table["changed"].tolist() == ["gwp, hot_metal_kt", "gwp", "row removed", "row added"]


def test_a_recalculation_of_every_gas(tmp_path):
    bfsim.save_inventory(compile_(coke_kg_t=400), tmp_path / "old.xlsx")
    table = bfsim.compare_inventories(tmp_path / "old.xlsx", compile_(coke_kg_t=500), table="emissions").set_index(
        "gas"
    )
    assert table["difference_t"].to_dict() == pytest.approx({"CH4": 0, "N2O": 0, "CO2": 1000 * 100 * 0.83 * 44 / 12})


def test_a_hidden_rate_is_not_taken_for_zero():
    inventory = compile_(
        plant=["a", "b"], hot_metal_kt=1000, coke_kg_t=350, natural_gas_m3_t=[100, "NO"], coal_kg_t=["C", "NO"]
    )
    assert [method[0] for method in inventory.rows["method"]] == ["1", "2"]
    assert inventory.emissions.query("gas == 'CO2'")["method"].tolist() == ["Tier 1 (2006)", "Tier 2"]


def test_a_new_plant_is_a_jump_in_the_national_total():
    checks = compile_(plant=["a", "a", "b"], year=[2019, 2020, 2020], hot_metal_kt=1000).checks
    assert checks.query("check == 'jump'")[["plant", "year"]].to_numpy().tolist() == [["", 2020]]


def test_the_workbook_and_primap2(tmp_path):
    inventory = compile_(plant=["=cmd()"], options={"category": "1.A.2.a"})
    for name in ("i.xlsx", "i.yaml"):
        bfsim.save_inventory(inventory, tmp_path / name)
    book = openpyxl.load_workbook(tmp_path / "i.xlsx")
    assert {"Detail", "Table2(I).A-H", "Uncertainty", "Checks", "Factors"} <= set(book.sheetnames)
    assert all(cell.data_type != "f" for sheet in book for row in sheet.iter_rows() for cell in row)
    assert book["Table2(I).A-H"]["I51"].value == "IE"
    assert [row[8] for row in book["Energy"].iter_rows(values_only=True) if row[4] == "CH4"] == [pytest.approx(KG_T)]
    meta = YAML(typ="safe").load(tmp_path / "i.yaml")
    data = pd.read_csv(tmp_path / meta["data_file"]).set_index("entity")
    assert data.loc["CH4", ["area (ISO3)", "unit", meta["attrs"]["cat"], "2021"]].tolist() == [
        "RUS",
        "kt CH4 / yr",
        "1.A.2.a",
        pytest.approx(KG_T),
    ]
