"""One furnace worked by hand, from tabulated enthalpies. Only the tests at the end call bfsim.

All is per tonne of hot metal, in kmol and MJ. Enthalpies are ΔfH(298) + H(T) − H(298) from the NIST-JANAF tables
(Chase, 1998). The temperatures are chosen to be rows of those tables.
"""

import math

import numpy as np
import pytest

import bfsim
from bfsim.furnace.zones.lower import wustite_limit

CASE = {
    "natural_gas_m3_t": 60,
    "natural_gas": {"CH4": 100},
    "air": {"O2": 21, "N2": 79},
    "blast_moisture_pct": 2,
    "blast_temperature_c": 1400 - 273.15,
    "reserve_temperature_c": 1200 - 273.15,
    "shift_temperature_c": 1100 - 273.15,
    "hot_metal_temperature_c": 1850 - 273.15,  # so the slag leaves at 1900 K
    "shaft_efficiency": 0.95,
    "heat_loss_mj_t": 800,
    "lower_heat_loss_pct": 75,
    "hot_metal": {"C_pct": 4.5, "Si_pct": 1.0, "other_pct": 0},
    "coke": {"ash_pct": 10, "ash": {"SiO2": 100}, "sulphur_pct": 0, "volatiles_pct": 0, "H_pct": 0, "moisture_pct": 4},
    # 88 % of Fe2O3.
    "burden": {"ore": {"rate_kg_t": 1535, "Fe_pct": 61.550, "SiO2_pct": 4, "CaO_pct": 6, "combined_water_pct": 2}},
}

AT_298 = {"CO": -110.527, "CO2": -393.522, "H2": 0, "H2O": -241.826, "N2": 0}
ABOVE_298 = {
    400: {"CO": 2.976, "CO2": 4.003, "H2": 2.959, "H2O": 3.452, "N2": 2.971},
    500: {"CO": 5.931, "CO2": 8.305, "H2": 5.882, "H2O": 6.925, "N2": 5.911},
    1200: {"CO": 28.430, "CO2": 44.473, "H2": 26.797, "H2O": 34.506, "N2": 28.109},
    2200: {"CO": 64.021, "H2": 59.876, "N2": 63.361},
    2300: {"CO": 67.679, "H2": 63.387, "N2": 66.995},
}


def gas_mj(gas, kelvin):
    return sum(kmol * (AT_298[name] + ABOVE_298[kelvin][name]) for name, kmol in gas.items())


def temperature_c(gas, enthalpy_mj, low_k, high_k):
    """A straight line between two rows of the tables."""
    share = (enthalpy_mj - gas_mj(gas, low_k)) / (gas_mj(gas, high_k) - gas_mj(gas, low_k))
    assert 0 < share < 1
    return low_k + share * (high_k - low_k) - 273.15


# The metal, and the ore that holds its iron.
FE, METAL_C, SI = 945 / 55.845, 45 / 12.011, 10 / 28.085
ORE_KG = 945 / 0.6155
FE2O3, ORE_SIO2, CAO, BOUND_WATER = FE / 2, 0.04 * ORE_KG / 60.083, 0.06 * ORE_KG / 56.077, 0.02 * ORE_KG / 18.015
CH4 = 60 / 22.414
# The shaft turns 95 % of the hematite into wüstite.
WUSTITE, HEMATITE = 0.95 * FE / 0.947, 0.05 * FE2O3
# Over iron and wüstite at 1200 K, CO2/(CO + CO2) is 0.316 (Sundman, 1991).
CO_LIMIT = 0.316


def lower_zone(coke_kg, air, co_limit):
    """The gas at the reserve zone, the enthalpies of the solids there and of the blast, and the two surpluses."""
    carbon, silica, steam = 0.9 * coke_kg / 12.011, ORE_SIO2 + 0.1 * coke_kg / 60.083, air * 2 / 98
    gas_c, gas_h2 = carbon + CH4 - METAL_C, 2 * CH4 + steam
    # The shift gives the limit for hydrogen. Its log K is that of forming CO2, less those of CO and H2O.
    steam_ratio = co_limit / (1 - co_limit) / 10 ** (17.242 - 9.481 - 7.897)
    co2, h2o = 0.95 * co_limit * gas_c, 0.95 * steam_ratio / (1 + steam_ratio) * gas_h2
    gas = {"CO": gas_c - co2, "CO2": co2, "H2": gas_h2 - h2o, "H2O": h2o, "N2": 0.79 * air}
    oxygen_in = WUSTITE + 3 * HEMATITE + 2 * SI + 2 * 0.21 * air + steam
    oxygen_out = gas["CO"] + 2 * gas["CO2"] + gas["H2O"]

    solids = WUSTITE * (-266.270 + 48.938) + HEMATITE * (-825.503 + 129.197) + carbon * 16.240
    solids += silica * (-910.857 + 59.348) + CAO * (-635.089 + 46.096)
    blown = air * (0.21 * 36.957 + 0.79 * 34.936) + steam * (-241.826 + 43.493) + CH4 * -74.873
    # Liquid iron takes 46.02 kJ/(kmol K) below its row of 1900 K. Heats of solution: Sigworth and Elliott (1974).
    metal = FE * (76.641 - 50 * 0.04602) + METAL_C * ((30.547 + 33.026) / 2 + 22.6)
    metal += SI * (48.470 + (40.844 + 43.564) / 2 - 131.5)
    slag = (silica - SI) * (-902.661 + 112.759) + CAO * (-635.089 + 85.633)
    heat = solids + blown - metal - slag - gas_mj(gas, 1200) - 0.75 * 800
    return gas, solids, blown, np.array([oxygen_in - oxygen_out, heat])


