"""Workbooks of every format serve as the previous run. Add to these; never change them."""

from pathlib import Path

import pandas as pd
import pytest

import bfsim


@pytest.mark.parametrize("version", ["v1", "v2"])
def test_a_stored_workbook_is_a_previous_run(version):
    stored = Path(__file__).parent / version / "inventory.xlsx"
    table = pd.DataFrame({"country": "Austria", "year": [2019, 2020], "hot_metal_kt": [1100, "C"], "sinter_kt": 1200})
    now = bfsim.compile_inventory(table, draws=0)
    rows = bfsim.compare_inventories(stored, now)
    assert rows["difference_pct"][0] == pytest.approx(10) and rows["previous_notation_key"][1] == "C"
    gases = bfsim.compare_inventories(stored, now, table="emissions").query("year == 2019")
    assert gases.groupby("gas")["difference_t"].sum()["CO2"] == pytest.approx(135_000)
