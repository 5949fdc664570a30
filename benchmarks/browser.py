"""The web page in a real browser, for the benchmark and the tests."""

import contextlib
import shutil
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator

from playwright.sync_api import Browser, ViewportSize, sync_playwright

from benchmarks.measure import Row

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
LAPTOP: ViewportSize = {"width": 1366, "height": 768}
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"]
_COKE = "document.querySelector('[data-testid=stMetricValue]').innerText"
_MOVES = 10


@contextlib.contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=_QUIET)


@contextlib.contextmanager
def served() -> Iterator[str]:
    """The address of `bfsim app`, on a free port."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "bfsim", "app", "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as server:
        try:
            for _ in range(600):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


def page() -> Iterator[Row]:
    """From letting go of a slider until the browser shows the new coke rate."""
    with served() as address, chromium() as browser:
        tab, seconds = browser.new_page(viewport=LAPTOP), []
        tab.goto(address)
        slider = tab.get_by_role("slider", name="Coal (kg/t)")
        tab.get_by_test_id("stCode").wait_for()
        for _ in range(_MOVES):
            tab.wait_for_timeout(1000)
            before, box = tab.evaluate(_COKE), slider.locator("xpath=../..").bounding_box()
            assert box is not None
            x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
            tab.mouse.move(x, y)
            tab.mouse.down()
            tab.mouse.move(x + 6, y)
            start = time.perf_counter()
            tab.mouse.up()
            tab.wait_for_function(f"before => {_COKE} != before", arg=before)
            seconds.append(time.perf_counter() - start)
    what = f"A slider of the Furnace page in Chromium: median and longest of {_MOVES} moves"
    yield what, f"{statistics.median(seconds):.2f} s; {max(seconds):.2f} s"
