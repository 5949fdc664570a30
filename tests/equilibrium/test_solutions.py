"""Liquid iron, austenite and slag."""

import numpy as np
import pandas as pd
import pytest

import bfsim
from benchmarks import solutions as scores
from benchmarks.hearth import HEARTH_KG, hearth_feeds
from bfsim import plots
from bfsim.errors import collected_notes
from bfsim.materials.slag import optical_basicity
from bfsim.thermo.formulas import elements_kmol, molar_mass
from bfsim.thermo.library import shipped_species
from bfsim.thermo.solutions import PHASES, load_solutions
from mechanisms.solutions import hallstedt, slag

SLAG_KG = {"CaO": 40, "SiO2": 36, "Al2O3": 14, "MgO": 10}


def state(feed_kg, celsius, pressure_bar=1.0, **options):
    return bfsim.equilibrate(feed_kg, celsius, pressure_bar, feed_unit="kg", solutions=True, **options)


def test_the_typed_coefficients_are_hallstedts():
    # pycalphad on the database as it is published.
    ours = [hallstedt.solve({"C": 7}, celsius).pct["LIQUID"]["C"] for celsius in (1300, 1500, 1600)]
    assert ours == pytest.approx([4.719, 5.231, 5.488], abs=1e-3)


def test_carbon_at_saturation_is_hallstedts():
    carbon = scores.saturated_carbon(count=12, seed=1)
    assert carbon["bfsim"].tolist() == pytest.approx(carbon["hallstedt"].tolist(), abs=0.05)


def test_the_eutectic_and_the_eutectoid_are_hallstedts():
    found = scores.invariants().set_index("quantity")
    misses = (found["bfsim"] - found["hallstedt"]).abs().to_numpy()
    assert (misses <= [5, 0.05, 0.05, 5, 0.03, 15]).all()


def test_the_slag_meets_measurements_that_it_never_saw():
    found = scores.slag_scores().set_index("quantity")
    assert found.loc["ln a(SiO₂), all", "rms"] < 0.3
    assert abs(found.loc["ln a(SiO₂), CaO/SiO₂ of 0.9 to 1.3", "bias"]) < 0.3
    # What the warnings and the ranges of silicon and sulphur claim.
    assert found.loc["ln a(SiO₂), CaO/SiO₂ of 0.9 to 1.3", "rms"] < np.log(2)
    assert found.loc["log₁₀ sulphide capacity, within the range", "rms"] < np.log10(2)
    assert found.loc["liquidus in K, CaO/SiO₂ of 0.9 to 1.3", "rms"] == pytest.approx(50, abs=5)


def test_akermanite_melts_with_its_measured_heat():
    # Proks, Eliášová and Kosa (1977): 1454 °C and 123.9 ± 3.2 kJ/mol. It was held out.
    melts_c, heat_kj_mol = scores.held_out_fusion()
    assert (melts_c, heat_kj_mol) == (pytest.approx(1454, abs=20), pytest.approx(123.9, abs=6.4))


def test_the_stored_slag_is_a_minimum_of_the_fit():
    model = slag.model_of([s.name.removesuffix(" in slag") for s in load_solutions().matches("slag")])
    kelvin = np.array([1700.0, 1900.0])
    stored = np.column_stack([s.gibbs_rt(kelvin) for s in load_solutions().matches("slag")])
    excess_j_mol = 8.314462618 * kelvin[:, None] * (stored - model.reference_gibbs_rt(kelvin) @ model.make_up.T)
    entropy = -np.diff(excess_j_mol, axis=0)[0] / 200
    energies = np.column_stack([excess_j_mol[0] + 1700 * entropy, entropy])

    def cost(shift_j_mol):
        moved = energies + np.outer(model.make_up.sum(axis=1), [shift_j_mol, 0])
        return np.abs(slag.liquidus_misses(model, moved)).sum()

    # A change to the minerals, without a new fit, would move this minimum.
    assert cost(0) < min(cost(-500), cost(500))


