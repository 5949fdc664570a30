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


@pytest.mark.parametrize(
    "text", ["name,CH4 (wt %),N2 (wt %)\ng,50,50\n", "Component,mass %\nCH4,50\nN2,50\n", "% by mass\nCH4,N2\n50,50\n"]
)
def test_a_gas_by_mass(write, text):
    (gas,) = bfsim.read_fuels(write(text))
    assert gas.composition["CH4"] == pytest.approx(100 * 28.014 / (28.014 + 16.043))


def test_a_trace_in_ppm_and_a_row_of_totals(write):
    (gas,) = bfsim.read_fuels(write("name,CH4,N2,H2S (ppm)\ng,95,4.995,50\nTotal,95,4.995,50\n"))
    assert gas.composition["H2S"] == pytest.approx(0.005)


def test_a_heating_value_needs_its_basis_beside_a_dry_analysis(write):
    text = "name,C (dry),H (dry),O (dry),Ash (dry),Moisture,{} (kcal/kg)\nA,76,5,9,10,8,6900\n"
    with pytest.raises(bfsim.InputError, match="states no basis"):
        bfsim.read_fuels(write(text.format("GCV")))
    assert bfsim.read_fuels(write(text.format("GAR")))[0].heating_mj_kg()[0] == pytest.approx(6900 * 4.1868e-3)
