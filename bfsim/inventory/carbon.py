"""The other emissions of ironmaking: IPCC Tier 1, the Tier 2 carbon balance, and N₂O from burning the gas.

Each tonne is counted once. Tier 2 replaces Tier 1 in a row; the CO₂ of burning top gas is already in either,
except for exported gas, which Tier 2 moves to 1.A.2.a; and under-burn stands in for the CH₄ of combustion.
"""

import math
from collections.abc import Iterator

import pandas as pd

from bfsim.emissions.gwp import Gwp
from bfsim.inventory import factors
from bfsim.inventory.factors import CARBON_T_T, PRODUCTS
from bfsim.inventory.methods import column, key_column
from bfsim.inventory.uncertainty import Lognormal
from bfsim.materials.gases import NATURAL_GAS, mole_fractions
from bfsim.thermo.formulas import elements_kmol, molar_mass
from bfsim.units import Value, molar_volume_m3_kmol

CO2_PER_CARBON = 44 / 12
COMBUSTION_CATEGORY = "1.A.2.a"


def emission_rows(
    frame: pd.DataFrame, keys: pd.DataFrame, methane: pd.DataFrame, edition: str, category: str, gwp: Gwp
) -> pd.DataFrame:
    """One row for each plant, year, source and gas. `category` is where the top gas's CH₄ and N₂O are reported."""
    parts = [
        *_top_gas(methane, category),
        *_pig_iron(frame, methane, edition),
        *_other_products(frame, keys, edition),
    ]
    table = pd.concat(parts).sort_index(kind="stable")
    table = table[table["emission_t"].notna() | (table["notation_key"] != "")]
    table = methane[["country", "iso3", "plant", "year"]].join(table, how="right").reset_index(drop=True)
    table["co2e_t"] = table["emission_t"] * table["gas"].map(gwp.factors).astype(float)
    table["uncertainty_pct"] = table["uncertainty_pct"].where(table["emission_t"].notna())
    return table.assign(gwp=gwp.name)


def _part(
    category: str,
    source: str,
    gas: str,
    method: Value,
    activity_kt: Value,
    emission_t: Value,
    key: Value,
    uncertainty_pct: Value,
) -> pd.DataFrame:
    names = (
        "category",
        "source",
        "gas",
        "method",
        "activity_kt",
        "emission_t",
        "notation_key",
        "uncertainty_pct",
    )
    return pd.DataFrame(
        dict(
            zip(
                names,
                (category, source, gas, method, activity_kt, emission_t, key, uncertainty_pct),
                strict=True,
            )
        )
    )


def _with_activity(factor_pct: float) -> float:
    return math.hypot(factors.ACTIVITY_UNCERTAINTY_PCT, factor_pct)


def _top_gas_t_t(methane: pd.DataFrame) -> pd.Series:
    return methane["top_gas_m3_t"] / molar_volume_m3_kmol(methane["volume_reference_c"]) * factors.TOP_GAS_KG_KMOL / 1e3


def _top_gas(methane: pd.DataFrame, category: str) -> Iterator[pd.DataFrame]:
    iron, key = methane["hot_metal_kt"], methane["notation_key"]
    yield _part(
        category,
        "top gas",
        "CH4",
        methane["method"],
        iron,
        methane["ch4_t"],
        key,
        methane["ch4_uncertainty_pct"],
    )
    burnt_tj = iron * _top_gas_t_t(methane) * (1 - methane["gas_loss_pct"] / 100) * factors.TOP_GAS_GJ_T
    spread = _with_activity(Lognormal.from_span(factors.COMBUSTION_FACTOR_SPAN).half_width_pct)
    yield _part(category, "top gas", "N2O", "Tier 1", iron, burnt_tj * factors.TOP_GAS_N2O_KG_TJ / 1e3, key, spread)


def _pig_iron(frame: pd.DataFrame, methane: pd.DataFrame, edition: str) -> Iterator[pd.DataFrame]:
    product, iron, key = PRODUCTS["hot_metal_kt"], methane["hot_metal_kt"], methane["notation_key"]
    tier_2 = column(frame, "coke_kg_t").notna() & iron.notna()
    # Iron that goes on to steel is inside the IPCC factor for steel.
    sold = 1 - column(frame, "iron_to_steel_pct").fillna(0) / 100
    elsewhere = (sold == 0) & iron.notna()
    tier_1_t = (iron * sold * factors.tier_1_t_kt(product, edition)["CO2"]).mask(elsewhere)
    spread = _with_activity(factors.TIER_1_UNCERTAINTY_PCT)
    yield _part(
        product.category,
        product.label,
        "CO2",
        (sold < 1).map({False: f"Tier 1 ({edition})", True: f"Tier 1 ({edition}), iron not made into steel"}),
        iron,
        tier_1_t,
        key.mask(elsewhere, "IE"),
        spread,
    )[~tier_2]

    carbon_kg_t = sum(
        column(frame, f"{name}_kg_t").fillna(0) * CARBON_T_T[name] for name in ("coke", "coal", "limestone", "dolomite")
    )
    gas_kmol_t = column(frame, "natural_gas_m3_t").fillna(0) / molar_volume_m3_kmol(methane["volume_reference_c"])
    carbon_kg_t += (
        gas_kmol_t * elements_kmol(mole_fractions(NATURAL_GAS))["C"] * molar_mass("C") - 1e3 * CARBON_T_T["iron"]
    )
    exported_kg_t = (
        1e3 * _top_gas_t_t(methane) * column(frame, "exported_gas_pct").fillna(0) / 100 * CARBON_T_T["top gas"]
    )
    spread = _with_activity(factors.TIER_2_UNCERTAINTY_PCT)
    yield _part(
        product.category,
        product.label,
        "CO2",
        "Tier 2",
        iron,
        iron * (carbon_kg_t - exported_kg_t) * CO2_PER_CARBON,
        key,
        spread,
    )[tier_2]
    yield _part(
        COMBUSTION_CATEGORY,
        "exported top gas",
        "CO2",
        "Tier 2",
        iron,
        iron * exported_kg_t * CO2_PER_CARBON,
        key,
        spread,
    )[tier_2 & (exported_kg_t > 0)]


def _other_products(frame: pd.DataFrame, keys: pd.DataFrame, edition: str) -> Iterator[pd.DataFrame]:
    spread = _with_activity(factors.TIER_1_UNCERTAINTY_PCT)
    for name, product in PRODUCTS.items():
        if name in frame and name != "hot_metal_kt":
            for gas, factor in factors.tier_1_t_kt(product, edition).items():
                yield _part(
                    product.category,
                    product.label,
                    gas,
                    f"Tier 1 ({edition})",
                    frame[name],
                    frame[name] * factor,
                    key_column(keys, name),
                    spread,
                )
