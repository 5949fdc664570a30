"""A furnace's results as rows of the inventory's input table."""

from typing import Any

import pandas as pd

from bfsim.furnace.case import INJECTANTS, Case
from bfsim.furnace.charge import coke_carbon_kmol_kg
from bfsim.furnace.gas_use import underburn_of
from bfsim.materials.gases import carbon_kg_m3
from bfsim.materials.solids import SolidFuel
from bfsim.thermo.formulas import molar_mass

METHANE_RANGE = ("top_CH4_low_pct", "top_CH4_high_pct")


def inventory_rows(case: Case, rows: pd.DataFrame, source: Any) -> pd.DataFrame:
    """What the case leaves open stays out, so that the inventory knows it for a default."""
    own = {
        key: value
        for key in ("volume_reference_c", "gas_loss_pct", "underburn_fraction")
        if (value := getattr(case, key)) is not None
    }
    if case.stacks.has_own_underburn:
        own["underburn_fraction"] = underburn_of(case)
    rates = ("coke_kg_t", *INJECTANTS, "oxygen_m3_t", "carbonate_kg_t")
    table = rows[
        rows.columns.intersection(["year", "hot_metal_kt", "top_gas_m3_t", "top_CH4_pct", *METHANE_RANGE, *rates])
    ]
    table = table.rename(columns={"carbonate_kg_t": "limestone_kg_t"})
    return table.assign(**_carbon_contents(case, table), top_CH4_source=source, **own, plant=case.name)


def _carbon_contents(case: Case, rates: pd.DataFrame) -> dict[str, Any]:
    """What Tier 2 needs to count the case's own fossil carbon."""

    def fossil_kg(fuel: SolidFuel) -> float:
        return fuel.kmol_kg()["C"] * molar_mass("C") * (1 - fuel.biogenic_pct / 100)

    in_coke, coke_biogenic = coke_carbon_kmol_kg(case.coke) * molar_mass("C"), case.coke.biogenic_pct / 100
    in_coal, in_dust_kg = case.coal_analysis.kmol_kg()["C"] * molar_mass("C"), case.dust_kg_t * case.dust_C_pct / 100
    from_coke_kg = rates["coke_kg_t"] * in_coke - in_dust_kg - 10 * case.hot_metal.C_pct
    biogenic_kg = from_coke_kg * coke_biogenic + rates["coal_kg_t"] * (in_coal - fossil_kg(case.coal_analysis))
    further_kg = sum(fuel.rate_kg_t * fossil_kg(fuel) for fuel in case.injectants.values())
    further_kg += sum(item.rate_kg_t * item.C_pct / 100 for item in case.burden.values())
    contents = {"coke_C_pct": 100 * in_coke, "hot_metal_C_pct": case.hot_metal.C_pct}
    if rates["coal_kg_t"].any():
        contents["coal_C_pct"] = 100 * in_coal
    for gas in ("natural_gas", "coke_oven_gas"):
        if rates[f"{gas}_m3_t"].any():
            contents[f"{gas}_C_kg_m3"] = carbon_kg_m3(getattr(case, gas), case.volume_reference_c)
    return contents | {"other_carbon_kg_t": further_kg - in_dust_kg - biogenic_kg}
