"""The three journeys in a real browser. With BFSIM_SCREENSHOTS=FOLDER, pictures of them are kept there."""

import contextlib
import os
import re
import shutil
import socket
import subprocess
import sys
import time

import openpyxl
import pandas as pd
import pytest
from playwright.sync_api import expect, sync_playwright

import bfsim

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("The browser tests need chromium on the PATH.")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


@pytest.fixture(scope="module")
def address(browser):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with subprocess.Popen(
        [sys.executable, "-m", "bfsim", "app", "--port", str(port)], stdout=subprocess.DEVNULL
    ) as server:
        for _ in range(600):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
        server.kill()


@pytest.fixture
def page(browser):
    page, requested = browser.new_page(viewport={"width": 1366, "height": 768}), []
    page.set_default_timeout(60_000)
    page.on("request", lambda request: requested.append(request.url))
    yield page
    expect(page.get_by_test_id("stException")).to_have_count(0)
    page.close()
    assert all(url.startswith(("http://127.0.0.1:", "data:", "blob:", "file:")) for url in requested)


def shoot(page, name):
    if folder := os.environ.get("BFSIM_SCREENSHOTS"):
        page.wait_for_timeout(2500)
        page.screenshot(path=f"{folder}/{name}.png")


def metric(page, label):
    return page.get_by_test_id("stMetric").filter(has_text=label).get_by_test_id("stMetricValue")


def download(page, label, path):
    with page.expect_download() as pending:
        page.get_by_role("button", name=label).click()
    pending.value.save_as(path)
    return path


def test_furnace(page, address, tmp_path, write):
    page.goto(address)
    expect(metric(page, "Coke")).to_have_text("420")
    page.get_by_text("Load or edit the baseline case").click()
    page.locator("input[type=file]").set_input_files(write("coal_kg = 150\n", "bad.toml"))
    expect(page.get_by_test_id("stAlert")).to_contain_text(
        "bad.toml: 'coal_kg' is not a key. Did you mean 'coal_kg_t'?"
    )
    shoot(page, "furnace-error")
    mine = write('name = "<b>No. *1*</b>"\ncoal_kg_t = 150\nblast_oxygen_pct = 23\n', "mine.toml")
    page.locator("input[type=file]").set_input_files(mine)
    expect(page.get_by_role("heading", name="<b>No. *1*</b>")).to_be_visible()
    page.get_by_text("Load or edit the baseline case").click()
    page.get_by_role("slider", name="Coal (kg/t)").press("ArrowRight")
    expect(page.get_by_test_id("stMetricDelta").first).to_contain_text(re.compile(r"-0\.\d"))
    expect(metric(page, "Coke")).to_have_text(f"{bfsim.balance(mine, coal_kg_t=151).coke_kg_t:.0f}")
    shoot(page, "furnace")
    assert bfsim.load_case(download(page, "Download the case", tmp_path / "c.toml")).coal_kg_t == 151
    report = download(page, "Download the report", tmp_path / "r.html")
    page.goto(report.as_uri())
    expect(page.locator("h1")).to_have_text("<b>No. *1*</b>")
    assert page.evaluate("[...document.images].filter(image => image.naturalWidth > 0).length") == 5


def test_curves(page, address, tmp_path):
    page.goto(address)
    page.get_by_role("slider", name="Natural gas (m³/t)").press("ArrowLeft")
    expect(page.get_by_test_id("stMetricDelta").first).to_be_visible()
    page.get_by_role("link", name="Curves").click()
    peak = bfsim.sweep("typical-gas", natural_gas_m3_t=114, peak=True)["CH4_pct"][0]
    expect(metric(page, "Peak")).to_have_text(f"{peak:.3g}")
    shoot(page, "curves")
    page.get_by_text("All species").click()
    expect(metric(page, "Peak")).to_have_count(0)
    shoot(page, "species")
    picture = page.locator("[data-testid=stImageContainer] img").last
    before = picture.get_attribute("src")
    page.get_by_text("Map", exact=True).click()
    expect(page.get_by_text("Across")).to_be_visible()
    expect(picture).not_to_have_attribute("src", before)
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    shoot(page, "map")
    table = pd.read_excel(download(page, "Download the table", tmp_path / "t.xlsx"), engine="calamine")
    assert len(table) == 21 * 21 and set(table["status"]) == {"certified"}


def test_inventory(page, address, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Production"], ["Country", "Year", "Fonte"], ["Russia", 2020, 52.003], ["Russia", 2021, 53.6]):
        book.active.append(row)
    book.save(tmp_path / "iron.xlsx")
    page.goto(f"{address}/inventory")
    page.locator("input[type=file]").set_input_files(tmp_path / "iron.xlsx")
    expect(page.get_by_test_id("stAlert").filter(has_text="iron.xlsx: there is no hot_metal_kt column")).to_be_visible()
    page.get_by_text("Correct how the table is read").click()
    choice = page.get_by_test_id("stSelectbox").filter(has_text="Fonte").get_by_role("combobox")
    page.wait_for_timeout(1000)  # the list closes if the panel is still sliding open
    unit = page.get_by_label("Unit of hot_metal_kt in the file")
    for _ in range(3):  # a rerun of the page can swallow the choice
        choice.click()
        page.get_by_role("option", name="hot_metal_kt").click()
        with contextlib.suppress(AssertionError):
            expect(unit).to_be_visible(timeout=10_000)
            break
    unit.fill("Mt")
    unit.press("Enter")
    expect(metric(page, "CH₄ (t)")).to_have_text("6123")  # Kazakov's means on 53,600 kt
    shoot(page, "inventory")
    workbook = openpyxl.load_workbook(download(page, "Download the reporting workbook", tmp_path / "i.xlsx"))
    assert "Table2(I).A-H" in workbook.sheetnames
