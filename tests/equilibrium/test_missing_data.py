"""What the species data cover, what they lack, and that an answer says which it rests on."""

import json
import warnings

import numpy as np
import pytest

import bfsim
from benchmarks.chemistry import against_cea, hidden_compounds
from bfsim.base import shipped
from bfsim.cli.equilibrium import parse_streams
from bfsim.equilibrium.limits.gap import Gap, gap_column
from bfsim.equilibrium.limits.solutes import austenite_carbon_activity
from bfsim.thermo.formulas import in_proportion
from bfsim.thermo.holes import load_holes
from bfsim.thermo.library import shipped_species
from mechanisms.library import compounds, minerals


def state(feed, *conditions, **options):
    return bfsim.equilibrate(parse_streams([feed]), *conditions, **options)


@pytest.mark.parametrize(
    ("equation", "celsius", "kj_mol", "within"),
    [
        ("Zn + Cl2 = ZnCl2", 25, -369.4, 0.5),  # Wagman and others (1982)
        ("Mn + Cl2 = MnCl2", 25, -440.5, 0.5),  # the same
        ("Mn + 0.5 S2 = MnS", 1000, -196, 2),  # Helgeson and others (1978)
        ("2 MnO + 0.5 O2 = Mn2O3", 500, -105, 1),  # Robie and Hemingway (1995)
        ("Mn + O2 = MnO2", 25, -465.0, 0.5),  # the same
        ("3 Mn + 2 O2 = Mn3O4", 25, -1282.5, 1),  # the same
        ("2 Zn + Si + 2 O2 = Zn2SiO4", 25, -1523.1, 1),  # the same
        ("Fe + 2 Cr + 2 O2 = FeCr2O4", 25, -1344.5, 1),  # the same
        ("5 Ca + 3 P + 6 O2 + 0.5 F2 = Ca5(PO4)3F", 25, -6443.05, 2),  # Zhu and Sverjensky (1992)
        ("0.8 P + O2 = 0.4 P2O5", 25, -544.8, 1),  # JANAF, for solid P4O10
        ("ZnCl2(l) = ZnCl2(g)", 732, 0, 4),  # it boils there (CRC Handbook)
        ("MnCl2(l) = MnCl2(g)", 1190, 0, 4),  # the same
    ],
)
def test_published_gibbs_energies(equation, celsius, kj_mol, within):
    assert bfsim.reaction(equation, celsius).delta_g_kj_mol[0] == pytest.approx(kj_mol, abs=within)


@pytest.mark.parametrize(
    ("feed", "celsius", "product", "kmol"),
    [
        ("ZnCl2=1,N2=10", 900, "ZnCl2", 1),  # it boils at 732 °C
        ("MnS=1,N2=1", 1000, "MnS_solid", 1),
        ("MnO=1,FeS=1,C=2,CO=1", 1000, "MnS_solid", 1),  # ΔG = −48 kJ (Helgeson and others, 1978)
        ("MnO2=1,air=10", 600, "Mn2O3_solid", 0.5),
        ("FeTiO3=1,H2=9,H2O=1", 900, "ilmenite", 1),  # it withstands 6.4 % of steam (Berman, 1990)
        ("FeTiO3=1,H2=970,H2O=30", 900, "iron", 1),
        ("Fe2O3=1,CaO=2,air=1", 1100, "dicalcium_ferrite", 1),  # the binder of sinter
        ("SiO2=1,C=10,N2=100", 1400, "Si2N2O_solid", 0.5),  # JANAF's and NASA's nitrides
        ("Al2O3=1,C=10,N2=100", 1700, "AlN_solid", 2),
        ("SiC=3,N2=10", 1000, "Si3N4_solid", 1),  # the potentials of Si and C are open here
        ("H2S=2,O2=1,N2=3.76", 276.85, "sulphur", 0.104),  # cea
        ("H2S=0.02,CO=22,CO2=22,H2=3,H2O=3,N2=50", 800, "COS", 0.0048),  # cea
    ],
)
def test_compounds_that_a_furnace_meets(feed, celsius, product, kmol):
    found = state(feed, celsius)
    assert (found[f"{product}_kmol"], found.missing_data) == (pytest.approx(kmol, rel=0.01), "")


def test_a_slags_minerals_hold_potassium():
    found = state("K2CO3=0.1,SiO2=1,Al2O3=0.5,C=10,CO=35,N2=60", 1200, 3)
    assert 3 * found.K_pct / 100 < 4.7e-6  # bar, over kalsilite (Helgeson and others, 1978)


def test_silica_melts_as_cristobalite():
    below, above = (state("SiO2=1", celsius).enthalpy_mj for celsius in (1722, 1724))
    assert above - below == pytest.approx(9.6, abs=1)  # JANAF
    assert np.diff([state("SiO2=1", celsius).enthalpy_mj for celsius in (1422, 1424)]) < 0.2


