from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, strategies as st

import bfsim
from bfsim import Source, Weather
from bfsim.dispersion.rise import plume_rise
from bfsim.dispersion.sigmas import sigmas_m

STACK = (
    "--rate-g-s 0.009 --height-m 23.7 --diameter-m 2 --exit-velocity-m-s 8.708 --exit-temperature-c "
    "203.25 --air-temperature-c 20 --receptor-height-m 1.5"
)
NEUTRAL = Weather(stability="D", wind_m_s=4)


def test_an_epa_screen3_run(cli):
    frame = cli("plume", *STACK.split(), "--distance-m", "500,800,2000,5000", "--format", "csv").frame
    assert list(zip(frame["stability"], frame["wind_m_s"], strict=True)) == [("C", 10), ("A", 1), ("B", 1), ("E", 1)]
    epa = [
        [47.86, 55.31, 33.34, 0.05091],
        [300.43, 188.75, 293.84, 0.05425],
        [300.43, 296.53, 246.83, 0.03191],
        [109.79, 220.24, 60.90, 0.03111],
    ]
    assert np.allclose(frame[["plume_height_m", "sigma_y_m", "sigma_z_m", "concentration_ug_m3"]], epa, rtol=1e-3)


@given(
    st.sampled_from("ABCDEF"),
    st.sampled_from(["pasquill-gifford", "briggs-rural", "briggs-urban"]),
    st.floats(400, 8000),
    st.sampled_from([{}, {"length_m": 200, "bearing_deg": 30}, {"length_m": 200, "width_m": 80, "bearing_deg": 70}]),
)
def test_the_flux_through_a_crosswind_plane_is_the_source_strength(stability, sigmas, distance, shape):
    weather, source = (
        Weather(stability=stability, wind_m_s=2, sigmas=sigmas, mixing_height_m=50),
        Source(rate_g_s=7, height_m=8, **shape),
    )
    across, heights = (
        np.linspace(-1, 1, 201) * (200 + 6 * sigmas_m(sigmas, stability, np.array([distance]))[0][0]),
        np.linspace(0, 50, 11),
    )
    rows = [
        bfsim.plume_field(source, distance, across, weather, receptor_height_m=z)["concentration_ug_m3"]
        for z in heights
    ]
    assert 2 * np.trapezoid(np.trapezoid(rows, across), heights) == pytest.approx(7e6, rel=2e-3)


@pytest.mark.parametrize("stability", "ABCDEF")
def test_the_pasquill_gifford_pieces_join(stability):
    _, depth = sigmas_m("pasquill-gifford", stability, np.geomspace(10, 99_000, 20_000))
    assert np.abs(np.diff(np.log(depth))).max() < 0.002


def test_a_long_line_has_the_closed_form():
    row = bfsim.plume(Source(rate_g_s=1e4, height_m=0, length_m=1e4), 500, NEUTRAL).iloc[0]
    assert row["concentration_ug_m3"] == pytest.approx(
        2e6 / (np.sqrt(2 * np.pi) * row["sigma_z_m"] * 4)
    )  # Turner (1970)


def test_sources_add_and_the_wind_turns_the_map():
    a, b = Source(rate_g_s=1, height_m=10), Source(rate_g_s=2, height_m=20, x_m=-50, y_m=20)
    both, *each = (bfsim.plume(sources, 600, NEUTRAL)["concentration_ug_m3"][0] for sources in ([a, b], a, b))
    assert both == pytest.approx(sum(each))
    from_north = bfsim.plume_field(a, 0, [-600, 0, 600], Weather(stability="D", wind_m_s=4, wind_from_deg=0))
    assert from_north["concentration_ug_m3"].tolist() == pytest.approx([each[0], np.nan, 0], nan_ok=True)


def test_a_cold_jet_rises_by_momentum_and_a_slow_one_is_washed_down():
    heights = [
        plume_rise(Source(rate_g_s=1, height_m=10, diameter_m=1, exit_velocity_m_s=v), NEUTRAL).height_m
        for v in (20, 2)
    ]
    assert heights == pytest.approx([10 + 3 * 20 / 4, 10 + 2 * (0.5 - 1.5) + 3 * 2 / 4])  # ISC3, equations 1-7 and 1-16


def test_a_puff_gives_the_dose_of_the_closed_form():
    # Dose = M / (π σy σz u) exp(−H² / 2σz²), with σy = 0.06 x^0.92 and σz = 0.15 x^0.7 in class D (CCPS, 1999).
    sigma_y, sigma_z = 0.06 * 1000**0.92, 0.15 * 1000**0.7
    dose_ug_s_m3 = 5e6 / (np.pi * sigma_y * sigma_z * 4) * np.exp(-(10**2) / (2 * sigma_z**2))
    times = np.linspace(150, 400, 200)
    seen = [bfsim.puff(5, 10, 1000, NEUTRAL, time_s=t)["concentration_ug_m3"][0] for t in times]
    assert np.trapezoid(seen, times) == pytest.approx(dose_ug_s_m3, rel=0.01)


def test_no_distance_beats_the_maximum():
    stack = Source(rate_g_s=1, height_m=60, diameter_m=2, exit_velocity_m_s=12, exit_temperature_c=150)
    curve = bfsim.plume(stack, np.arange(100, 5000, 1.0))["concentration_ug_m3"]
    assert bfsim.plume_maximum(stack)["concentration_ug_m3"][0] == pytest.approx(curve.max(), rel=1e-4)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--wind-m-s 0.3", "calm"),
        ("--distance-m 0", "from 1 to 50000"),
        ("--distance-m 9e4", "from 1 to 50000"),
        ("--stability G", "not known"),
    ],
)
def test_outside_the_model_is_a_message(cli, flags, message):
    run = cli("plume", *STACK.split(), *flags.split())
    assert run.code == 2 and message in run.err


def test_a_table_of_sources_makes_a_map(cli, write):
    write("name,rate_g_s,height_m,x_m,length_m\nstack,5,40,0,\nroad,1,1,-100,300\n")
    assert "flat terrain" in cli("plume", "--sources", "table.csv", "--contour", "--plot", "m.png").out
    assert Path("m.png").exists()


def test_a_puff_has_its_own_sigmas():
    # CCPS (1999), class F at 500 m: 0.02 x^0.89 and 0.05 x^0.61. On the ground, C = 2 m / ((2π)^1.5 σy² σz).
    row = bfsim.puff(1000, 0, [500], bfsim.Weather(stability="F", wind_m_s=2)).iloc[0]
    assert (row.sigma_y_m, row.sigma_z_m, row.concentration_ug_m3) == pytest.approx((5.05, 2.21, 2.25e6), rel=3e-3)


def test_no_concentration_passes_that_of_its_source():
    leak = {"rate_g_s": 100, "height_m": 0}
    with pytest.warns(bfsim.BfsimWarning, match="pure CO"):
        assert bfsim.plume_maximum(bfsim.Source(**leak), substance="CO").concentration_ppm.item() == pytest.approx(1e6)
    with pytest.warns(bfsim.BfsimWarning, match="source's own"):
        assert bfsim.plume(bfsim.Source(**leak, source_mg_m3=3e5), [1]).concentration_ug_m3.item() == 3e8
    # 100 g/s in the 78.5 m³/s of a stack that is 10 m wide, at 1 m/s.
    wide = bfsim.Source(rate_g_s=100, height_m=0, diameter_m=10, exit_velocity_m_s=1)
    assert bfsim.plume_maximum(wide).concentration_ug_m3.item() <= 100e6 / 78.5
