"""Enthalpy, heat duty, and the temperature that a given heat leads to."""

import numpy as np
import pandas as pd
import pytest

import bfsim
from benchmarks.oracle import cea_adiabatic_c, random_heat_feeds

engines = pytest.mark.parametrize("engine", ["cantera", "batch"])


@engines
def test_against_cea(engine):
    assert bfsim.equilibrate({"CH4": 2, "H2O": 3}, 726.85, 1, engine=engine).enthalpy_mj == pytest.approx(
        -319.69, rel=2e-3
    )
    rich = bfsim.equilibrate_heat({"CH4": 1, "O2": 0.6}, pressure_bar=5, engine=engine)
    raceway = bfsim.equilibrate_heat({"O2@1200": 21, "N2@1200": 79, "C@1500": 42}, pressure_bar=4, engine=engine)
    assert (rich.temperature_c + 273.15, raceway.temperature_c + 273.15) == pytest.approx((1257.1, 2650.5), abs=5)


def test_live_cea_agrees_on_seeded_flames():
    rng = np.random.default_rng(16)
    kmol = pd.DataFrame(
        rng.uniform([0.2, 0, 0, 0.3, 1.5], [1, 1, 1, 2.5, 8], (25, 5)), columns=["CH4", "CO", "H2", "O2", "N2"]
    )
    feeds = kmol.assign(feed_temperature_c=rng.uniform(30, 900, 25), pressure_bar=rng.uniform(1, 10, 25), heat_mj=0)
    nasa = [
        cea_adiabatic_c(dict(row), *feeds.loc[n, ["feed_temperature_c", "pressure_bar"]]) for n, row in kmol.iterrows()
    ]
    misses = (bfsim.equilibrate_table(feeds)["temperature_c"] - pd.Series(nasa, dtype=float)).dropna()
    assert len(misses) > 20 and misses.abs().max() < 5


@engines
def test_an_answer_on_a_melting_or_boiling_point(engine):
    # JANAF: iron melts at 1809 K and takes 13.8 kJ/mol. Water boils at 100 °C and takes 40.7 kJ/mol.
    iron = bfsim.equilibrate_heat({"Fe@1535": 1}, 7, engine=engine)
    assert (iron.temperature_c, iron.iron_kmol) == pytest.approx((1535.85, 1), abs=0.01)
    kettle = bfsim.equilibrate_heat({"water@100": 1}, 20.35, engine=engine)
    assert (kettle.temperature_c, kettle.water_kmol) == pytest.approx((100, 0.5), abs=0.6, rel=0.02)
    kiln = bfsim.equilibrate_heat({"CaCO3@880": 1}, 80, engine=engine)
    assert 0.4 < kiln.lime_kmol < 0.6 and kiln.temperature_c == pytest.approx(890, abs=15)


@pytest.mark.parametrize(("engine", "size"), [("cantera", 12), ("batch", 300)])
def test_the_heat_that_was_given_is_the_heat_that_is_needed(engine, size):
    feeds = random_heat_feeds(size, seed=1)
    found = bfsim.equilibrate_table(feeds, engine=engine)
    assert set(found["status"]) <= {"certified", "out of range"} and (found["status"] == "certified").mean() > 0.9
    feeds = feeds.drop(columns="heat_mj").assign(temperature_c=found["temperature_c"]).dropna()
    below, above = (
        bfsim.equilibrate_table(feeds.assign(temperature_c=feeds["temperature_c"] + step), engine=engine)["heat_mj"]
        for step in (-0.01, 0.01)
    )
    assert (below < 0).all() and (above > 0).all()


def test_heat_that_leads_outside_the_data_is_refused():
    with pytest.raises(bfsim.InputError, match="outside the data"):
        bfsim.equilibrate_heat({"N2": 1}, -5)
    with pytest.raises(bfsim.InputError, match="Write H2"):
        bfsim.equilibrate_heat({"C": 1, "H": 4, "O2": 2})


def test_feeds_by_mass_volume_and_name():
    assert bfsim.equilibrate({"hematite": 159.687}, 500, feed_unit="kg").hematite_kmol == pytest.approx(1, rel=1e-4)
    air = bfsim.equilibrate({"air": 22.414}, 25, feed_unit="m3")
    assert (air.gas_kmol, air.O2_pct, air.heat_mj) == pytest.approx((1, 20.95, 0), abs=0.01)
    with pytest.raises(bfsim.InputError, match="a m³ is of gas"):
        bfsim.equilibrate({"C": 1}, 500, feed_unit="m3")


def test_a_result_is_a_feed(cli):
    first = bfsim.equilibrate({"Fe": 1, "O": 1.12, "CO": 0.01}, 900)
    again = bfsim.equilibrate_heat(first)
    assert (again.temperature_c, again.wustite_kmol) == pytest.approx((900, first.wustite_kmol), abs=1e-3)
    assert cli("equilibrium", "--feed", "CO=1,H2=3@400", "--temperature-c", "400,500", "--out", "r.csv").code == 0
    assert cli("equilibrium", "--table", "r.csv", "--format", "csv").frame["heat_mj"].abs().max() < 1e-4


def test_the_command_takes_streams(cli):
    streams = ["--feed", "O2=21,N2=79@1200", "--feed", "C=42@1500", "--pressure-bar", "4", "--format", "csv"]
    assert cli("equilibrium", *streams, "--adiabatic").frame["temperature_c"][0] == pytest.approx(2377.35, abs=5)
    assert cli("equilibrium", *streams, "--heat-mj", "-500,0").frame["temperature_c"].is_monotonic_increasing


def test_series_are_paired_by_label():
    carbon, oxygen = pd.Series([1.0, 2.0], ["a", "b"]), pd.Series([2.0, 1.0], ["b", "a"])
    frame = bfsim.equilibrate_table({"C": carbon, "O2": oxygen, "temperature_c": 500})
    assert frame["CO2_kmol"].to_dict() == pytest.approx({"a": 1, "b": 2})
    assert bfsim.methane_emissions(carbon, gas_loss_pct=oxygen)["gas_loss_pct"].to_dict() == {"a": 1, "b": 2}
    with pytest.raises(bfsim.InputError, match="different labels"):
        bfsim.equilibrate_table({"C": carbon, "O2": oxygen.set_axis(["c", "d"]), "temperature_c": 500})