@pytest.mark.parametrize(
    ("feed", "celsius", "gap"),
    [
        ("Cr=1,S=1", 800, "CrS"),
        ("CaO=1,TiO2=1,air=1", 1000, "CaTiO3"),
        ("ZnO=1,HF=2,N2=1", 200, "ZnF2"),
        ("FePO4=1,N2=1", 500, "the feed's FePO4"),
        ("MnCl2=1,N2=10", 900, "recalled data for MnCl2_liquid"),
        ("CaO=1,C=3", 2000, "recalled data for CaC2_solid"),
        ("PbSO4=1,air=1", 900, "PbSO4_solid above 827 °C"),
        ("Fe=1,FeS=1", 1100, "molten iron sulphide"),
        ("CaO=1,FeO=3,Fe=0.1", 1200, "molten slag"),
        ("Fe2SiO4=1,FeO=0.5,Fe=0.1", 1200, "molten slag"),
        ("CaO=12,Al2O3=7", 1500, "molten calcium aluminate"),
        ("Fe=1,Ni=1", 900, "alloy"),
        ("ZnO=1,Al2O3=1", 1000, "double oxide of Al and Zn"),
        ("K2CO3=1,TiO2=2", 900, "double oxide of K and Ti"),
        ("HCl=1,H2O=20,N2=10", 40, "aqueous solution"),
        ("Cu2S=1,FeS=1", 1000, "molten matte"),
        ("Fe2O3=100,KCl=0.4,NaCl=0.4", 720, "molten salts"),
        ("Fe=100,O=0.1", 1600, "solutes in molten iron"),
        ("Fe=1,CO=97,CO2=3", 900, "carbon in iron"),
    ],
)
def test_a_gap_is_in_the_result_the_table_and_a_warning(feed, celsius, gap):
    with pytest.warns(bfsim.BfsimWarning):
        found = state(feed, celsius)
    assert gap in found.missing_data.split(", ") and gap in repr(found)
    # A second row, of argon alone, has no gap.
    rows = {name: [kmol, 0] for name, kmol in parse_streams([feed]).items()} | {"Ar": [0, 1], "temperature_c": celsius}
    assert bfsim.equilibrate_table(rows)["missing_data"].tolist() == [found.missing_data, ""]


@pytest.mark.parametrize(
    ("feed", "celsius"),
    [
        ("Fe=1,FeS=1", 950),
        ("CaO=2,SiO2=1", 1500),
        ("CO2=20,H2O=20,N2=60", 30),
        ("CaO=12,Al2O3=7", 1300),
        ("Fe=1,CO=97,CO2=3,C=9", 900),
        ("CH0.8O0.1=1,air=9", 1200),
    ],
)
def test_a_sound_answer_has_no_gap(feed, celsius):
    with warnings.catch_warnings(action="error", category=bfsim.BfsimWarning):
        assert state(feed, celsius).missing_data == ""


def test_austenite():
    # Graphite saturates it at 1.5 % of carbon at 1000 °C (Gustafson, 1985).
    assert austenite_carbon_activity(np.array(0.071), np.array(1000.0)) == pytest.approx(1, abs=0.05)


def test_one_row_in_many_is_found_and_species_are_added_for_all():
    sulphur = np.zeros(40_000)
    sulphur[39_123] = 2
    with pytest.warns(bfsim.BfsimWarning, match="S6. They were added"):
        table = bfsim.equilibrate_table({"H2S": sulphur, "O2": 1, "N2": 3.76, "temperature_c": 276.85})
    assert table["sulphur_kmol"][39_123] == pytest.approx(0.104, abs=0.001)  # cea


@pytest.mark.parametrize("choice", [{"include": "S3"}, {"exclude": "water"}])
def test_nothing_is_added_to_species_that_the_user_chose(choice):
    with pytest.warns(bfsim.BfsimWarning, match="not offered"):
        assert "S6_kmol" not in state("H2S=2,O2=1,N2=3.76", 276.85, **choice)


@pytest.mark.parametrize("name", ["run", "run.parquet"])
def test_a_sweep_has_the_column_on_disk_too(tmp_path, name):
    vary = {"temperature_c": np.linspace(100, 1500, 141), "natural_gas_m3_t": np.linspace(0, 150, 300)}
    in_memory = bfsim.sweep("kazakov-2012", columns="wustite_kmol,missing_data", **vary)
    is_molten = (in_memory["temperature_c"] > 1370) & (in_memory["wustite_kmol"] > 1)
    assert is_molten.any() and (in_memory["missing_data"][is_molten] == "molten iron oxide").all()
    bfsim.write_sweep("kazakov-2012", tmp_path / name, columns="missing_data", **vary)
    assert bfsim.read_sweep(tmp_path / name)["missing_data"].tolist() == in_memory["missing_data"].tolist()
    assert "missing_data" not in bfsim.sweep("kazakov-2012", columns="CH4_pct")


