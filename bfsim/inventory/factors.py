"""Default factors beside Kazakov's, each with its source."""

from typing import NamedTuple

import pandas as pd

from bfsim.emissions.gwp import Gwp
from bfsim.emissions.methane import CH4_KG_M3_AT_20_C, DEFAULTS

EDITIONS = ("2006", "2019")
_IPCC = {
    "2006": "IPCC 2006 Guidelines, vol. 3 ch. 4 (read in a second-hand copy)",
    "2019": "IPCC 2019 Refinement, vol. 3 ch. 4 (read in a second-hand copy)",
}
_IPCC_ENERGY = "IPCC 2006 Guidelines, vol. 2 (read in a second-hand copy)"
_KAZAKOV = "Kazakov and others (2012), Tables 4 and 5"


class Product(NamedTuple):
    label: str
    category: str
    co2_t_t: dict[str, float]
    ch4_kg_t: dict[str, float]


PRODUCTS = {
    "hot_metal_kt": Product("pig iron", "2.C.1.b", {"2006": 1.35, "2019": 1.43}, {}),
    "dri_kt": Product("direct reduced iron", "2.C.1.c", {"2006": 0.70, "2019": 0.70}, {}),
    "sinter_kt": Product("sinter", "2.C.1.d", {"2006": 0.20, "2019": 0.21}, {"2006": 0.07, "2019": 0.07}),
    "pellets_kt": Product("pellets", "2.C.1.e", {"2006": 0.03, "2019": 0.19}, {}),
    "coke_kt": Product("coke", "1.A.1.c", {"2006": 0.56, "2019": 0.51}, {"2006": 0.0001, "2019": 0.089}),
}
CARBON_T_T = {"coke": 0.83, "coal": 0.67, "limestone": 0.121, "dolomite": 0.13, "iron": 0.04, "top gas": 0.17}
TOP_GAS_GJ_T = 2.47
TOP_GAS_N2O_KG_TJ = 0.1
TOP_GAS_CH4_KG_TJ = 1.0
TOP_GAS_KG_KMOL = 29.0

# Half-widths of the 95 % interval, in per cent.
ACTIVITY_UNCERTAINTY_PCT = 10.0
TIER_1_UNCERTAINTY_PCT = 25.0
TIER_2_UNCERTAINTY_PCT = 10.0
OWN_VALUE_UNCERTAINTY_PCT = 10.0
MODELLED_UNCERTAINTY_PCT = 10.0
COMBUSTION_FACTOR_SPAN = 3.0  # the 95 % interval reaches this factor either way


def factor_table(edition: str, gwp: Gwp) -> pd.DataFrame:
    """Every factor that the inventory may use, for the reviewer."""
    recalled = "IPCC 2006 Guidelines, vol. 3 Table 4.4 (recalled, not checked)"
    rows: list[tuple[str, float, str, str]] = []
    for name, (low, mean, high) in DEFAULTS.items():
        unit = {"top_gas_m3_t": "m³/t at 20 °C", "underburn_fraction": "fraction"}.get(name, "vol %")
        rows.append((name, mean, unit, _KAZAKOV + (f"; from {low:g} to {high:g}" if low < high else "")))
    rows.append(
        (
            "CH4 density",
            CH4_KG_M3_AT_20_C,
            "kg/m³ at 20 °C",
            f"{_KAZAKOV}, after GOST 30319.1-96; scaled as an ideal gas to other bases",
        )
    )
    for product in PRODUCTS.values():
        rows.append((f"CO2, {product.label}", product.co2_t_t[edition], "t/t", _IPCC[edition]))
        if product.ch4_kg_t:
            rows.append((f"CH4, {product.label}", product.ch4_kg_t[edition], "kg/t", _IPCC[edition]))
    rows += [(f"carbon in {name}", value, "t/t", _IPCC["2006"]) for name, value in CARBON_T_T.items()]
    rows += [
        ("top gas, net heating value", TOP_GAS_GJ_T, "GJ/t", _IPCC_ENERGY),
        ("N2O, burning top gas", TOP_GAS_N2O_KG_TJ, "kg/TJ", _IPCC_ENERGY),
        ("CH4, burning top gas (not used: under-burn covers it)", TOP_GAS_CH4_KG_TJ, "kg/TJ", _IPCC_ENERGY),
        (
            "top gas, molar mass",
            TOP_GAS_KG_KMOL,
            "kg/kmol",
            "24.1 % CO, 17.5 % CO2, 7 % H2 and N2: the HBBF workbook's furnace",
        ),
        ("uncertainty, production", ACTIVITY_UNCERTAINTY_PCT, "± %", recalled),
        ("uncertainty, Tier 1 factors", TIER_1_UNCERTAINTY_PCT, "± %", recalled),
        ("uncertainty, Tier 2 carbon contents", TIER_2_UNCERTAINTY_PCT, "± %", recalled),
        (
            "uncertainty, a row's own parameters",
            OWN_VALUE_UNCERTAINTY_PCT,
            "± %",
            "Assumed equal to that of production; give your own in the _uncertainty_pct columns",
        ),
        (
            "uncertainty, modelled CH4",
            MODELLED_UNCERTAINTY_PCT,
            "± %",
            "The effect of what the paper leaves open (docs/validation.md); it excludes the distance from equilibrium",
        ),
        (
            "uncertainty, default under-burn and N2O",
            COMBUSTION_FACTOR_SPAN,
            "factor",
            "The span of the IPCC 2006 combustion factors for this gas (recalled, not checked)",
        ),
    ]
    rows += [(f"GWP, {gas}", gwp.factors[gas], "t CO2e/t", f"IPCC {gwp}") for gas in ("CH4", "N2O")]
    return pd.DataFrame(rows, columns=["factor", "value", "unit", "source"])
