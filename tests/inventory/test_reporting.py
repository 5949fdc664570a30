"""The CRT's layout, written and read, and the methods sheet. Cells are placed as in Italy's CRT for 2023."""

from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import bfsim

INPUTS = Path(__file__).parent / "inputs"


def workbook(table, path, **options):
    bfsim.save_inventory(bfsim.compile_inventory(table, draws=0, **options), path)
    return openpyxl.load_workbook(path)


def test_the_crt_sheet_has_the_official_cells(tmp_path):
    book = workbook(INPUTS / "ippu-2019.csv", tmp_path / "i.xlsx", category="1.A.1.c")
    rows = [[cell.value for cell in row] for row in book["Table2(I).A-H"]["B49:N55"]]
    assert [row[0].split(" ")[0] for row in rows] == ["2.C.1.", *(f"2.C.1.{letter}." for letter in "abcdef")]
    assert rows[2][1:9] == ["Pig iron production", 1000, 1.35, "IE", None, 1350, "IE", None]
    assert rows[0][1:8] == [*[None] * 5, pytest.approx(1350 + 70 + 240), pytest.approx(0.084 + 0.00125)]
    assert all(row[5] is row[8] is row[12] is None for row in rows)  # 2.C.1 has no N2O
    energy = {row[3:5]: row[6:8] for row in book["Energy"].iter_rows(min_row=3, values_only=True)}
    assert energy["coke", "CO2"] == pytest.approx((350, 0.56)) and energy["top gas", "CH4"][0] == 1000
    assert ("top gas", "N2O") in energy


def test_a_partial_total_says_so_in_the_crt(tmp_path):
    sheet = workbook(INPUTS / "confidential.csv", tmp_path / "i.xlsx")["Table2(I).A-H"]
    assert sheet["D51"].value == 4000 and "Partial" in sheet["P49"].value and "Partial" in sheet["P51"].value


def test_categories_are_validated():
    assert bfsim.compile_inventory(INPUTS / "gap.csv", category="1A2a", draws=0).about["category"] == "1.A.2.a"
    with pytest.raises(bfsim.InputError, match=r"'9\.Z\.9' is not a category"):
        bfsim.compile_inventory(INPUTS / "gap.csv", category="9.Z.9")


def test_an_official_workbook_is_read(cli):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Table2(I).A-H")
    cells = {"B1": "TABLE 2(I).A-H", "N1": "2023", "N2": "ITA-CRT-2025-V0.2", "N3": "Italy", "C7": "ACTIVITY DATA"}
    cells |= {"E7": "IMPLIED EMISSION FACTORS (1)", "H7": "EMISSIONS (2)", "H8": "CO2", "I8": "CH4"}
    cells |= {"B49": "2.C.1. Iron and steel production", "I49": 1.18709, "B53": "2.C.1.d. Sinter", "D53": 3502.206}
    for cell, value in (cells | {"B51": "2.C.1.b. Pig iron ", "D51": 3026.964, "H51": 265.12, "I51": 0.54485}).items():
        sheet[cell] = value
    book.save("crt.xlsx")
    row = cli("inventory", "crt.xlsx", "--reported", "crt.xlsx", "--format", "csv").frame.iloc[0]
    assert row[["iso3", "year", "hot_metal_kt", "reported_ch4_t"]].tolist() == [
        "ITA",
        2023,
        3026.964,
        pytest.approx(544.85),
    ]


def test_the_methods_sheet_tells_what_was_used_and_no_more():
    def text(**columns):
        inventory = bfsim.compile_inventory(pd.DataFrame({"year": [2020], **columns}), draws=0)
        return " ".join(inventory.methods["text"])

    plain, rich = text(hot_metal_kt=1000), text(hot_metal_kt=1000, coke_kg_t=480, top_CH4_pct=0.3, sinter_kt=1200)
    assert "1.35" in plain and not any(
        word in plain for word in ("sinter", "Tier 2", "measured", "Monte Carlo", "2019")
    )
    assert all(word in rich for word in ("Tier 2", "0.83", "measured", "sinter"))
    assert not any(word in rich for word in ("1.35", "Method 1", "limestone", "coal"))
    assert "Kazakov" not in text(sinter_kt=1200)