@pytest.mark.parametrize("basicity", [0.8, 1.1, 1.4])
def test_the_sulphide_capacity_rises_with_basicity_as_sosinsky_and_sommerville_found(basicity):
    slag_kg = {"CaO": 76 * basicity / (1 + basicity), "SiO2": 76 / (1 + basicity), "Al2O3": 14, "MgO": 10}
    found = state(slag_kg | {"CO": 500, "CO2": 500, "SO2": 10}, 1500, species="CO,CO2,SO2,S2,O2")
    optical = optical_basicity({oxide: kg / molar_mass(oxide) for oxide, kg in slag_kg.items()})
    expected = (22690 - 54640 * optical) / 1773.15 + 43.6 * optical - 25.2
    assert np.log10(found.slag_S_pct * np.sqrt(found.O2_pct / found.S2_pct)) == pytest.approx(expected, abs=0.15)


def test_activities_follow_henry_and_the_sourcebook():
    dilute = state({"Fe": 100, "Si": 1e-3, "Mn": 1e-3, "S": 1e-3, "Ar": 1e-6}, 1600)
    for solute in ("Si", "Mn", "S"):
        assert dilute[f"metal_{solute}_activity"] == pytest.approx(dilute[f"metal_{solute}_pct"], rel=0.01)
    # Steelmaking Data Sourcebook (1988): ½ S₂ = [S] has log K = 6535/T − 0.964, and carbon has e = 0.111.
    saturated = state({"Fe": 100, "C": 8, "S": 0.03, "Ar": 1}, 1500)
    root_p = np.sqrt(saturated.S2_pct / 100)
    assert np.log10(saturated.metal_S_activity / root_p) == pytest.approx(6535 / 1773.15 - 0.964, abs=0.1)
    coefficient = saturated.metal_S_activity / saturated.metal_S_pct
    assert np.log10(coefficient) == pytest.approx(0.111 * saturated.metal_C_pct, abs=0.1)


def reported_elements_kmol(row):
    """From what the user is given: the gases, the pure phases, and each solution's mass and analysis."""
    formulas = {species.column: species.composition for species in shipped_species() if species.default}
    found = {}
    for column, atoms in formulas.items():
        for element, count in atoms.items():
            found[element] = found.get(element, 0) + count * row.get(f"{column}_kmol", 0)
    for phase in (phase for phase in PHASES if row[f"{phase.name}_kg"] > 0):
        kmol = {p: row[f"{phase.name}_kg"] * row[f"{phase.name}_{p}_pct"] / 100 / molar_mass(p) for p in phase.parts}
        atoms = elements_kmol(kmol)
        if phase.name == "slag":
            atoms["O"] -= kmol["S"]
        found = {element: total + atoms.get(element, 0) for element, total in found.items()}
    return found


@pytest.mark.parametrize("celsius", [900, 1145, 1380, 1550])
def test_the_reported_analyses_hold_the_feed(celsius):
    fed = elements_kmol({formula: kg / molar_mass(formula) for formula, kg in HEARTH_KG.items()})
    found = reported_elements_kmol(state(HEARTH_KG, celsius, 4))
    assert {element: found[element] for element in fed} == pytest.approx(fed, rel=1e-7)


def test_random_hearths_are_certified_and_the_engines_agree():
    feeds = hearth_feeds(1500, seed=3)
    options = {"feed_unit": "kg", "solutions": True, "exclude": "He"}
    batch = bfsim.equilibrate_table(feeds, engine="batch", **options)
    assert (batch["status"] == "certified").all()
    assert all(0.1 < (batch[f"{phase.name}_kg"] > 0).mean() < 0.9 for phase in PHASES)
    cantera = bfsim.equilibrate_table(feeds[:12], engine="cantera", **options)
    columns = batch.filter(regex="^(metal|austenite|slag)_.*(kg|pct)$").columns
    np.testing.assert_allclose(cantera[columns], batch[columns][:12], rtol=1e-5, atol=1e-6)


