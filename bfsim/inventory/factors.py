"""The inventory's default factors, by the names that its methods use."""

from typing import NamedTuple

import pandas as pd

from bfsim.base.published import Factor, published_factors
from bfsim.emissions import methane
from bfsim.emissions.gwp import Gwp

EDITIONS = ("2006", "2019")


class Product(NamedTuple):
    label: str
    category: str


PRODUCTS = {
    "hot_metal_kt": Product("pig iron", "2.C.1.b"),
    "dri_kt": Product("direct reduced iron", "2.C.1.c"),
    "sinter_kt": Product("sinter", "2.C.1.d"),
    "pellets_kt": Product("pellets", "2.C.1.e"),
    "coke_kt": Product("coke", "1.A.1.c"),
}


def of_edition(edition: str = "") -> dict[str, Factor]:
    return published_factors("emissions", "inventory", edition)


def tier_1_t_kt(product: Product, edition: str) -> dict[str, float]:
    """Tonnes of each gas from a kt of the product."""
    found = {gas: of_edition(edition).get(f"{gas}, {product.label}") for gas in ("CO2", "CH4")}
    return {gas: factor.value * {"t/t": 1e3, "kg/t": 1.0}[factor.unit] for gas, factor in found.items() if factor}


_COMMON = {name: factor.value for name, factor in of_edition().items()}
CARBON_T_T = {name.removeprefix("carbon in "): value for name, value in _COMMON.items() if name.startswith("carbon in")}
TOP_GAS_GJ_T = _COMMON["top gas, net heating value"]
TOP_GAS_N2O_KG_TJ = _COMMON["N2O, burning top gas"]
TOP_GAS_KG_KMOL = _COMMON["top gas, molar mass"]

# Half-widths of the 95 % interval, in per cent.
ACTIVITY_UNCERTAINTY_PCT = _COMMON["uncertainty, production"]
TIER_1_UNCERTAINTY_PCT = _COMMON["uncertainty, Tier 1 factors"]
TIER_2_UNCERTAINTY_PCT = _COMMON["uncertainty, Tier 2 carbon contents"]
OWN_VALUE_UNCERTAINTY_PCT = _COMMON["uncertainty, a row's own parameters"]
MODELLED_UNCERTAINTY_PCT = _COMMON["uncertainty, modelled CH4"]
# The 95 % interval reaches this factor either way.
COMBUSTION_FACTOR_SPAN = _COMMON["uncertainty, default under-burn and N2O"]


def factor_table(edition: str, gwp: Gwp) -> pd.DataFrame:
    """Every factor that the inventory may use, for the reviewer."""
    listed = [*(methane.FACTORS[name] for name in (*methane.DEFAULTS, "CH4 density")), *of_edition(edition).values()]
    rows = [(factor.name, factor.value, factor.unit, factor.citation) for factor in listed]
    rows += [(f"GWP, {gas}", gwp.factors[gas], "t CO2e/t", f"IPCC {gwp}") for gas in ("CH4", "N2O")]
    return pd.DataFrame(rows, columns=["factor", "value", "unit", "source"])
