"""Atoms and heat, summed from what a user is given. The enthalpies of the gases here are Cantera's own."""

import cantera as ct
import numpy as np
import pytest

import bfsim
from bfsim.base.shipped import MECHANISM

GASES = {"CO": "CO", "CO2": "CO2", "H2": "H2", "N2": "N2", "CH4": "CH4_balance"}
SPECIES = {species.name: species for species in ct.Species.list_from_file(str(MECHANISM))}
WEIGHT = {name: ct.Element(name).weight for name in ("C", "H", "O", "N", "Fe", "Ca", "Si")}
WATER_KG_KMOL = 2 * WEIGHT["H"] + WEIGHT["O"]
LIMESTONE = {"kind": "flux", "rate_kg_t": 20, "CaO_pct": 45, "MgO_pct": 8, "CO2_pct": 44, "moisture_pct": 2}
LUMP = {"kind": "ore", "rate_kg_t": 150, "Fe_pct": 62, "SiO2_pct": 4, "Mn_pct": 0.5, "P_pct": 0.1, "TiO2_pct": 0.4}


def random_case(seed):
    """Every third one is on oxygen, with capture and recycling."""
    draw = np.random.default_rng(seed).uniform
    keys = {
        "coal_kg_t": draw(0, 120),
        "natural_gas_m3_t": draw(0, 40),
        "coke_oven_gas_m3_t": draw(0, 40),
        "hydrogen_m3_t": draw(0, 50),
        "blast_oxygen_pct": draw(21, 28),
        "blast_temperature_c": draw(950, 1250),
        "blast_moisture_g_m3": draw(0, 30),
        "steam_kg_t": draw(0, 10),
        "shaft_efficiency": draw(0.85, 1),
        "heat_loss_mj_t": draw(300, 1200),
        "reserve_temperature_c": draw(850, 1000),
        "dust_kg_t": draw(0, 30),
        "injectant_slip_pct": draw(0, 5),
        "methane_approach": draw(0, 1),
        "volume_reference_c": draw(0, 25),
        "burden.limestone": LIMESTONE,
        "burden.lump": LUMP,
        "burden.sinter.temperature_c": draw(0, 300),
        "coke.temperature_c": draw(0, 150),
        "coke.biogenic_pct": draw(0, 50),
        "gas_loss_pct": draw(0, 5),
        "gases.mine": {
            "rate_m3_t": draw(0, 80),
            "temperature_c": draw(0, 1200),
            "level": ("tuyere", "shaft")[seed % 2],
            "composition": {"H2": 50, "CO": 35, "CO2": 4, "H2O": 5, "CH4": 2, "N2": 4},
            "biogenic_pct": 30,
        },
    }
    if seed % 4 == 1:
        keys |= {"target_basicity": 1.7, "calibrated": ["methane_approach"]}
    if seed % 3 == 0:
        keys |= {"blast_oxygen_pct": draw(70, 100), "blast_temperature_c": draw(0, 50), "coal_kg_t": draw(0, 60)}
        keys |= {"capture": {"removed_pct": draw(85, 100), "stored_pct": draw(0, 100)}}
        keys |= {"recycle": {"tuyere_m3_t": draw(100, 400), "shaft_m3_t": draw(0, 150)}}
    return bfsim.load_case("typical-pci", **keys)


def kmol_of(result, m3):
    return m3 * 101.325 / (8.31446261815324 * (273.15 + result.case.volume_reference_c))


def top_gas_kmol(result):
    dry = {gas: kmol_of(result, result.top_gas_m3_t) * result[f"top_{name}_pct"] / 100 for gas, name in GASES.items()}
    return dry | {"H2O": result.top_water_kg_t / WATER_KG_KMOL}


def atoms(gas, element):
    return sum(kmol * SPECIES[name].composition.get(element, 0) for name, kmol in gas.items())


@pytest.mark.parametrize("seed", range(24))
def test_what_goes_in_comes_out(seed):
    result = bfsim.balance(random_case(seed))
    streams = result.streams()
    sums = streams.groupby("direction").sum(numeric_only=True)
    elements = [name for name in streams if name.endswith("_kmol")]
    assert sums.loc["out", elements].tolist() == pytest.approx(sums.loc["in", elements].tolist(), rel=1e-9, abs=1e-12)
    assert sums["enthalpy_mj"]["out"] == pytest.approx(sums["enthalpy_mj"]["in"], abs=1e-6 * 1000)
    assert result.element_closure < 1e-9 and result.energy_closure < 1e-6
    fossil = (streams["C_kmol"] * streams["fossil_pct"]).groupby(streams["direction"]).sum()
    assert fossil["out"] == pytest.approx(fossil["in"], rel=1e-9)

    # The row of the top gas is the reported gas, and that gas is whole.
    gas, row = top_gas_kmol(result), streams.set_index("name").loc["top gas"]
    assert [row[f"{name}_kmol"] for name in "CHO"] == pytest.approx([atoms(gas, name) for name in "CHO"], rel=1e-9)
    gas |= {"N2": row.N_kmol / 2, "Ar": gas["N2"] - row.N_kmol / 2}
    kelvin = result.top_temperature_c + 273.15
    assert row.enthalpy_mj == pytest.approx(sum(n * SPECIES[name].thermo.h(kelvin) for name, n in gas.items()) / 1e6)
    assert sum(result[f"top_{name}_pct"] for name in GASES.values()) == pytest.approx(100, abs=1e-9)
    assert result.top_gas_m3_t * result.top_net_mj_m3 == pytest.approx(result.top_net_mj_t, rel=1e-12)
    assert result.top_net_mj_t == pytest.approx(282.98 * gas["CO"] + 241.82 * gas["H2"] + 802.56 * gas["CH4"], rel=1e-4)