def test_where_no_solution_is_stable_nothing_changes():
    curve = {"temperature_c": "100:700:50", "natural_gas_m3_t": [100]}
    pure, offered = (bfsim.sweep("kazakov-2012", solutions=on, **curve) for on in (False, True))
    assert "metal_kg" not in bfsim.sweep("kazakov-2012", **curve)
    np.testing.assert_allclose(offered["CH4_pct"], pure["CH4_pct"], rtol=1e-6)
    assert (offered[["metal_kg", "austenite_kg", "slag_kg"]] == 0).all(axis=None)


def test_the_wustite_line_stays():
    feed = {"Fe": 10, "O2": 2, "H2": 1}
    pure, offered = (bfsim.equilibrate(feed, 1000, solutions=on) for on in (False, True))
    assert offered.H2O_pct == pytest.approx(pure.H2O_pct, rel=1e-6)
    assert offered.austenite_kg == pytest.approx(pure.iron_kmol * molar_mass("Fe"), rel=1e-6)


def test_no_associate_is_ever_named():
    with collected_notes() as notes:
        frame = bfsim.equilibrate_table(hearth_feeds(300, seed=4), feed_unit="kg", solutions=True, activities="all")
    text = " ".join([*frame, *notes, *frame["missing_data"].unique(), *bfsim.find_species()["name"]])
    assert not [species.name for species in load_solutions().species if f"{species.name}_" in text]
    assert "Ca4Si4O12" not in text
    assert "Fe3Si in" not in text


@pytest.mark.parametrize(
    ("feed_kg", "celsius", "gap"),
    [
        ({"Fe": 95, "C": 6, "Si": 1}, 1400, ""),
        (SLAG_KG, 1550, ""),
        ({"Fe": 90, "C": 3, "Si": 6}, 1500, "metal with over 2.5 % Si"),
        ({"Fe": 95, "C": 7}, 1800, "metal above 1700 °C"),
        ({"Fe": 95, "C": 6, "P": 0.1}, 1400, "P in metal"),
        ({"Fe": 99, "FeO": 1}, 1600, "O in metal"),
        ({"Fe": 70, "S": 30}, 1100, "molten iron sulphide"),
        ({"Fe": 99.95, "C": 0.05}, 1480, "solutes in ferrite"),
        ({"Fe": 99.8, "C": 0.2}, 1500, "austenite above 1495 °C"),
        ({"Fe": 98.5, "Si": 1.5}, 400, "alloy"),
        ({"Fe": 99.9, "C": 0.1}, 1515, "solutes in ferrite"),
        (SLAG_KG | {"FeO": 20, "Fe": 10}, 1450, "slag with over 5 % FeO"),
        (SLAG_KG | {"FeO": 3, "CO2": 5}, 1550, "ferric iron in slag"),
        (SLAG_KG | {"TiO2": 1}, 1550, "Ti in slag"),
        (SLAG_KG, 1350, "partly molten slag"),
        ({"CaO": 70, "SiO2": 30}, 1650, "larnite above 1600 °C"),
    ],
)
def test_an_answer_beyond_the_fit_is_marked(feed_kg, celsius, gap):
    with collected_notes() as notes:
        found = state(feed_kg, celsius).missing_data
    assert gap in found.split(", ")
    assert bool(notes) == bool(gap)


def test_the_warnings_of_melts_point_to_the_solutions_and_the_remedy_works():
    with collected_notes() as notes:
        pure = bfsim.equilibrate(HEARTH_KG, 1500, 4, feed_unit="kg")
    assert {"molten slag", "molten iron with carbon"} <= set(pure.missing_data.split(", "))
    assert sum("--solutions" in note for note in notes) == 2
    assert state(HEARTH_KG, 1500, 4).missing_data == ""


