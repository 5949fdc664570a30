import numpy as np
import pytest
from hypothesis import given, strategies as st

import bfsim
from bfsim import Fuel
from bfsim.combustion.flue import air_demand_kmol_kg, flue_gas_kmol_kg
from bfsim.materials.gases import AIR, mole_fractions
from bfsim.thermo.formulas import mass_kg


def properties(fuel, **conditions):
    return bfsim.fuel_properties(fuel, **conditions).iloc[0]


def test_iso_6976_annex_d_example_1(cli):
    gas = "methane=93.3212,Ethane=2.5656,C3=1.5368,N2=1.035,carbon dioxide=1.5414"
    row = cli("fuel", "--gas", gas, "--volume-reference-c", 15, "--combustion-reference-c", 15, "--format", "csv").frame
    assert (row["compression_factor"][0], row["gross_mj_m3"][0]) == pytest.approx((0.997762, 38.4106), rel=1e-5)


def test_methane_in_air():
    row = properties(Fuel.compound("CH4"))
    assert row["flame_temperature_c"] + 273.15 == pytest.approx(2225, abs=6)  # NASA CEA
    assert row["flue_CO2_dry_pct"] == pytest.approx(100 / (1 + 2 * 79.05 / 20.95))
    assert row["wobbe_mj_m3"] == pytest.approx(39.83 / 0.5549**0.5, rel=1e-3)  # ISO 6976 at 25/0 °C
    assert properties("natural-gas")["co2_kg_gj_net"] == pytest.approx(56.1, rel=0.025)  # IPCC 2006


def test_preheat_against_canteras_own_flame():
    import cantera as ct

    gas = ct.Solution("gri30.yaml")
    gas.TP = 573.15, ct.one_atm
    gas.set_equivalence_ratio(1 / 1.1, "CO:24.1, CO2:17.5, H2:7, CH4:0.4, N2:51", "O2:20.95, N2:78.12, AR:0.93")
    gas.equilibrate("HP")
    row = properties("blast-furnace-gas", excess_air_pct=10, air_temperature_c=300, fuel_temperature_c=300)
    assert row["flame_temperature_c"] == pytest.approx(gas.T - 273.15, abs=2)


def test_one_coal_on_three_bases():
    organic = {"C_pct": 68, "H_pct": 4, "O_pct": 6, "N_pct": 1, "S_pct": 1}
    rows = [
        properties(
            Fuel.solid(
                basis=basis,
                moisture_pct=10,
                ash_pct=ash,
                gross_mj_kg=27.5 / share,
                **{k: v / share for k, v in organic.items()},
            )
        )
        for basis, share, ash in (("as_received", 1, 10), ("dry", 0.9, 10 / 0.9), ("dry_ash_free", 0.8, 10))
    ]
    for row in rows:
        assert (row["net_mj_kg"], row["co2_kg_kg"]) == pytest.approx(
            (27.5 - 2.443 * (0.04 * 8.936 + 0.1), 0.68 * 3.664), rel=1e-4
        )


def test_blends_keep_biogenic_carbon_apart():
    petrol, ethanol = bfsim.load_fuel("gasoline"), bfsim.load_fuel("ethanol")
    row = properties(Fuel.blend([(petrol, 90), (ethanol, 10)]))
    assert (row["fossil_co2_kg_kg"], row["biogenic_co2_kg_kg"]) == pytest.approx(
        (0.9 * 3.126, 0.1 * 1.913), rel=2e-3
    )  # Cristescu
    mixed = Fuel.blend([(Fuel.compound("H2"), 20), (Fuel.compound("CH4"), 80)], by="volume")
    assert mixed.composition == pytest.approx({"H2": 20, "CH4": 80})


def test_doubtful_analyses():
    with pytest.warns(bfsim.BfsimWarning, match="99 % and was scaled"):
        Fuel.gas({"CH4": 99})
    with pytest.warns(bfsim.BfsimWarning, match="does not fit the analysis"):
        Fuel.solid(C_pct=64.9, H_pct=5.52, O_pct=25.79, N_pct=1, S_pct=2.79, net_mj_kg=6.136)
    for gas, message in (
        ({"CH4": 90}, "adds up to 90"),
        ({"metane": 100}, "Did you mean 'methane'"),
        ({"N2": 100}, "not a fuel"),
        ({"nonane": 100}, "condense"),
    ):
        with pytest.raises(bfsim.InputError, match=message):
            properties(Fuel.gas(gas))


@given(st.lists(st.floats(0.1, 10), min_size=7, max_size=7), st.floats(0, 200))
def test_burning_conserves_mass(shares, excess):
    fuel = Fuel.gas(
        {
            gas: 100 * x / sum(shares)
            for gas, x in zip(("CH4", "CO", "H2", "H2S", "N2", "H2O", "He"), shares, strict=True)
        }
    )
    air_kg = air_demand_kmol_kg(fuel) * (1 + excess / 100) * mass_kg(mole_fractions(AIR))
    assert mass_kg(flue_gas_kmol_kg(fuel, excess)) == pytest.approx(1 + air_kg)


