"""Expected values are from the US EPA's SCREEN3 program. screen3-runs.csv is for 100 g/s into air at 20 °C."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import bfsim
from bfsim import Source, Weather

pytestmark = pytest.mark.filterwarnings("ignore::bfsim.BfsimWarning")
STACK = {"rate_g_s": 100, "height_m": 40, "diameter_m": 2, "exit_velocity_m_s": 10, "exit_temperature_c": 150}
AREA = {"rate_g_s": 10, "height_m": 2, "length_m": 200, "width_m": 20}


def top(sources, weather=None, **keys):
    return bfsim.plume_maximum(sources, weather, **keys).iloc[0]


def test_every_screen3_run():
    runs = pd.read_csv(Path(__file__).with_name("screen3-runs.csv")).fillna({"stability": "", "wind_m_s": 0})
    for (_, height, diameter, speed, celsius, site, z_m, stability, wind), rows in runs.groupby(list(runs)[:9]):
        stack = Source(
            rate_g_s=100, height_m=height, diameter_m=diameter, exit_velocity_m_s=speed, exit_temperature_c=celsius
        )
        sigmas = "briggs-urban" if site == "U" else "pasquill-gifford"
        weather = Weather(stability=stability or None, wind_m_s=wind or None, sigmas=sigmas)
        ours = bfsim.plume(stack, rows["distance_m"], weather, receptor_height_m=z_m)["concentration_ug_m3"]
        assert np.allclose(ours, rows["screen3_ug_m3"], rtol=1e-3, atol=0), rows


def test_screen3s_other_sources():
    vent = top(Source(rate_g_s=100, height_m=2, diameter_m=0.3, exit_velocity_m_s=3), Weather(sigmas="briggs-urban"))
    assert (vent.concentration_ug_m3, round(vent.distance_m)) == (pytest.approx(1_077_000, rel=2e-3), 8)
    flare = top(Source(rate_g_s=100, height_m=60, heat_release_mw=1.139e7 * 4.184e-6))
    assert (flare.concentration_ug_m3, flare.distance_m) == pytest.approx((141.6, 1059), rel=2e-3)
    assert bfsim.plume(Source(**AREA), 200)["concentration_ug_m3"][0] == pytest.approx(73_440, rel=2e-3)
    volume = Source(rate_g_s=10, height_m=15, initial_sigma_y_m=11.6, initial_sigma_z_m=14)
    assert bfsim.plume(volume, [10, 100, 300, 1000])["concentration_ug_m3"].tolist() == pytest.approx(
        [np.nan, 6860, 4727, 2169], rel=0.02, nan_ok=True
    )


def works(seed, turn_deg=0.0, east_m=0.0, north_m=0.0):
    random, sin, cos = np.random.default_rng(seed), np.sin(np.radians(turn_deg)), np.cos(np.radians(turn_deg))
    kinds = [STACK, {"rate_g_s": 3, "height_m": 25}, AREA | {"rate_g_s": 0.3, "height_m": 12}][: 2 + seed % 2]
    sources = []
    for keys, (x, y) in zip(kinds, random.uniform(-300, 300, (3, 2)), strict=False):
        place = {"x_m": east_m + x * cos + y * sin, "y_m": north_m - x * sin + y * cos}
        sources.append(Source(**keys, **place, bearing_deg=turn_deg))
    return sources


@pytest.mark.parametrize("seed", range(2))
def test_moving_or_turning_all_sources_leaves_the_maximum(seed):
    here, there = (top(works(seed, *change), Weather(stability="C")) for change in ((), (137.0, 900, -4000)))
    assert (there.concentration_ug_m3, there.distance_m) == pytest.approx((here.concentration_ug_m3, here.distance_m))


@pytest.mark.parametrize(
    "sources", [works(2), [Source(rate_g_s=1, height_m=2, length_m=500, bearing_deg=33)]], ids=["stacks", "line"]
)
def test_no_receptor_of_a_grid_beats_the_maximum(sources):
    weather, grid = Weather(stability="D", wind_m_s=3, wind_from_deg=200), np.linspace(-600, 900, 200)
    peak = top(sources, weather)
    assert bfsim.plume_field(sources, grid, grid, weather)["concentration_ug_m3"].max() <= 1.005 * peak.iloc[1]
    assert bfsim.plume_field(sources, peak.x_m, peak.y_m, weather).iloc[0, 2] == pytest.approx(peak.iloc[1], rel=1e-4)
    assert top(sources, Weather(stability="D", wind_m_s=3)).iloc[1] >= peak.iloc[1]


def test_a_low_lid_mixes_the_plume_evenly():
    with pytest.warns(bfsim.BfsimWarning, match="a metre above"):
        row = bfsim.plume(Source(**STACK), 2e4, Weather(stability="B", wind_m_s=1, mixing_height_m=100)).iloc[0]
    mixed = 1e8 / (np.sqrt(2 * np.pi) * row.sigma_y_m * (row.plume_height_m + 1) * 4**0.07)  # Turner (1970)
    assert row.concentration_ug_m3 == pytest.approx(mixed)
    assert top(Source(**STACK), Weather(mixing_height_m=100)).concentration_ug_m3 > 0


def test_ppm_and_averaging_times():
    hour, day = (
        top(Source(**STACK), Weather(air_temperature_c=25), substance="co", averaging=t) for t in ("1h", "24h")
    )
    assert hour.concentration_ug_m3 / hour.concentration_ppm == pytest.approx(1145, rel=1e-3)  # WHO, at 25 °C
    assert day.concentration_ug_m3 == pytest.approx(0.4 * hour.concentration_ug_m3)
    with pytest.raises(bfsim.InputError, match="no annual"):
        top(Source(**AREA), averaging="annual")
