import runpy

import cantera as ct
import numpy as np
import pandas as pd
import pytest

import bfsim
from bfsim.base import shipped
from bfsim.equilibrium.chemistry import Chemistry
from bfsim.thermo.mechanism import load_mechanism

OWN = """
phases:
- {name: air, thermo: ideal-gas, species: [{nasa_gas.yaml/species: [CO, CO2, O2]}]}
- {name: soot, thermo: fixed-stoichiometry, species: [{%s/species: [C(gr)]}]}
"""


def test_the_file_is_what_the_script_builds(tmp_path):
    (tmp_path / "new.yaml").write_text(runpy.run_path(str(shipped.MECHANISM.with_name("build.py")))["render"]())
    kelvin = np.linspace(800, 1100, 7)
    for new, old in zip(load_mechanism(tmp_path / "new.yaml").species, load_mechanism().species, strict=True):
        assert (new.name, new.volume_m3_kmol) == (old.name, pytest.approx(old.volume_m3_kmol))
        assert new.enthalpy_kj_mol(kelvin) == pytest.approx(old.enthalpy_kj_mol(kelvin), abs=1e-3)


def test_cantera_itself_loads_each_phase_and_agrees_on_g():
    system = Chemistry(include="cementite", exclude="library").system(
        ["C", "H", "O", "N", "S", "Fe", "Ca", "Mg", "Si", "Al"]
    )
    ours = system.gibbs_rt(np.array([700.0]), np.array([7.0]))[:, 0]
    for species, gibbs in zip(system.species, ours, strict=True):
        assert species.source.input_data["note"] and species.reference_pressure_pa == 1e5
        if np.isfinite(gibbs) and (species.name in ("CO", "H2S") or not species.is_gas):
            phase = ct.Solution(shipped.MECHANISM, species.phase)
            phase.TP = 973.15, 7e5
            assert gibbs == pytest.approx(phase.standard_gibbs_RT[phase.species_index(species.name)], abs=1e-9)


@pytest.mark.parametrize(("name", "formula"), [("magnetite", "Fe3O4"), ("hematite", "Fe2O3")])
def test_oxide_fits_meet_sundmans_table(name, formula):
    table, oxide = pd.read_csv(shipped.MECHANISM.with_name("iron-oxides.csv")), load_mechanism()[name]
    t = table["temperature_k"].to_numpy()
    wanted = table[f"{formula}_h_j_mol"] - t * table[f"{formula}_s_j_mol_k"]
    assert np.abs(1e3 * oxide.enthalpy_kj_mol(t) - t * oxide.entropy_j_mol_k(t) - wanted).max() < 5


def test_extended_calcite_stays_near_nasa_cea():
    import cea

    kelvin, calcite = np.array([1200.0, 1400.0]), load_mechanism()["calcite"]
    nasa = [
        cea.Mixture(["CaCO3(cr)"]).calc_property(cea.ENTHALPY, np.array([1.0]), t) * 0.1000869 / 1e3 for t in kelvin
    ]
    assert np.diff(calcite.enthalpy_kj_mol(kelvin)) == pytest.approx(np.diff(nasa), abs=1.0)


def test_a_users_mechanism_gives_boudouards_gas(write):
    state = bfsim.equilibrate({"C": 2, "O2": 0.5}, 700, 2, mechanism=write(OWN % "graphite.yaml", "own.yaml"))
    # JANAF: log K of C + CO2 = 2 CO is −0.01 at 700 °C.
    assert np.log10(state.CO_pct**2 / state.CO2_pct / 100 * 2) == pytest.approx(-0.01, abs=0.03)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (OWN % "nasa_condensed.yaml", "no real density"),
        ("species: []", "no list of named 'phases'"),
        ("a: [", "cannot read"),
    ],
)
def test_a_bad_mechanism_is_refused(write, text, message):
    with pytest.raises(bfsim.InputError, match=message):
        load_mechanism(write(text, "bad.yaml"))


@pytest.mark.parametrize(
    "thermo",
    [
        "{model: Shomate, temperature-ranges: [298, 1300], data: [[25.568, 6.096, 4.055, -2.671, 0.131, "
        "-118.0, 227.4]]}",
        "{model: constant-cp, T0: 300, h0: -110 kJ/mol, s0: 197 J/mol/K, cp0: 30 J/mol/K}",
    ],
)
def test_other_thermo_models_match_cantera(write, thermo):
    text = (
        f"phases: [{{name: g, thermo: ideal-gas}}]\nspecies: "
        f"[{{name: CO, composition: {{C: 1, O: 1}}, thermo: {thermo}}}]"
    )
    species = load_mechanism(write(text, "m.yaml"))["CO"]
    assert species.enthalpy_kj_mol(800.0) == pytest.approx(species.source.thermo.h(800) / 1e6)
    assert species.entropy_j_mol_k(800.0) == pytest.approx(
        species.source.thermo.s(800) / 1e3 + 8.314463 * np.log(1.01325)
    )


def test_formulas_name_the_solids_and_canteras_own_files_load():
    assert [load_mechanism()[name].column for name in ("Fe", "C", "FeO", "CaCO3")] == [
        "iron",
        "graphite",
        "wustite",
        "calcite",
    ]
    assert bfsim.equilibrate({"H2": 2, "O2": 2}, 500, mechanism="h2o2.yaml").H2O_kmol == pytest.approx(2)