def worked(co_limit):
    # 1. Both surpluses are linear in coke and air: two equations in two unknowns.
    none = lower_zone(0, 0, co_limit)[3]
    slopes = np.column_stack([lower_zone(1, 0, co_limit)[3] - none, lower_zone(0, 1, co_limit)[3] - none])
    coke_kg, air = np.linalg.solve(slopes, -none)
    gas, solids_mj, blown_mj, _ = lower_zone(coke_kg, air, co_limit)
    carbon, steam = 0.9 * coke_kg / 12.011, air * 2 / 98

    # 2. The raceway makes CO of all the oxygen blown in. Its coke comes at 1773 K, between two rows.
    bosh = {"CO": 0.42 * air + steam, "H2": 2 * CH4 + steam, "N2": 0.79 * air}
    burnt = bosh["CO"] - CH4
    flame_c = temperature_c(bosh, blown_mj + burnt * (28.090 + 0.7315 * (30.547 - 28.090)), 2200, 2300)

    # 3. Carbon that is neither burnt nor dissolved reduces silica, or else iron oxide.
    direct_pct = 100 * (carbon - burnt - METAL_C - 2 * SI) / (3 * FE2O3)

    # 4. In the shaft the gas gains the rest of the ore's oxygen and its water, and shifts at 1100 K.
    gas_c, gas_h2 = gas["CO"] + gas["CO2"], gas["H2"] + gas["H2O"] + BOUND_WATER
    oxidised = gas["CO2"] + gas["H2O"] + BOUND_WATER + (3 * FE2O3 - WUSTITE - 3 * HEMATITE)
    k = 10 ** (18.805 - 9.928 - 8.881)
    a, b, c = 1 - k, gas_h2 - oxidised + k * (gas_c + oxidised), -k * gas_c * oxidised
    co2 = (-b + math.sqrt(b * b - 4 * a * c)) / (2 * a)
    dry = {"CO": gas_c - co2, "CO2": co2, "H2": gas_h2 - (oxidised - co2), "N2": gas["N2"]}

    # 5. The shaft's heat. Combined water takes 52 MJ/kmol to leave as steam (NBS tables, for goethite).
    moisture = coke_kg * 4 / 96 / 18.015
    charged_mj = FE2O3 * -825.503 + (ORE_SIO2 + 0.1 * coke_kg / 60.083) * -910.857 + CAO * -635.089
    charged_mj += BOUND_WATER * (-241.826 - 52) + moisture * -285.830
    top_mj = gas_mj(gas, 1200) + charged_mj - solids_mj - 0.25 * 800
    top_c = temperature_c(dry | {"H2O": oxidised - co2 + moisture}, top_mj, 400, 500)

    total = sum(dry.values())
    return {
        "coke_kg_t": coke_kg,
        "blast_m3_t": 22.414 * air,
        "top_gas_m3_t": 22.414 * total,
        **{f"top_{name}_pct": 100 * kmol / total for name, kmol in dry.items()},
        "raft_c": flame_c,
        "top_temperature_c": top_c,
        "direct_reduction_pct": direct_pct,
    }


# The working gives 444.7 kg of coke, 1292 m³ of blast, a flame of 1993 °C, a top of 207 °C and 24.3 % direct reduction.
# Each result → how far bfsim may be from it, and how far once both take the same wüstite limit. That limit is the
# main difference in data: bfsim's wüstite is a fixed compound, and gives 0.320. JANAF's gives 0.308.
# JANAF's wüstite also lies 1.1 MJ lower for each kmol of iron, which costs a kg of coke.
TOLERANCES = {
    "coke_kg_t": (4.5, 1.5),
    "blast_m3_t": (13, 3),
    "top_gas_m3_t": (18, 6),
    "top_CO_pct": (0.3, 0.1),
    "top_CO2_pct": (0.3, 0.1),
    "top_H2_pct": (0.06, 0.02),
    "top_N2_pct": (0.1, 0.05),
    "raft_c": (3, 2),
    "top_temperature_c": (8, 8),  # JANAF's hematite lies 2.2 MJ/kmol below Sundman's
    "direct_reduction_pct": (0.5, 0.2),
}


@pytest.mark.parametrize("name", TOLERANCES)
def test_the_balance_meets_the_hand_calculation(name):
    found, (wide, narrow) = bfsim.balance(bfsim.Case(**CASE))[name], TOLERANCES[name]
    assert found == pytest.approx(worked(CO_LIMIT)[name], abs=wide)
    assert found == pytest.approx(worked(wustite_limit("CO", 1200 - 273.15))[name], abs=narrow)
