"""Expected values follow from the definitions of the bases (as in ISO 1170), worked by hand."""

from pathlib import Path

import pytest

import bfsim

INPUTS = Path(__file__).parents[1] / "tables" / "inputs"
CARBON_KG_KMOL = 12.011


def carbon_pct(fuel):
    return 100 * fuel.kmol_kg()["C"] * CARBON_KG_KMOL


@pytest.mark.parametrize(
    "text",
    [
        (INPUTS / "fuel-daf.csv").read_text(),
        "name,Cdaf,Hdaf,Odaf,Ndaf,Sd,Ad,Wr\nA,84,5,8.5,1.7,0.728,9,4\n",
        "name,C (ad),H (ad),O (ad),N (ad),S (ad),Ash (ad),Moisture (ad),Total moisture (ar)\n"
        "A,74.9112,4.459,7.5803,1.5161,0.7134,8.82,2,4\n",
        "Analyses on a dry basis\nname,C,H,O,N,S,Ash,Moisture\nA,76.44,4.55,7.735,1.547,0.728,9,4\n",
        "name,basis,C,H,O,N,S,Ash (dry),Moisture\nA,daf,84,5,8.5,1.7,0.8,9,4\n",
    ],
)
def test_each_column_is_read_on_its_own_basis(write, text):
    (fuel,) = bfsim.read_fuels(write(text))
    assert (carbon_pct(fuel), fuel.analysis.ash_fraction) == pytest.approx((84 * 0.91 * 0.96, 0.09 * 0.96), rel=1e-4)


def test_heating_values_keep_their_own_bases(write):
    text = (
        "name,C (daf),H (daf),O (daf),Ash (dry),Moisture,GCV (dry MJ/kg),NCV (ar) kcal/kg\nA,85,5,10,10,10,30.5,6250\n"
    )
    (fuel,) = bfsim.read_fuels(write(text))
    assert fuel.heating_mj_kg() == pytest.approx((30.5 * 0.9, 6250 * 4.1868e-3))


def test_a_proximate_analysis_that_does_not_close_is_noted(write):
    with pytest.warns(bfsim.BfsimWarning, match="volatiles, fixed carbon and ash add up"):
        bfsim.read_fuels(write((INPUTS / "fuel-daf.csv").read_text().replace("61.0", "41.0")))


def test_heavy_ends(write):
    with pytest.warns(bfsim.BfsimWarning, match=r"C7\+ is taken as C7H16"):
        (gas,) = bfsim.read_fuels(INPUTS / "fuel-heavy-ends.csv")
    assert gas.composition == pytest.approx({"CH4": 90, "C2H6": 5, "C10H22": 0.01, "C7H16": 0.02, "N2": 4.97})
    # ISO 6976:2016, Table 3, at 25 °C.
    gross_kj_mol = 0.9 * 890.58 + 0.05 * 1560.69 + 1e-4 * 6829.77 + 2e-4 * 4853.43
    assert gas.heating_mj_kg()[0] * gas.kg_kmol == pytest.approx(gross_kj_mol)
    (oven,) = bfsim.read_fuels(write("name,H2,CH4,C2H4,CnHm\nOven gas,65,30,2,3\n"))
    assert oven.composition["C2H4"] == 5
