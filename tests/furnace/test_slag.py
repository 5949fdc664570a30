"""The slag's properties in the balance, and the metal at equilibrium with it."""

import numpy as np
import pytest

import bfsim
from bfsim.errors import collected_notes
from bfsim.materials.slag import optical_basicity, urbain_viscosity_pa_s

OXIDES = ("CaO", "SiO2", "Al2O3", "MgO")


def test_urbain_and_the_optical_basicity_by_hand():
    kmol = {"CaO": 0.4, "SiO2": 0.4, "Al2O3": 0.1, "MgO": 0.1}
    # α = 5/6 gives B₀ to B₃ of 16.490, 23.132, −54.263 and 79.129. With s = 0.4, B is 22.125.
    poise = 1773.15 * np.exp(-0.29 * 22.125 - 11.57 + 22125 / 1773.15)
    assert urbain_viscosity_pa_s(kmol, 1500) == pytest.approx(poise / 10, rel=1e-3)
    assert optical_basicity(kmol) == pytest.approx((0.4 + 0.8 * 0.48 + 0.3 * 0.605 + 0.078) / 1.6)


def test_the_basicities_follow_from_the_reported_analysis():
    result = bfsim.balance("typical-pci")
    lime, silica, alumina, magnesia = (result[f"slag_{oxide}_pct"] for oxide in OXIDES)
    assert result.basicity_b3 == pytest.approx((lime + magnesia) / silica)
    assert result.basicity_b4 == pytest.approx((lime + magnesia) / (silica + alumina))


@pytest.mark.parametrize(("celsius", "bar"), [(1480, 4.0), (1540, 2.0)])
def test_the_metal_is_what_the_certified_equilibrium_gives_under_that_slag(celsius, bar):
    result = bfsim.balance("typical-pci", hot_metal_temperature_c=celsius, hearth_pressure_bar=bar)
    slag_kg = {part: result[f"slag_{part}_pct"] for part in (*OXIDES, "S")}
    # The sulphur takes the place of oxygen, which leaves as CO. So little iron does not change the slag.
    feed = slag_kg | {"Fe": 0.2, "C": 2}
    found = bfsim.equilibrate(feed, celsius, bar, feed_unit="kg", solutions=True, species="CO,CO2,graphite")
    for element in ("C", "Si", "S"):
        assert result[f"equilibrium_{element}_pct"] == pytest.approx(found[f"metal_{element}_pct"], rel=0.01)


def test_the_range_is_a_factor_of_two_and_wider_where_the_pressure_is_assumed():
    assumed, stated = bfsim.balance("typical-pci"), bfsim.balance("typical-pci", hearth_pressure_bar=4)
    assert stated.equilibrium_Si_high_pct == pytest.approx(2 * stated.equilibrium_Si_pct)
    for element in ("C", "Si", "S"):
        ends = [[r[f"equilibrium_{element}{end}_pct"] for end in ("_low", "", "_high")] for r in (assumed, stated)]
        assert ends[0][0] < ends[1][0] < ends[1][1] < ends[1][2] < ends[0][2]
    # Silicon goes as the inverse square of the pressure, by SiO₂ + 2 C = Si + 2 CO.
    at_the_end = bfsim.balance("typical-pci", hearth_pressure_bar=3.5)
    assert assumed.equilibrium_Si_high_pct == pytest.approx(at_the_end.equilibrium_Si_high_pct, rel=0.02)


def test_they_steer_nothing():
    base = bfsim.balance("typical-pci", gangue="reactive")
    with collected_notes() as notes:
        changed = bfsim.balance(base.case, hearth_pressure_bar=2, solutions=True)
    moved = [name for name in base if str(base[name]) != str(changed[name])]
    assert moved
    assert all(name.startswith(("equilibrium_", "hearth_")) for name in moved)
    assert [note.split()[0] for note in notes] == ["solutions"]


def test_a_sweep_gives_what_single_balances_give():
    frame = bfsim.sweep("typical-pci", model="balance", hot_metal_temperature_c=[1400, 1550], coal_kg_t=[100, 180])
    for row in frame.to_dict("records"):
        one = bfsim.balance("typical-pci", **{key: row[key] for key in ("hot_metal_temperature_c", "coal_kg_t")})
        for name in ("equilibrium_Si_pct", "equilibrium_S_high_pct", "slag_viscosity_pa_s"):
            assert row[name] == pytest.approx(one[name], rel=1e-6)
        assert row["hearth_caveat"] == one.hearth_caveat


def test_a_slag_beyond_the_fit_says_so(cli):
    assert "solids may crystallise" in bfsim.balance("typical-pci", hot_metal_temperature_c=1320).hearth_caveat
    assert "metal is outside" in bfsim.balance("kazakov-2012", hot_metal_temperature_c=1600).hearth_caveat
    assert "solids may crystallise" in " ".join(
        cli("furnace", "typical-pci", "--set", "hot_metal_temperature_c=1320").out.split()
    )
