"""The columns of the inventory's input table."""

from bfsim.emissions.methane import DEFAULTS
from bfsim.tables.fields import Amount, Field, Schema
from bfsim.tables.statements import METHANE
from bfsim.units import VOLUME_REFERENCE_RANGE_C

LABELS = ("country", "plant", "year")
CONSUMERS = ("stoves", "boilers", "flare")
UNCERTAIN = ("hot_metal_kt", *DEFAULTS)
REPORTED = "reported_ch4_t"
_PRODUCTS = {
    "hot_metal": Amount.PRODUCT,
    "sinter": Amount.FEEDSTOCK,
    "pellets": Amount.FEEDSTOCK,
    "coke": Amount.OFTEN_BOUGHT,
    "dri": Amount.FEEDSTOCK,
}
ACTIVITIES = tuple(f"{product}_kt" for product in _PRODUCTS)


def uncertainty_column(name: str) -> str:
    stem = name.removesuffix("_kt").removesuffix("_m3_t").removesuffix("_pct").removesuffix("_fraction")
    return f"{stem}_uncertainty_pct"


SCHEMA = Schema(
    (
        Field("country", "country", kind="text"),
        Field("plant", "plant", kind="text"),
        Field("year", "year", kind="year"),
        Field("top_CH4_source", kind="text"),
        Field("iso3", "iso3", kind="text"),
        *(Field(f"{product}_kt", product, "kt", amount=kind) for product, kind in _PRODUCTS.items()),
        Field("top_gas_m3_t", "top_gas", "m³/t", low=300, high=6000),
        Field("gas_loss_pct", "gas_loss", "%", high=100),
        Field("top_CH4_pct", "top_CH4", "%", high=20, by_volume=True),
        *(Field(f"top_CH4_{end}_pct", "", "%", high=100) for end in ("low", "high")),
        Field("underburn_fraction", "underburn", "fraction", high=1, unit_optional=True),
        Field("volume_reference_c", "volume_reference", "°C", "number", *VOLUME_REFERENCE_RANGE_C),
        Field("natural_gas_m3_t", "natural_gas", "m³/t", high=250),
        Field("coal_kg_t", "coal", "kg/t", high=300),
        Field("oxygen_m3_t", "oxygen", "m³/t", high=400),
        *(Field(f"{user}_share_pct", f"{user}_share", "%", high=100) for user in CONSUMERS),
        *(Field(f"{user}_underburn_fraction", f"{user}_underburn", "fraction", high=1) for user in CONSUMERS),
        Field("coke_kg_t", "coke", "kg/t", low=150, high=1500),
        Field("limestone_kg_t", "limestone", "kg/t", high=800),
        Field("dolomite_kg_t", "dolomite", "kg/t", high=800),
        Field("exported_gas_pct", "exported_gas", "%", high=100),
        Field("iron_to_steel_pct", "iron_to_steel", "%", high=100),
        *(Field(uncertainty_column(name), "", "%", high=500) for name in UNCERTAIN),
        Field(REPORTED, METHANE, "t", amount=Amount.EMISSION),
    ),
    example="country, year, hot_metal_kt",
    notation_keys=True,
)
