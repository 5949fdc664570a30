"""Nothing that the table holds may go missing unsaid."""

import openpyxl
import pandas as pd
import pytest

import bfsim

FURNACE = {"year": [2018], "hot_metal_kt": 1000, "coke_kg_t": 320}


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in {
        "Pig iron": [["Year", "Pig iron production (kt)", "Shipments (kt)"], [1980, 100, 1], [2000, 200, 2]],
        "DRI": [["Year", "DRI production (kt)"], [2000, 30], [2001, 31]],
        "Steel": [["Year", "Raw steel production (kt)"], [1980, 110], [2000, 220]],
    }.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "works.xlsx")
    return tmp_path / "works.xlsx"


@pytest.mark.parametrize(
    ("options", "activities_kt"),
    [
        ({"where": {"year": ["1980", "2000"]}}, {200, 30}),
        ({"mapping": {"Shipments (kt)": "ignore"}}, {200, 30}),
        ({"mapping": {"Raw steel production (kt)": "steel_kt"}}, {200, 30, 220}),
    ],
)
def test_a_flag_for_one_sheet_leaves_the_others_in(workbook, options, activities_kt):
    emissions = bfsim.compile_inventory(workbook, options=bfsim.ReadOptions(**options), draws=0).emissions
    assert activities_kt <= set(emissions["activity_kt"][emissions["year"] == 2000])


@pytest.mark.parametrize("options", [{"where": {"year": ["1975", "2000"]}}, {"mapping": {"Shipped": "ignore"}}])
def test_a_flag_that_fits_no_sheet_is_refused(workbook, options):
    with pytest.raises(bfsim.InputError, match=r"1975|Shipped"):
        bfsim.compile_inventory(workbook, options=bfsim.ReadOptions(**options), draws=0)


@pytest.mark.parametrize(
    "header", ["Pulverized coal injection (kg/t)", "Injected coal, kg/t", "Coal consumption (kg/t)"]
)
def test_injected_coal_under_its_usual_names(header):
    worded, named = (
        bfsim.compile_inventory(pd.DataFrame(FURNACE | {name: 150}), draws=0) for name in (header, "coal_kg_t")
    )
    assert worded.emissions["emission_t"].tolist() == named.emissions["emission_t"].tolist()


def test_a_rate_that_is_not_read_is_a_check_until_it_is_ignored():
    table = pd.DataFrame(FURNACE | {"Fuel oil (kg/t)": 40})
    assert "unread rate" in set(bfsim.compile_inventory(table, draws=0).checks["check"])
    options = bfsim.ReadOptions(mapping={"Fuel oil (kg/t)": "ignore"})
    assert "unread rate" not in set(bfsim.compile_inventory(table, draws=0, options=options).checks["check"])


def test_the_totals_of_a_short_log_are_not_taken_for_a_year():
    log = pd.DataFrame({"time": pd.date_range("2024-03-01", periods=10), "hot_metal_t_h": 250, "coal_kg_t": 150})
    checks = bfsim.compile_inventory(bfsim.replay(log).totals, draws=0).checks.set_index("check")
    assert "240 hours" in checks["message"]["part of a year"]


def test_a_table_with_no_country_takes_that_of_the_report():
    reported = pd.DataFrame({"country": ["Italy"], "year": 2018, "reported_ch4_t": 870})
    assert bfsim.compile_inventory(pd.DataFrame(FURNACE), reported=reported, draws=0).totals["reported_ch4_t"][0] == 870
