"""Activities, the species library, the warnings about the offer, and the diagrams."""

import warnings

import numpy as np
import pytest

import bfsim
from benchmarks.oracle import random_feeds
from bfsim.thermo.formulas import parse_formula

engines = pytest.mark.parametrize("engine", ["cantera", "batch"])


@engines
def test_activities(engine):
    def state(feed, celsius, *pressure, **options):
        return bfsim.equilibrate(feed, celsius, *pressure, engine=engine, **options)

    assert state({"CO": 35, "CO2": 5, "N2": 60}, 826.85, 3).carbon_activity == pytest.approx(0.654, rel=0.01)  # JANAF
    # Frost (1991), for iron with wüstite, and with fayalite and quartz.
    buffered = state({"Fe": 1, "O": 0.5, "CO": 0.01}, 900, activities="magnetite,wustite")
    assert buffered.log10_po2_bar == pytest.approx(-16.73, abs=0.07)
    assert buffered.wustite_activity == pytest.approx(1) and buffered.magnetite_activity < 1
    silicate = state({"Fe": 2, "O": 0.5, "SiO2": 1, "CO": 0.01}, 900)
    assert silicate.log10_po2_bar == pytest.approx(-17.67, abs=0.1)
    assert silicate.CO2_pct / (silicate.CO_pct + silicate.CO2_pct) == pytest.approx(0.145, abs=0.01)
    # Calcite alone fixes only a sum of potentials.
    assert np.isnan(state({"CaCO3": 1}, 650).carbon_activity) and state({"H2": 1}, 650).carbon_activity == 0


def test_a_sweep_gives_any_activity_and_no_column_for_absent_elements():
    frame = bfsim.sweep("kazakov-2012", temperature_c=[100, 400], columns="carbon_activity,siderite_activity")
    assert frame["carbon_activity"].tolist() == pytest.approx([1, 1]) and frame["siderite_activity"][1] < 1
    assert not bfsim.sweep("kazakov-2012").filter(regex="^K|fayalite").size


@engines
def test_the_library_against_cea(engine):
    alkali = bfsim.equilibrate({"K2CO3": 0.05, "C": 10, "CO": 35, "N2": 60, "H2": 5}, 1200, 3, engine=engine)
    assert (alkali.K_kmol, alkali.KCN_kmol) == pytest.approx((0.0425, 0.0572), rel=0.01)
    claus = bfsim.equilibrate({"H2S": 2, "O2": 1, "N2": 3.76}, 276.85, include="S3,S4,S5,S6,S7", engine=engine)
    assert claus.sulphur_kmol == pytest.approx(0.104, abs=0.02)
    cracked = bfsim.equilibrate({"CH4": 1}, 926.85, include="library", exclude="graphite", engine=engine)
    assert cracked.CH4_kmol == pytest.approx(0.578, rel=0.01)
    flame = bfsim.equilibrate({"H2": 0.41896, "air": 1}, 1726.85, engine=engine)
    assert flame.H2O_pct == pytest.approx(34.207, rel=0.01)  # NASA RP-1311, example 1


def test_silicates():
    # Holland and Powell (2011).
    assert bfsim.equilibrate({"Fe2O3": 1, "SiO2": 1, "H2": 17, "H2O": 3}, 900).fayalite_kmol == pytest.approx(
        1, abs=1e-6
    )
    assert bfsim.equilibrate({"CaCO3": 2, "SiO2": 1, "CO2": 1}, 700).CO2_kmol == pytest.approx(3, abs=1e-6)
    inert, reactive = bfsim.sweep("kazakov-2012", natural_gas_m3_t=[150], gangue=["inert", "reactive"], peak=True)[
        "CH4_pct"
    ]
    assert 100 * (reactive / inert - 1) == pytest.approx(4.3, abs=1)


def test_random_feeds_with_the_new_elements():
    feeds = random_feeds(400, 7, ["C", "H", "O", "N", "S", "Fe", "Ca", "Si", "K", "Na", "Cl", "Zn", "P", "Ti"])
    assert (bfsim.equilibrate_table(feeds, engine="batch")["status"] == "certified").all()


@pytest.mark.parametrize(
    ("feed", "celsius", "options", "note"),
    [
        ({"CaO": 1, "H2O": 2}, 730, {"pressure_bar": 50}, "portlandite end at 727"),
        ({"CH4": 1}, 926.85, {"exclude": "graphite"}, "would matter: .*C6H6"),
        ({"H2S": 2, "O2": 1, "N2": 3.76}, 276.85, {"exclude": "water"}, "would matter: .*S6.* Add them"),
        ({"Fe": 1, "C": 1, "CO": 1}, 1300, {}, "molten"),
        ({"CaO": 1, "SiO2": 1, "N2": 1}, 1500, {}, "molten slag"),
    ],
)
def test_a_short_offer_is_said(feed, celsius, options, note):
    with pytest.warns(bfsim.BfsimWarning, match=note):
        bfsim.equilibrate(feed, celsius, **options)


def test_ordinary_work_has_no_warning():
    with warnings.catch_warnings(action="error", category=bfsim.BfsimWarning):
        assert len(bfsim.sweep("kazakov-2012", temperature_c="100:1100:50")) == 21
        bfsim.equilibrate({"CaO": 1, "H2O": 2}, 720, 50)
        bfsim.equilibrate({"CaO": 1, "H2O": 2}, 900)
        bfsim.equilibrate({"CH4": 1}, 926.85, exclude="graphite,library")
        bfsim.equilibrate_heat({"CH4": 1, "air": 11})


