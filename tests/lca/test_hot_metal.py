import pytest

import bfsim
from bfsim.operations.optimum import compare_optimum

pytestmark = pytest.mark.filterwarnings("ignore::bfsim.BfsimWarning")


def cycle(case="typical-pci", **keys):
    return bfsim.life_cycle(bfsim.load_case(case, **keys))


def parts(**keys):
    return cycle(**keys).contributions.set_index("contribution")


def test_charcoal_is_neither_fossil_nor_mined():
    fossil, charcoal = parts(), parts(**{"coals.blend.biogenic_pct": 100, "coal": "blend"})
    coke_kg = bfsim.balance("typical-pci", coal="blend").coke_kg_t
    assert charcoal.CH4_kg["methane_coal_mines"] == pytest.approx(1.3 * coke_kg * 13.7 / 1e3)
    assert charcoal.CO2_biogenic_kg["direct"] > 400 and charcoal.co2e_kg["direct"] == charcoal.CO2_kg["direct"]
    assert fossil.CH4_kg["coke"] / fossil.CO2_kg["coke"] == pytest.approx(0.089 / 224)  # IPCC (2019); worldsteel


def test_hydrogen_bears_what_the_case_says():
    green = parts(hydrogen_m3_t=100, **{"upstream.hydrogen_co2e_kg_kg": 1})
    assert green.co2e_kg["hydrogen"] == pytest.approx(8.99, rel=1e-3)  # kg in 100 m³


@pytest.mark.parametrize("analysis", [{"CaO_pct": 56, "CO2_pct": 44}, {"CaO_pct": 100}, {"SiO2_pct": 100}])
def test_useless_flux_raises_the_total(analysis):
    assert cycle(**{"burden.more": {"kind": "flux", "rate_kg_t": 40, **analysis}}).co2e_kg > cycle().co2e_kg


def test_lime_and_briquettes_bear_their_making():
    lime, hbi = {"kind": "flux", "rate_kg_t": 10, "CaO_pct": 100}, {"kind": "hbi", "rate_kg_t": 100}
    found = parts(**{"burden.lime": lime, "burden.hbi": hbi}).CO2_kg
    assert found[["burnt_lime", "hbi"]].tolist() == pytest.approx([9.5, 70])  # worldsteel; IPCC (2006)


def test_the_life_cycle_as_an_objective():
    case, ranges = bfsim.load_case("typical-pci"), {"hydrogen_m3_t": (0, 300)}
    dirty = case.replace(**{"upstream.hydrogen_co2e_kg_kg": 25})
    own, whole = (bfsim.optimise(dirty, objective, **ranges) for objective in ("co2e", "life-cycle"))
    assert own.hydrogen_m3_t > 50 and whole.hydrogen_m3_t == pytest.approx(0, abs=0.1)
    shown = compare_optimum(dirty, own, ranges, "co2e").set_index("quantity")["best"]
    assert shown["life_cycle_co2e_kg_t"] == pytest.approx(bfsim.life_cycle(own.case).co2e_kg)
