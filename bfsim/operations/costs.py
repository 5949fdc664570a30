"""What a tonne of hot metal costs in fuel, oxygen, capture and carbon."""

from collections.abc import Mapping

from bfsim.errors import InputError
from bfsim.furnace.case import Case
from bfsim.furnace.case.injections import injections_of
from bfsim.furnace.upstream.supply_chain import gas_plant_kwh_t
from bfsim.units import Value, anywhere

# An amount, the key of its price, and that price for 1000 of the amount's unit.
Item = tuple[Value, str, float | None]


def cost_per_t(case: Case, results: Mapping[str, Value]) -> Value:
    """The cost of the fuels, the oxygen, the gas plant's electricity, CO₂ storage and any carbon price.

    Each fuel that is used needs a price, and so does oxygen. Nothing is credited for gas or slag.
    """
    prices = case.prices
    bought: list[Item] = [
        (results["coke_kg_t"], "prices.coke_per_t", prices.coke_per_t),
        *((row.rate, row.price_key, row.price_per_1000) for row in injections_of(case)),
        (results["oxygen_m3_t"], "prices.oxygen_per_1000_m3", prices.oxygen_per_1000_m3),
    ]
    if missing := _without_price(bought):
        raise InputError(f"{case.name}: the cost needs {missing[0]}. Add it to the case, or give --set {missing[0]}=…")
    charged = sum(amount * (price or 0) for amount, _, price in (*bought, *_of_the_gas_plant(case, results)))
    return (charged + results["co2e_kg_t"] * prices.co2e_per_t) / 1e3


def unpriced(case: Case, results: Mapping[str, Value]) -> list[str]:
    """A note for each thing that the gas plant uses and the cost leaves out."""
    missing = _without_price(_of_the_gas_plant(case, results))
    return [f"the cost takes {key} as zero. Add it to the case, or give --set {key}=…" for key in missing]


def _of_the_gas_plant(case: Case, results: Mapping[str, Value]) -> list[Item]:
    return [
        (sum(gas_plant_kwh_t(case, results).values()), "prices.electricity_per_mwh", case.prices.electricity_per_mwh),
        (results["stored_co2_kg_t"], "prices.co2_storage_per_t", case.prices.co2_storage_per_t),
    ]


def _without_price(items: list[Item]) -> list[str]:
    return [key for amount, key, price in items if price is None and anywhere(amount > 0)]
