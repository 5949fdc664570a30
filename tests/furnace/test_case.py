import pytest

import bfsim
from bfsim.base import shipped
from bfsim.furnace.feed import build_feed
from bfsim.furnace.points import Points


def feed(name="kazakov-2012", **changes):
    return build_feed(Points(bfsim.load_case(name, **changes)))


def test_the_papers_feed():
    # Worked by hand from Kazakov's rates, without volatiles and with argon counted as nitrogen.
    kmol = feed(**{"coke.volatiles_pct": 0, "coke.ash_pct": 12.91}).elements_kmol
    got = kmol["C"], kmol["H"], kmol["O"], kmol["N"] + 2 * kmol["Ar"], kmol["Fe"]
    assert got == pytest.approx((33.84, 17.68, 54.52, 80.85, 16.96), rel=2e-3)


def test_tied_oxygen_follows_and_absolute_oxygen_displaces_it():
    assert feed(natural_gas_m3_t=120, coal_kg_t=60).oxygen_m3_t == pytest.approx(150)
    assert feed(natural_gas_m3_t=120, oxygen_m3_t=7).oxygen_m3_t == pytest.approx(7)
    assert feed(blast_m3_t=1000, blast_oxygen_pct=25).oxygen_m3_t == pytest.approx(1000 * (25 - 20.95) / (100 - 20.95))


def test_replacement_counts_from_the_reference_rate():
    assert feed(natural_gas_m3_t=130, reference_natural_gas_m3_t=100).coke_charged_kg_t == pytest.approx(482 - 21)


def test_moisture_stated_either_way():
    grams = 1e3 * 18.015 / 99 / 24.055  # 1 vol % of moist air, per m³ of dry air at 20 °C
    by_mass = feed(blast_moisture_g_m3=grams, oxygen_m3_t=0).elements_kmol
    assert by_mass == pytest.approx(feed(oxygen_m3_t=0).elements_kmol, rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"natural_gas_m3": 1}, "Did you mean 'natural_gas_m3_t'"),
        ({"coke.ash_pc": 1}, "coke: 'ash_pc' is not a key. Did you mean 'ash_pct'"),
        ({"coal_kg_t": -1}, "coal_kg_t = -1 is too low"),
        ({"coke_kg_t": True}, "not a number"),
        ({"pressure_bar": "1,5"}, "decimal point"),
        ({"oxygen_m3_t": 1, "blast_oxygen_pct": 25}, "state the same thing"),
        ({"coal": "bland"}, "Did you mean 'blend'"),
        ({"natural_gas": {"CH4": 0.98, "N2": 0.02}}, "not fractions"),
        ({"burden.sinter.Fe_pct": 0.64}, "more iron"),
        ({"air": {"O2": 21, "CO": 60, "H2": 10, "N2": 9}}, r"air holds fuel \(CO = 60, H2 = 10\).*\[gases.NAME\]"),
        ({"blast_oxygen_pct": 100}, "holds no air. Give blast_m3_t"),
        ({"format_version": 3}, "Upgrade bfsim"),
        ({"natural_gas_m3_t": 400, "coal_kg_t": 400}, "more coke than there is"),
    ],
)
def test_bad_cases(changes, message):
    with pytest.raises(bfsim.InputError, match=message):
        feed(**changes)


@pytest.mark.parametrize("name", shipped.names(shipped.CASES))
def test_a_saved_case_reads_back_equal(tmp_path, name):
    case = bfsim.load_case(name, name='Домна "№1"\\', **{"coals.G.H_pct": 5.5, "coal": "G"})
    bfsim.save_case(case, tmp_path / "case.toml")
    assert bfsim.load_case(tmp_path / "case.toml").model_dump() == case.model_dump()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_case_files_in_other_encodings(write, encoding):
    assert bfsim.load_case(write('name = "Домна"\r\ncoke_kg_t = 400\r\n', "c.toml", encoding)).name == "Домна"