@pytest.mark.parametrize("seed", range(8))
def test_atoms_close_on_the_reported_columns_alone(seed):
    """A furnace so plain that its inputs can be summed from the case's own numbers."""
    draw = np.random.default_rng(seed).uniform
    coke = {"ash_pct": 10, "ash": {"SiO2": 100}, "sulphur_pct": 0, "volatiles_pct": 0, "H_pct": 0, "moisture_pct": 0}
    case = bfsim.Case(
        natural_gas_m3_t=draw(0, 100),
        natural_gas={"CH4": 100},
        hydrogen_m3_t=draw(0, 100),
        blast_oxygen_pct=draw(22, 28),
        air={"O2": 21, "N2": 79},
        steam_kg_t=draw(0, 20),
        coke=coke,
        injectant_slip_pct=draw(0, 5),
        methane_approach=draw(0, 1),
        secondary_methane=("beside", "inside")[seed % 2],
        burden={"ore": {"rate_kg_t": 1500, "Fe_pct": 62, "SiO2_pct": 4, "CaO_pct": 6}},
    )
    result, metal = bfsim.balance(case), case.hot_metal
    gas, blast, steam = top_gas_kmol(result), kmol_of(result, result.blast_m3_t), case.steam_kg_t / WATER_KG_KMOL
    methane, hydrogen = kmol_of(result, case.natural_gas_m3_t), kmol_of(result, case.hydrogen_m3_t)
    iron = 0.62 * result.ore_kg_t / WEIGHT["Fe"]
    expected = {
        "C": (0.9 * result.coke_kg_t - 10 * metal.C_pct) / WEIGHT["C"] + methane,
        "H": 4 * methane + 2 * hydrogen + 2 * steam,
        "O": 1.5 * iron + 2 * 10 * metal.Si_pct / WEIGHT["Si"] + 2 * blast * case.blast_oxygen_pct / 100 + steam,
        "N": 2 * blast * (1 - case.blast_oxygen_pct / 100),
    }
    assert {element: atoms(gas, element) for element in expected} == pytest.approx(expected, rel=1e-9)
    assert iron * WEIGHT["Fe"] == pytest.approx(10 * (100 - metal.C_pct - metal.Si_pct - metal.other_pct), rel=1e-9)
    assert result.slag_kg_t * result.slag_CaO_pct == pytest.approx(6 * result.ore_kg_t, rel=1e-9)


@pytest.mark.parametrize(
    ("name", "closure"),
    [
        *((name, "element") for name in ("coke_kg_t", "ore_kg_t", "top_H2_pct", "top_gas_m3_t", "slag_SiO2_pct")),
        *((name, "element") for name in ("captured_co2_kg_t", "export_gas_m3_t", "export_CO_pct")),
        ("top_temperature_c", "energy"),
    ],
)
def test_a_closure_notices_a_wrong_result(monkeypatch, name, closure):
    from bfsim.furnace.results.table import COLUMNS

    right = COLUMNS[name]
    monkeypatch.setitem(COLUMNS, name, lambda results: 1.01 * right(results))
    case = bfsim.load_case("oxygen-furnace", **{"capture.stored_pct": 50})
    assert bfsim.balance(case)[f"{closure}_closure"] > 1e-4


def test_a_sweep_gives_what_single_balances_give():
    case = random_case(0)
    ranges = {
        "recycle.tuyere_m3_t": (0, 400),
        "recycle.shaft_temperature_c": (25, 1100),
        "capture.removed_pct": (80, 100),
    }
    ranges |= {
        "gases.mine.rate_m3_t": (0, 100),
        "gases.mine.temperature_c": (25, 900),
        "burden.sinter.temperature_c": (0, 700),
    }
    points = bfsim.sample(4, seed=3, **ranges)
    frame = bfsim.sweep(case, model="balance", scenarios=points)
    for number, point in points.iterrows():
        single = {name: value for name, value in bfsim.balance(case, **point).items() if isinstance(value, float)}
        assert frame.loc[number, list(single)].to_dict() == pytest.approx(single, rel=1e-5, abs=1e-9, nan_ok=True)


def test_a_warm_burden_brings_its_heat_to_the_top_alone():
    cold, warm = (bfsim.balance("typical-gas", **{"burden.sinter.temperature_c": celsius}) for celsius in (25, 125))
    # From 298 to 400 K hematite takes 0.704 kJ/(kg K) (NIST-JANAF), and the gangue a little more.
    gas_mj_k = 0.033 * sum(top_gas_kmol(cold).values())
    assert warm.top_temperature_c - cold.top_temperature_c == pytest.approx(0.073 * cold.ore_kg_t / gas_mj_k, rel=0.05)
    assert warm.coke_kg_t == pytest.approx(cold.coke_kg_t)