def test_a_heat_problem_finds_the_temperature_that_gave_the_heat():
    hot = state(HEARTH_KG, 1500, 4)
    again = bfsim.equilibrate_heat(HEARTH_KG, hot.heat_mj, 4, feed_unit="kg", solutions=True)
    assert (again.temperature_c, again.metal_Si_pct) == pytest.approx((1500, hot.metal_Si_pct), rel=1e-4)


def test_heat_problems_that_end_on_the_eutectic_are_solved():
    # By the phase rule, three phases of two elements fix the temperature, so any heat within the latent one gives it.
    feed = {"Fe": 95, "C": 5, "heat_mj": np.linspace(91, 112, 200)}
    frame = bfsim.equilibrate_table(feed, feed_unit="kg", solutions=True, engine="batch")
    assert (frame["status"] == "certified").all()
    assert np.ptp(frame["temperature_c"]) < 0.01
    assert frame["metal_kg"].is_monotonic_increasing


def test_an_exact_compound_leaves_no_phantom_slag():
    found = state({"Fe2SiO4": 100}, 1100, engine="batch")
    assert found.slag_kg == 0
    assert np.isnan(found.slag_FeO_pct)


def test_a_result_with_no_feed_columns_is_fed_with_its_solutions(cli):
    swept = bfsim.sweep("typical-pci", solutions=True, gangue="reactive", temperature_c=[1450])
    assert swept["slag_kg"].item() > 0
    again = bfsim.equilibrate_table(swept, solutions=True)
    assert again["slag_kg"].item() == pytest.approx(swept["slag_kg"].item(), rel=1e-4)
    feed = ",".join(f"{name}={kg}" for name, kg in HEARTH_KG.items())
    cli("equilibrium", "--feed", feed, "--feed-unit", "kg", "--temperature-c", 1500, "--solutions", "--out", "a.csv")
    read_back = cli("equilibrium", "--table", "a.csv", "--solutions", "--format", "csv").frame
    assert read_back["metal_kg"].item() == pytest.approx(pd.read_csv("a.csv")["metal_kg"].item())


def test_a_solution_can_be_excluded():
    assert state({"Fe": 95, "C": 5}, 1300, exclude="metal").austenite_kg > 95
    assert state(SLAG_KG, 1550, exclude="slag").slag_kg == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"solutions": True, "solids": "mixed"}, "two accounts"),
        ({"solutions": True, "mechanism": "gri30.yaml"}, "own data"),
        ({"solutions": "no"}, "neither True nor False"),
        ({"exclude": "slag"}, "only with solutions"),
    ],
)
def test_what_does_not_go_with_the_solutions_is_refused(options, message):
    with pytest.raises(bfsim.InputError, match=message):
        bfsim.equilibrate({"Fe": 1, "C": 1}, 1300, **options)


def test_a_case_with_inert_gangue_is_told_that_it_has_no_slag(cli):
    run = cli("sweep", "typical-pci", "--solutions", "--vary", "temperature_c=1000,1500")
    assert "gangue=reactive" in run.err
    assert "austenite_kg" in run.out


def test_the_diagram_and_the_plot_show_the_solutions():
    fields = bfsim.iron_carbon([1000, 1300]).set_index(["temperature_c", "phases"])
    # Hallstedt (2020), by pycalphad.
    assert fields.loc[(1000, "austenite + graphite"), "from_C_pct"] == pytest.approx(1.50, abs=0.05)
    assert fields.loc[(1300, "liquid + graphite"), "from_C_pct"] == pytest.approx(4.719, abs=0.05)
    heated = scores.solved(HEARTH_KG, [1000, 1300, 1500])
    assert [axes.get_ylabel().split("\n")[0] for axes in plots.plot_species(heated).axes[3:]] == [
        "Solutions",
        "In the iron",
        "In the slag",
    ]
