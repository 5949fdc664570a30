import pytest

import bfsim
from bfsim.thermo.formulas import molar_mass, parse_formula


@pytest.mark.parametrize(
    ("equation", "kj_mol"),
    # CODATA key values and JANAF, at 25 °C.
    [
        ("H2 + 1/2 O2 = H2O", -241.83),
        ("H2 + 0.5O2 -> H2O(l)", -285.83),
        ("C + O2 = CO2", -393.51),
        ("Ca + 0.5 O2 = CaO", -635.09),
    ],
)
def test_enthalpies_of_formation(equation, kj_mol):
    assert bfsim.reaction(equation).delta_h_kj_mol[0] == pytest.approx(kj_mol, abs=0.05)


@pytest.mark.parametrize(
    ("equation", "celsius", "message"),
    [
        ("CO + 2 H2 = CH4 + H2O", 25, "H has 4 on the left and 6 on the right"),
        ("CO + H2", 25, "needs one '='"),
        ("C20H42 = 20 C + 21 H2", 25, "no data for 'C20H42'"),
        ("H2O(l) = H2O", 900, "outside the data"),
    ],
)
def test_bad_equations(equation, celsius, message):
    with pytest.raises(bfsim.InputError, match=message):
        bfsim.reaction(equation, celsius)


def test_formulas():
    assert parse_formula("Ca(OH)2") == {"Ca": 1, "O": 2, "H": 2}
    assert molar_mass("CO₂") == pytest.approx(44.009, abs=1e-3)  # IUPAC
    for text in ("co2", "C02", "Xx", "(CO", "2CO", ""):
        with pytest.raises(bfsim.InputError):
            parse_formula(text)


def test_feo_lies_on_the_real_iron_line():
    with pytest.warns(bfsim.BfsimWarning, match="saturated with iron"):
        k = 10 ** bfsim.reaction("FeO + CO = Fe + CO2", 900).log10_k[0]
    assert k / (1 + k) == pytest.approx(0.324, abs=0.015)  # Sundman (1991)
