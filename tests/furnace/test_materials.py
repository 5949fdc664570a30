"""Real burdens and injectants, and that no key of a case is idle."""

import pandas as pd
import pytest
from pydantic import BaseModel

import bfsim
from bfsim.operations.costs import cost_per_t

LIMESTONE = {"kind": "flux", "rate_kg_t": 40, "CaO_pct": 45, "MgO_pct": 8, "CO2_pct": 44, "moisture_pct": 2}
LUMP = {
    "kind": "ore",
    "rate_kg_t": 200,
    "Fe_pct": 60,
    "FeO_pct": 1,
    "SiO2_pct": 4,
    "Al2O3_pct": 2,
    "CaO_pct": 0.5,
    "MgO_pct": 0.3,
    "Mn_pct": 0.8,
    "P_pct": 0.1,
    "TiO2_pct": 1,
    "S_pct": 0.03,
    "C_pct": 0.1,
    "CO2_pct": 0.2,
    "combined_water_pct": 3,
    "moisture_pct": 4,
    "metallisation_pct": 1,
}
PLASTIC = {
    "rate_kg_t": 20,
    "C_pct": 76,
    "H_pct": 11,
    "O_pct": 6,
    "N_pct": 0.5,
    "S_pct": 0.2,
    "Cl_pct": 1.3,
    "ash_pct": 4,
    "moisture_pct": 1,
    "biogenic_pct": 10,
    "price_per_t": 50,
}
OIL = {"rate_kg_t": 15, "C_pct": 86, "H_pct": 12, "S_pct": 2, "price_per_t": 400}
EVERYTHING = {
    "burden.limestone": LIMESTONE,
    "burden.lump": LUMP,
    "injectants": {"plastic": PLASTIC, "oil": OIL},
    "burden.scrap": {"kind": "scrap", "rate_kg_t": 50},
    "burden.hbi": {"kind": "hbi", "rate_kg_t": 60},
    "dust_kg_t": 18,
    "coal_kg_t": 90,
    "natural_gas_m3_t": 10,
    "coke_oven_gas_m3_t": 10,
    "hydrogen_m3_t": 10,
}


def test_elements_and_energy_close_with_every_material():
    points = bfsim.sample(64, seed=3, dust_kg_t=(0, 40), target_basicity=(1.25, 1.5), shift_temperature_c=(600, 1000))
    frame = bfsim.sweep(bfsim.load_case("typical-pci", **EVERYTHING), model="balance", scenarios=points)
    assert (frame["status"] == "ok").all()
    assert frame["element_closure"].max() < 1e-9 and frame["energy_closure"].max() < 1e-6
    assert frame["basicity"].tolist() == pytest.approx(frame["target_basicity"].tolist())


@pytest.mark.parametrize("name", ["typical-pci", "typical-gas"])
@pytest.mark.parametrize("kind", ["scrap", "hbi"])
def test_metal_in_the_burden_saves_coke(name, kind):
    # The industry's rule of thumb is 30 kg for 100.
    with_metal = bfsim.balance(name, **{"burden.metal": {"kind": kind, "rate_kg_t": 100}})
    assert 15 < bfsim.balance(name).coke_kg_t - with_metal.coke_kg_t < 45


def test_manganese_and_dust_by_hand():
    base = bfsim.balance("typical-gas", **{"burden.sinter.Mn_pct": 0.1})
    assert base.metal_Mn_pct == pytest.approx(0.7 * 0.1 * base.ore_kg_t / 1000)
    dusty = bfsim.balance(base.case, dust_kg_t=20, dust_C_pct=30)
    assert dusty.coke_kg_t - base.coke_kg_t == pytest.approx(6 / 0.87, rel=0.02)
    assert dusty.co2_kg_t == pytest.approx(base.co2_kg_t)


def test_biogenic_carbon_is_kept_apart():
    charcoal = {"rate_kg_t": 50, "C_pct": 90, "H_pct": 3, "O_pct": 7}
    fossil, living = (
        bfsim.balance("typical-gas", natural_gas_m3_t=70, injectants={"char": charcoal | {"biogenic_pct": pct}})
        for pct in (0, 100)
    )
    assert living.biogenic_co2_kg_t == pytest.approx(50 * 0.9 * 44.009 / 12.011, rel=1e-3)
    assert living.co2_kg_t + living.biogenic_co2_kg_t == pytest.approx(fossil.co2_kg_t)
    assert fossil.co2e_kg_t - living.co2e_kg_t == pytest.approx(living.biogenic_co2_kg_t)


def test_a_further_injectant_is_the_same_as_the_coal_in_both_models():
    case = bfsim.load_case("kazakov-2012-pci", replacement_kg_per_kg_coal=0, oxygen_m3_t=30, coal_kg_t=100)
    split = case.replace(coal_kg_t=40, injectants={"more": case.coal_analysis.model_dump() | {"rate_kg_t": 60}})
    assert bfsim.sweep(split)["CH4_pct"][0] == pytest.approx(bfsim.sweep(case)["CH4_pct"][0], rel=1e-6)
    assert bfsim.balance(split).coke_kg_t == pytest.approx(bfsim.balance(case).coke_kg_t)


