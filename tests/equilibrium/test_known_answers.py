import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st

import bfsim
from benchmarks.oracle import cea_differences, eutectoid_c, iron_line

both_engines = pytest.mark.parametrize("engine", ["cantera", "batch"])


@both_engines
@pytest.mark.parametrize(
    ("celsius", "with_iron", "with_magnetite"),
    [(700, 0.414, 0.661), (800, 0.362, 0.732), (900, 0.324, 0.786), (1000, 0.295, 0.828)],  # Sundman (1991)
)
def test_iron_lines(engine, celsius, with_iron, with_magnetite):
    assert iron_line(0.5, celsius, engine) == pytest.approx(with_iron, abs=0.015)
    assert iron_line(1.25, celsius, engine) == pytest.approx(with_magnetite, abs=0.015)


@both_engines
def test_eutectoid(engine):
    assert eutectoid_c(engine) == pytest.approx(560, abs=10)  # Sundman (1991)


@both_engines
def test_agrees_with_nasa_cea_run_live(engine):
    nasa, ours = cea_differences(engine)
    assert len(nasa) > 50
    assert np.allclose(ours.filter(like="_pct"), nasa.filter(like="_pct"), rtol=0.01, atol=0.01)
    assert np.allclose(ours["graphite_kmol"], nasa["graphite_kmol"], atol=0.1)


# The expected values below follow from stoichiometry.
@both_engines
def test_iron_in_excess_oxygen_at_every_kelvin(engine):
    table = {"Fe": 20, "O2": 50, "pressure_bar": 5.06625, "temperature_c": np.arange(373, 1000) - 273.15}
    frame = bfsim.equilibrate_table(table, engine=engine)
    assert np.allclose(frame[["hematite_kmol", "O2_kmol"]], [10, 35], rtol=1e-8)


@both_engines
def test_the_whole_cho_triangle(engine):
    step = 10 if engine == "cantera" else 1
    points = [(c, h, 200 - c - h) for c in range(0, 201, step) for h in range(0, 201 - c, step)]
    feeds = pd.DataFrame([*points, (23, 79, 98), (160, 36, 4)], columns=list("CHO"))
    frame = bfsim.equilibrate_table(feeds.assign(temperature_c=650), engine=engine)
    carbon = {"graphite": 1, "CO": 1, "CO2": 1, "CH4": 1, "C2H2": 2, "C2H4": 2, "C2H6": 2, "C3H8": 3}
    assert np.allclose(sum(n * frame[f"{name}_kmol"] for name, n in carbon.items()), feeds["C"], rtol=1e-9)


@both_engines
def test_calcite_leaves_no_gas(engine):
    state = bfsim.equilibrate({"CaO": 100, "CO2": 100}, 650, engine=engine)
    assert (state.calcite_kmol, state.gas_kmol) == (pytest.approx(100), 0)
    assert np.isnan(state.CO2_pct)


@both_engines
def test_steam_and_nitrogen_are_unchanged(engine):
    state = bfsim.equilibrate({"H2O": 2, "N2": 0.7}, 277, 2.0265, engine=engine)
    assert (state.H2O_kmol, state.N2_kmol, state.N2_dry_pct) == pytest.approx((2, 0.7, 100))


@both_engines
def test_an_element_at_zero_is_as_if_absent(engine):
    feed = {"C": 3, "H": 1, "O": 4}
    frame = bfsim.equilibrate_table(feed | {"Fe": [0, 1], "S": [0, 1], "temperature_c": 500}, engine=engine)
    alone = bfsim.equilibrate(feed, 500, engine=engine)
    assert (frame.CH4_pct[0], frame.H2S_kmol[0], frame.iron_kmol[0]) == (pytest.approx(alone.CH4_pct), 0, 0)


def test_water_condenses_to_its_vapour_pressure():
    state = bfsim.equilibrate({"H2O": 5, "N2": 1}, 60, 1)
    assert state.H2O_pct == pytest.approx(19.95, rel=0.015)  # IAPWS: 19.95 kPa at 60 °C


def test_species_can_be_dropped_added_and_mixed():
    assert bfsim.equilibrate(
        {"Fe": 3, "CO": 30}, 700, include="cementite", exclude="graphite"
    ).cementite_kmol == pytest.approx(1, rel=1e-6)
    # In an ideal mixture graphite's activity is its mole fraction, here a quarter.
    pure, mixed = (bfsim.equilibrate({"C": 1, "MgO": 3, "H2": 1e-6}, 500, mixture=m) for m in ((), "graphite,magnesia"))
    assert mixed.CH4_pct / mixed.H2_pct**2 == pytest.approx(0.25 * pure.CH4_pct / pure.H2_pct**2, rel=1e-4)


@given(st.lists(st.floats(0.01, 50), min_size=4, max_size=4), st.floats(100, 1500), st.sampled_from([1e-6, 1e6]))
def test_only_the_elements_and_their_ratios_matter(kmol, celsius, scale):
    co, h2, n2, iron = kmol
    first = bfsim.equilibrate({"CO": co, "H2": h2, "N2": n2, "Fe": iron}, celsius)
    atoms = {"C": co, "O": co, "H": 2 * h2, "N": 2 * n2, "Fe": iron}
    second = bfsim.equilibrate({name: scale * n for name, n in atoms.items()}, celsius, engine="batch")
    assert second.CH4_pct == pytest.approx(first.CH4_pct, abs=1e-5)


@pytest.mark.parametrize(
    ("feed", "options", "message"),
    [
        ({"CO": -1}, {}, "feed CO = -1"),
        ({"CO": 0}, {}, "empty"),
        ({"CO": float("nan")}, {}, "out of range"),
        ({"LiBr": 1}, {}, "there are no data"),
        ({"CO": 1}, {"exclude": "grafite"}, "Did you mean 'graphite'"),
        ({"C": 5, "O": 1}, {"exclude": "graphite"}, "can hold the feed"),
        ({"CO": 1}, {"pressure_bar": 0}, "pressure_bar = 0"),
    ],
)
def test_bad_feeds(feed, options, message):
    with pytest.raises(bfsim.InputError, match=message):
        bfsim.equilibrate(feed, 500, **options)