def test_tables_of_fuels_either_way_round(write):
    by_row = bfsim.read_fuels(
        write("name,Methane,iso-butane,N2,relative_density,formula\nA,95.5,0.5,4,,\noil,,,,0.84,\nspirit,,,,,C2H6O\n")
    )
    report = bfsim.read_fuels(
        write(
            "Report 7\nComponent;A;B\nMethane - CH4;95,5;90\niso-Butane - C4H10;0,5;0\nAzote - N2;4;10\nTotal;100;100\n"
        )
    )
    assert [fuel.name for fuel in by_row + report] == ["A", "oil", "spirit", "A", "B"]
    assert by_row[0].composition == report[0].composition == {"CH4": 95.5, "i-C4H10": 0.5, "N2": 4}


def test_emissions_conserve_carbon_and_match_the_inventory():
    row = bfsim.fuel_emissions("blast-furnace-gas", fuel_m3=1e6, incomplete_pct=2).iloc[0]
    assert row["co2_kg"] / 44.009 + row["co_kg"] / 28.010 + row["ch4_kg"] / 16.043 == pytest.approx(
        0.42e6 / 22.414, rel=1e-3
    )
    inventory = bfsim.methane_emissions(1, top_gas_m3_t=1000, top_CH4_pct=0.4, gas_loss_pct=0)
    assert (row["ch4_kg"], row["no2_kg"]) == (pytest.approx(1e3 * inventory["ch4_t"][0], rel=2e-3), 0)


def test_both_routes_for_a_coal(cli):
    frame = cli(
        "emissions",
        "--solid",
        "C=60,H=4,O=8,N=1.4,S=1.6,moisture=10,ash=15",
        "--fuel-kg",
        100,
        "--net-mj-kg",
        24,
        "--format",
        "csv",
    ).frame
    assert frame["so2_kg"].tolist() == pytest.approx([3.2, 2.4 * 1.77], rel=2e-3)
    assert frame["no2_kg"][0] == pytest.approx(1.4 * 23 / 7, rel=1e-3)


def burnt(gas, **options):
    return bfsim.fuel_emissions(bfsim.Fuel.gas(gas), fuel_m3=1e6, **options).iloc[0]


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ({"CO": 22, "H2": 8, "CO2": 17, "N2": 53}, {"CH4": 40, "CO": 22, "H2": 8, "CO2": 17, "N2": 13}),
        ({"CO": 22, "CH4": 1, "N2": 77}, {"CO": 22, "CH4": 1, "H2": 77}),
        ({"CO": 30, "H2": 70}, {"CO": 30, "H2": 69.999, "CH4": 0.001}),
        ({"C3H8": 100}, {"C3H8": 50, "CH4": 50}),
    ],
)
def test_emissions_are_continuous_in_the_composition(start, end):
    def along(share):
        gas = {name: (1 - share) * start.get(name, 0) + share * end.get(name, 0) for name in start | end}
        return burnt(gas)[["ch4_kg", "co_kg", "co2_kg", "other_unburnt_carbon_kg"]].to_numpy(float)

    # Halving towards the largest step of a continuous function shrinks that step; a cliff would stay.
    shares = np.linspace(0, 1, 41)
    values = np.array([along(share) for share in shares])
    for column in range(values.shape[1]):
        at = np.abs(np.diff(values[:, column])).argmax()
        low, high = shares[at : at + 2]
        for _ in range(24):
            ends, middle = (along(low)[column], along(high)[column]), along((low + high) / 2)[column]
            is_lower = abs(middle - ends[0]) > abs(middle - ends[1])
            low, high = (low, (low + high) / 2) if is_lower else ((low + high) / 2, high)
        assert abs(along(high)[column] - along(low)[column]) <= 1e-3 * values[:, column].max()


def test_the_rule_between_lean_and_rich_gas_is_named():
    assert "of the way from Kazakov's" in burnt({"CH4": 10, "CO": 22, "N2": 68})["source"]


@pytest.mark.parametrize("underburn", [0.3, 1])
def test_every_combustible_slips_and_carbon_closes(underburn):
    gas = {"CH4": 70, "C2H6": 15, "C3H8": 5, "CO": 9, "H2S": 1}
    whole, slipping = burnt(gas, underburn_fraction=0), burnt(gas, underburn_fraction=underburn)
    for name in ("co2_kg", "so2_kg"):
        assert slipping[name] == pytest.approx((1 - underburn) * whole[name], abs=1e-6)
    carbon_kg = slipping.co2_kg / 44.009 + slipping.co_kg / 28.010 + slipping.ch4_kg / 16.043
    assert carbon_kg + slipping.other_unburnt_carbon_kg / 12.011 == pytest.approx(whole.co2_kg / 44.009, rel=1e-4)


def test_what_cannot_burn_is_refused():
    with pytest.raises(bfsim.InputError, match="not a fuel"):
        burnt({"CH4": 0.5, "O2": 20.8, "N2": 78.7})