def numbers_in(model, prefix=""):
    for name in type(model).model_fields:
        value = getattr(model, name)
        parts = value.items() if isinstance(value, dict) else [(None, value)]
        for part, item in parts:
            key = prefix + name + (f".{part}" if part else "")
            if isinstance(item, BaseModel):
                if part in (None, "lump", "plastic", "plant", "own"):
                    yield from numbers_in(item, f"{key}.")
            elif part is None and (item is None or isinstance(item, float)):
                yield key, item


def results_that_heed(key, case):
    """Lazily, with the quickest first."""
    if key.startswith("upstream") or "upstream_" in key or "kwh" in key:
        yield bfsim.life_cycle(case).contributions
    elif key.startswith("stacks"):
        yield bfsim.stacks(case)
    elif "price" in key:
        yield pd.DataFrame([cost_per_t(case, bfsim.balance(case))])
    elif key == "hot_metal_kt" or "offset" in key:
        yield bfsim.replay(pd.DataFrame({"time": ["2024-01-01", "2024-01-02"], "coal_kg_t": 90}), case).series
    else:
        yield bfsim.balance(case).to_frame()
        yield bfsim.sweep(case.replace(coke_kg_t=case.coke_kg_t or 400), columns="CH4_pct,graphite_kmol")


OWN_GAS = {"rate_m3_t": 10, "composition": {"CO": 100}, "upstream_co2e_kg_m3": 1, "price_per_1000_m3": 100}
PRICES = dict.fromkeys(bfsim.Case().prices.model_dump(), 100)
BASE = bfsim.load_case("typical-pci", **EVERYTHING, prices=PRICES, hot_metal_kt=2000, injectant_slip_pct=1).replace(
    replacement_kg_per_m3_gas=0.7,
    replacement_kg_per_kg_coal=0.8,
    gases={"own": OWN_GAS},
    capture={"removed_pct": 80, "stored_pct": 50},
    recycle={"tuyere_m3_t": 20, "shaft_m3_t": 20},
    **{"stacks.flare.unlit_pct": 5},
)
TRIALS = {
    "hearth_pressure_bar": 3,
    "coke_kg_t": 380,
    "blast_air_kg_t": 1400,
    "blast_m3_t": 1200,
    "blast_moisture_g_m3": 20,
    "oxygen_m3_t": 40,
    "oxygen_m3_per_m3_gas": 1,
    "oxygen_m3_per_kg_coal": 0.3,
    "target_basicity": 1.4,
    "gas_loss_pct": 3,
    "min_raft_c": 2290,
    "max_raft_c": 1901,
    "min_top_temperature_c": 390,
    "max_top_temperature_c": 101,
    "underburn_fraction": 0.1,
    "volume_reference_c": 20,
    "coke.fixed_carbon_pct": 86,
    "upstream.slag_used_pct": 50,
    **{f"stacks.{name}.diameter_m": 5 for name in ("stoves", "boilers", "flare", "capture_vent")},
    **{f"{fuel}.{kind}_mj_kg": 30 for fuel in ("coals.plant", "injectants.plastic") for kind in ("gross", "net")},
}
NOT_NUMBERS = ("mechanism", "trimmed_flux")


@pytest.mark.parametrize(("key", "value"), [pair for pair in numbers_in(BASE) if pair[0] not in NOT_NUMBERS])
def test_no_number_of_a_case_is_without_effect(key, value):
    changed = BASE.replace(**{key: TRIALS.get(key) or (0.995 * value if value else 0.1)})
    pairs = zip(results_that_heed(key, BASE), results_that_heed(key, changed), strict=True)
    assert any(not before.equals(after) for before, after in pairs)


@pytest.mark.parametrize(
    "change",
    [
        {"coal": "G"},
        {"secondary_methane": "inside"},
        {"solids": "mixed"},
        {"gangue": "reactive"},
        {"moisture": "reactive"},
        {"exclude": ["graphite"]},
        {"include": ["cementite"]},
        {"mixture": ["graphite", "magnetite"]},
        {"natural_gas": {"CH4": 100}},
        {"coke_oven_gas": {"H2": 70, "CH4": 30}},
        {"air": {"O2": 21, "N2": 79}},
        {"coke.volatiles": {"CH4": 100}},
        {"coke.volatiles_basis": "mass"},
        {"coke.ash": {"SiO2": 90}},
        {"injectants.plastic.ash": {"CaO": 90}},
        {"burden.lump.kind": "flux"},
        {"gases.own.level": "shaft"},
        {"gases.own.composition": {"H2": 100}},
        {"upstream.gas_heating": "electricity"},
    ],
    ids=lambda change: next(iter(change)),
)
def test_no_choice_of_a_case_is_without_effect(change):
    hot = BASE.replace(temperature_c=900 if "include" in change else 350)
    assert not bfsim.sweep(hot).equals(bfsim.sweep(hot.replace(**change))) or not (
        bfsim.balance(BASE).to_frame().equals(bfsim.balance(BASE, **change).to_frame())
    )