@pytest.mark.parametrize(
    ("formula", "atoms"),
    [
        ("Al2O3.2SiO2", {"Al": 2, "O": 7, "Si": 2}),
        ("2CaO.SiO2", {"Ca": 2, "O": 4, "Si": 1}),
        ("3CaO·Al2O3", {"Ca": 3, "O": 6, "Al": 2}),
        ("CaSO4.0.5H2O", {"Ca": 1, "S": 1, "O": 4.5, "H": 1}),
        ("Na2CO3*10H2O", {"Na": 2, "C": 1, "O": 13, "H": 20}),
        ("Al2O3.2SiO2.2H2O", {"Al": 2, "O": 9, "Si": 2, "H": 4}),
        ("CaCl2.2H2O", {"Ca": 1, "Cl": 2, "H": 4, "O": 2}),
        ("Fe0.95O", {"Fe": 0.95, "O": 1}),
        ("Fe2.9O4", {"Fe": 2.9, "O": 4}),
        ("CH1.8O0.5N0.2", {"C": 1, "H": 1.8, "O": 0.5, "N": 0.2}),
        ("C6H10.5O5.2", {"C": 6, "H": 10.5, "O": 5.2}),
    ],
)
def test_formulas(formula, atoms):
    assert dict(parse_formula(formula)) == atoms


@pytest.mark.parametrize("formula", ["Fe.947O", "C2H4O2.5NS"])
def test_an_ambiguous_dot_is_refused(formula):
    with pytest.raises(bfsim.InputError, match="ambiguous"):
        parse_formula(formula)


def test_a_reaction_takes_each_stable_form():
    # JANAF, with magnesium and sulphur as vapours.
    assert bfsim.reaction("MgO + C = Mg + CO", 1526.85).delta_g_kj_mol[0] == pytest.approx(91.6, abs=1)
    assert bfsim.reaction("S + O2 = SO2", 1026.85).delta_g_kj_mol[0] == pytest.approx(-266.8, abs=1)
    with pytest.warns(bfsim.BfsimWarning, match="own data"):
        assert bfsim.reaction("C + O2 = CO2", 30, mechanism="gri30.yaml").delta_h_kj_mol[0] == pytest.approx(
            -393.5, abs=0.1
        )


def test_imported_files_are_in_the_hash_and_ions_are_skipped(write):
    def species(name, atoms, enthalpy):
        thermo = f"{{model: constant-cp, T0: 298.15, h0: {enthalpy} kJ/mol, s0: 200 J/mol/K, cp0: 30 J/mol/K}}"
        return f"- {{name: {name}, composition: {atoms}, thermo: {thermo}}}\n"

    text = "phases:\n- {name: gas, thermo: ideal-gas, species: [{data.yaml/species: all}]}\n"
    text += "- {name: s, thermo: ideal-surface}\n"
    mechanism, found = write(text, "m.yaml"), []
    for enthalpy in (50, 100):
        listed = species("N2", "{N: 2}", 0) + species("N", "{N: 1}", enthalpy) + species("N+", "{N: 1, E: -1}", 900)
        write(f"species:\n{listed}", "data.yaml")
        with pytest.warns(bfsim.BfsimWarning, match="skipped"):
            found.append(bfsim.equilibrate_table({"N2": 1, "temperature_c": 100}, mechanism=mechanism))
    assert found[0].attrs["mechanism_sha256"] != found[1].attrs["mechanism_sha256"]
    assert found[0]["N_pct"][0] > 1e6 * found[1]["N_pct"][0]


def test_species_are_found_by_element_formula_and_name(cli):
    assert {"KCl", "KCl_solid"} <= set(bfsim.find_species("potassium Cl")["name"])
    assert "fayalite" in cli("species", "Fe2SiO4").out and "No species" in cli("species", "kryptonite").err


def test_diagrams():
    lines = bfsim.ellingham("CO,ZnO", [900, 1000]).pivot(
        index="temperature_c", columns="reaction", values="delta_g_kj_mol"
    )
    assert (lines["2 C + O2 = 2 CO"] < lines["2 Zn + O2 = 2 ZnO"]).tolist() == [
        False,
        True,
    ]  # zinc is smelted at 950 °C
    boundaries = bfsim.baur_glaessner(0, [800, 1000]).query("boundary != 'carbon'")["oxidised_pct"]
    assert boundaries.tolist() == pytest.approx([36.2, 29.5, 73.2, 82.8], abs=0.5)  # Sundman (1991)
    fields = bfsim.predominance("Fe", temperature_c=900, log10_po2_bar=[-16.9, -16.5], log10_ps2_bar=[-20, -3])
    assert fields["phase"].tolist() == ["iron", "iron_sulphide", "wustite", "iron_sulphide"]  # Frost (1991)
    edge = bfsim.deposition_triangle(1500)
    assert edge["C_pct"].iloc[[0, -1]].tolist() == pytest.approx([0, 50], abs=0.1)  # H2, and CO


@pytest.mark.parametrize(
    "arguments",
    [
        "ellingham",
        "baur-glaessner --hydrogen-pct 50",
        "predominance",
        "triangle --gas CO=24,CO2=20,H2=4,N2=52 --temperature-c 700",
    ],
)
def test_the_diagram_command(cli, arguments):
    assert cli("diagram", *arguments.split(), "--plot", "d.png", "--out", "d.csv").code == 0
