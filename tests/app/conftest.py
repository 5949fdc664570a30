"""A served page and a real browser. With BFSIM_SCREENSHOTS=FOLDER, pictures of the journeys are kept there."""

import io
import os
import shlex
from contextlib import suppress

import pandas as pd
import pytest
from playwright.sync_api import TimeoutError as BrowserTimeoutError, expect

from benchmarks.browser import CHROMIUM, LAPTOP, chromium, served


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("The browser tests need chromium on the PATH.")
    expect.set_options(timeout=60_000)
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def address(browser):
    with served() as found:
        yield found


class User:
    def __init__(self, page, address, cli, folder):
        self.page, self.address, self.cli, self.folder = page, address, cli, folder

    def settle(self):
        """A run of the page that is under way could swallow the next step."""
        self.page.wait_for_timeout(300)
        expect(self.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")

    def visit(self, path=""):
        self.page.goto(f"{self.address}/{path}")
        self.page.get_by_role("heading").first.wait_for()
        self.settle()

    def click(self, text):
        self.page.get_by_text(text, exact=True).first.click()
        self.settle()

    def fill(self, label, text, key="Enter"):
        field = self.page.get_by_label(label, exact=True)
        field.fill(text)
        field.press(key)
        self.settle()

    def choose(self, label, option):
        menu = self.page.get_by_role("combobox", name=label)
        wanted = self.page.get_by_role("option", name=option).first
        # A menu closes again if the page moves under it, as it does while a panel unfolds.
        for _ in range(5):
            menu.click()
            menu.fill(option)
            with suppress(BrowserTimeoutError):
                wanted.click(timeout=10_000)
                break
            menu.fill("")
            menu.blur()
        else:
            pytest.fail(f"The menu '{label}' does not offer '{option}'.")
        self.settle()

    def upload(self, path):
        self.page.locator("input[type=file]").first.set_input_files(path)
        self.settle()

    def download(self, label):
        with self.page.expect_download() as pending:
            self.page.get_by_role("button", name=label).click()
        pending.value.save_as(path := self.folder / "downloads" / pending.value.suggested_filename)
        return path

    def metric(self, label):
        return self.page.get_by_test_id("stMetric").filter(has_text=label).get_by_test_id("stMetricValue")

    def alert(self, text):
        return self.page.get_by_test_id("stAlert").filter(has_text=text)

    def row(self, text):
        return self.page.get_by_role("row").filter(has_text=text).first

    def commands(self, holding):
        """Run what the page says would give the same, and return the last command's table."""
        code = self.page.get_by_test_id("stCode")
        expect(code).to_contain_text(holding)
        for line in code.locator("code").inner_text().splitlines():
            if line != "bfsim examples" or not (self.folder / "examples").exists():
                run = self.cli(*shlex.split(line)[1:], *["--format", "csv"] * (line != "bfsim examples"))
                assert run.code == 0, f"{line}\n{run.err}"
        return pd.read_csv(io.StringIO(run.out))

    def shoot(self, name):
        if folder := os.environ.get("BFSIM_SCREENSHOTS"):
            self.page.wait_for_timeout(1500)
            self.page.screenshot(path=f"{folder}/{name}.png")


@pytest.fixture
def user(browser, address, cli, tmp_path):
    page, requested = browser.new_page(viewport=LAPTOP), []
    page.set_default_timeout(60_000)
    page.on("request", lambda request: requested.append(request.url))
    yield User(page, address, cli, tmp_path)
    expect(page.get_by_test_id("stException")).to_have_count(0)
    page.close()
    assert all(url.startswith(("http://127.0.0.1:", "data:", "blob:", "file:")) for url in requested)