def test_a_result_with_gaps_is_a_feed_too(cli):
    assert "CrS" in cli("equilibrium", "--feed", "CrS=1,N2=1", "--temperature-c", "800,900", "--out", "a.csv").err
    assert "the feed's CrS" in cli("equilibrium", "--table", "a.csv").out


def test_the_column_names_each_points_own_gaps():
    masks = np.random.default_rng(1).random((7, 500)) < 0.3
    column = gap_column([Gap(str(number), "", mask) for number, mask in enumerate(masks)], np.ones(500, dtype=bool))
    assert column.tolist() == [", ".join(map(str, np.flatnonzero(point))) for point in masks.T]


def test_an_adiabatic_answer_on_a_data_end_is_out_of_range():
    # The data for portlandite end at 727 °C, where under 50 bar of steam it is still stable.
    feed = {"CaO": 1, "H2O": 2}
    heat_mj = np.mean([bfsim.equilibrate(feed, celsius, 50).heat_mj for celsius in (726, 728)])
    with pytest.raises(bfsim.InputError, match="no melting point"):
        bfsim.equilibrate_heat(feed, heat_mj, 50)


def test_every_gas_above_1_ppm_meets_cea():
    gases = against_cea(25, seed=3, include="library")
    assert gases["feed"].nunique() > 20 and gases["bfsim"].tolist() == pytest.approx(gases["cea"].tolist(), rel=0.02)


def test_a_compound_known_only_by_its_enthalpy_is_mostly_found():
    trials = hidden_compounds()
    assert trials.query("is_stable")["is_flagged"].mean() > 0.9


def test_no_hole_is_in_the_library():
    ours = shipped_species()
    for hole in load_holes():
        same = (one for one in ours if one.is_gas == hole.is_gas and in_proportion(one.composition, hole.composition))
        assert not [one.name for one in same if not one.is_gas or one.composition == hole.composition]


def test_the_library_is_what_its_tables_give():
    stored = {item["name"]: item for item in map(json.loads, shipped.LIBRARY.read_text("utf-8").splitlines())}
    built = {item["name"]: item for item in (*minerals(compounds()), *compounds())}
    for name, item in built.items():
        assert (item["ranges_k"], item["composition"]) == (stored[name]["ranges_k"], stored[name]["composition"])
        assert item["rows"][0][7:] == pytest.approx(stored[name]["rows"][0][7:], rel=1e-4)


def test_coverage(cli):
    table = bfsim.coverage().set_index("elements")
    assert table.loc["Fe-O", "is_covered"] and "CaTiO3" in table.loc["Ca-O-Ti", "lacking"]
    assert "MnSO4" in cli("species", "--lacking", "Mn,S").out and "Give fewer" in cli("species", "--lacking", "Xx").err


def test_a_gas_is_found_by_its_own_name_before_its_formula():
    assert state("HCN=1", 2000, include="HNC").HNC_pct > 0


def test_a_dimer_stays_the_gas_that_it_names():
    assert bfsim.reaction("2 S = S2", 25).delta_g_kj_mol[0] == pytest.approx(79.7, abs=0.5)  # JANAF
    assert bfsim.reaction("MgO + SiO2 = MgSiO3", 25).delta_g_kj_mol[0] == pytest.approx(-33, abs=3)  # JANAF


def test_predominance_boundaries_are_straight_and_the_gas_is_known():
    axes = {"temperature_c": 900, "log10_po2_bar": [-30, -10], "log10_ps2_bar": [-25, 0]}
    sulphide = bfsim.predominance_fields("Mn", **axes).query("phase == 'MnS_solid' and -25 < log10_po2_bar < -12")
    lower = sulphide[sulphide["log10_ps2_bar"] < 0]
    # 2 MnO + S2 = 2 MnS + O2, so log pO2 − log pS2 = log K.
    log_k = bfsim.reaction("2 MnO + S2 = 2 MnS + O2", 900).log10_k[0]
    assert len(lower) and (lower["log10_po2_bar"] - lower["log10_ps2_bar"]).tolist() == pytest.approx(
        [log_k] * len(lower)
    )

    log_k = bfsim.reaction("0.5 S2 + O2 = SO2", 900).log10_k[0]
    grid = bfsim.predominance("Mn", temperature_c=900, log10_po2_bar=[-30, 5 - log_k], log10_ps2_bar=[-25, -10])
    assert grid["log10_gas_bar"].iloc[-1] == pytest.approx(0, abs=0.01)
    assert grid["phase"][0] == "Mn_solid"
