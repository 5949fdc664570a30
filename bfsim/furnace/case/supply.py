"""What a case says of its supplies: their prices, and what lies upstream of them."""

from typing import Literal

from pydantic import Field

from bfsim.base.published import published_factors
from bfsim.base.schema import Model, Number, quantity

WORLD_GRID_CO2_KG_MWH = published_factors("emissions", "upstream")["CO2, electricity"].value


class Prices(Model):
    coke_per_t: Number | None = quantity(None, 0, 1e9, "Dry coke")
    coal_per_t: Number | None = quantity(None, 0, 1e9, "Coal")
    natural_gas_per_1000_m3: Number | None = quantity(None, 0, 1e9, "Natural gas")
    coke_oven_gas_per_1000_m3: Number | None = quantity(None, 0, 1e9, "Coke-oven gas")
    hydrogen_per_1000_m3: Number | None = quantity(None, 0, 1e9, "Hydrogen")
    oxygen_per_1000_m3: Number | None = quantity(None, 0, 1e9, "Oxygen")
    electricity_per_mwh: Number | None = quantity(None, 0, 1e9, "Electricity for capture, recycling and heating gas")
    co2_storage_per_t: Number | None = quantity(None, 0, 1e9, "Transport and storage of captured CO2")
    co2e_per_t: Number = quantity(0.0, 0, 1e9, "A carbon price")


class Upstream(Model):
    """Sources marked * are recalled, not checked."""

    gas_leak_pct: Number = quantity(2.3, 0, 50, "Natural gas lost before delivery; Alvarez and others (2018)*")
    coal_methane_kg_t: Number = quantity(
        13.7, 0, 60, "Per tonne of fossil coal; IPCC 2006, underground*; 3 to 5 in Australia (Ember)"
    )
    coking_coal_t_t: Number = quantity(1.3, 1, 2, "Coal per tonne of coke; EU Iron and Steel BREF (2013)*")
    electricity_kwh_t: Number = quantity(74.0, 0, 1000, "Without blower and oxygen; the same BREF*")
    blower_kwh_1000_m3: Number = quantity(
        60.0, 0, 300, "Assumed: compressing blast or recycled gas to 3.5 bar at 75 % efficiency"
    )
    grid_co2_kg_mwh: Number = quantity(
        WORLD_GRID_CO2_KG_MWH,
        0,
        2000,
        "Of electricity, and so of oxygen and the credit for gas; worldsteel's by default",
    )
    gas_heating: Literal["top_gas", "electricity"] = Field(
        "top_gas", description="What heats injected and recycled gas; electricity makes up what the top gas cannot"
    )
    stove_efficiency_pct: Number = quantity(
        80.0, 30, 100, "Heat put into blast or gas, over that of the top gas burnt; assumed"
    )
    gas_used_pct: Number = quantity(
        80.0, 0, 100, "Of the gas left after the stoves; the IPCC assumes 20 % flared, and good works flare far less"
    )
    slag_used_pct: Number = quantity(100.0, 0, 100, "Slag that replaces cement; assumed")
    hydrogen_co2e_kg_kg: Number = quantity(
        9.0, 0, 60, "Of making hydrogen; 9 by steam reforming (IEA 2019)*, and about 1 from wind power"
    )
