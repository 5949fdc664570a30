"""Cases across formats 1 and 2. Add to these; never change them."""

from pathlib import Path

import pytest

import bfsim

HERE = Path(__file__).parent
# Coke in kg/t, CO utilisation, H2 in % and top in °C, as the first release gave them.
RELEASED = {
    "calibrated.toml": (388.4917, 0.4608, 2.1834, 141.69),
    "calibrated-without-methane.toml": (420.2673, 0.4082, 7.2287, 170.60),
}


@pytest.mark.parametrize("name", RELEASED)
def test_a_calibrated_case_of_format_1_gives_what_it_gave(name, tmp_path):
    bfsim.save_case(bfsim.load_case(HERE / "v1" / name), tmp_path / name)
    for path in (HERE / "v1" / name, tmp_path / name):
        result = bfsim.balance(path)
        found = result.coke_kg_t, result.eta_co, result.top_H2_pct, result.top_temperature_c
        assert found == pytest.approx(RELEASED[name], rel=1e-3) and result.case.format_version >= 2


def test_a_case_of_format_2_opens_whole():
    case = bfsim.load_case(HERE / "v2" / "case.toml")
    assert (case.burden["scrap"].rate_kg_t, case.injectants["plastic"].biogenic_pct, case.dust_kg_t) == (50, 10, 18)
    assert bfsim.balance(case).basicity == pytest.approx(case.target_basicity)
