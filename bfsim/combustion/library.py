"""Shipped fuels."""

from bfsim.errors import choose, collected_notes
from bfsim.materials.fuel import Fuel
from bfsim.materials.gases import COKE_OVEN_GAS, NATURAL_GAS
from bfsim.materials.solids import COALS

# Cristescu, Stoica and Suditu, Tables 2, 3, 4 and 6.
_COLUMNS = (
    "N2",
    "CO2",
    "CH4",
    "C2H6",
    "C3H8",
    "i-C4H10",
    "n-C4H10",
    "i-C5H12",
    "n-C5H12",
    "C6H14",
    "C7H16",
    "C8H18",
    "C9H20",
    "H2S",
)
_SAMPLES = {
    "GL1": (0.154, 0.2522, 95.9568, 1.9231, 0.78, 0.1959, 0.2682, 0.1324, 0.0882, 0.1115, 0.0935, 0.0387, 0.0055, 0),
    "GA1": (1.238, 0.669, 92.018, 3.105, 1.662, 0.294, 0.453, 0.172, 0.152, 0.126, 0.092, 0.017, 0.001, 0.001),
    "GA2": (0.584, 1.068, 93.776, 2.544, 1.083, 0.265, 0.257, 0.102, 0.059, 0.081, 0.05, 0.052, 0.03, 0.049),
    "GT1": (0.1242, 0.3307, 98.3678, 0.7625, 0.231, 0.0461, 0.0588, 0.0161, 0.0097, 0.0244, 0.0182, 0.0079, 0.0026, 0),
}
GASES: dict[str, dict[str, float]] = {
    **{name: dict(zip(_COLUMNS, values, strict=True)) for name, values in _SAMPLES.items()},
    "shale-gas": {"O2": 2, "CH4": 80, "C2H6": 12, "C3H8": 6},
    "natural-gas": NATURAL_GAS,
    "coke-oven-gas": COKE_OVEN_GAS,
    # The HBBF workbook's furnace, with the 0.4 % CH4 of the handbooks in place of as much nitrogen.
    "blast-furnace-gas": {"CO": 24.1, "CO2": 17.5, "H2": 7.0, "CH4": 0.4, "N2": 51.0},
    # Mid-range for suppressed combustion in the EU's Iron and Steel BREF (2013); recalled, not checked.
    "converter-gas": {"CO": 72.5, "H2": 3.3, "CO2": 16.2, "N2": 8.0},
}
LIQUIDS = {"gasoline": 0.7498, "diesel": 0.8398, "lpg": 0.5346}
# C, H, O, N and S of dry, ash-free fuel. The paper gives no ash or moisture.
SOLIDS = {
    "anthracite": (95.87, 1.13, 1.879, 0.251, 0),
    "pit-coal": (84.23, 4.61, 9.5, 0, 1.66),
    "lignite": (64.9, 5.52, 25.79, 1, 2.79),
    "hardwood": (50.5, 6.10, 42.8, 0.6, 0),
    "softwood": (51, 6.15, 42.25, 0.6, 0),
}
BIOFUELS = {"ethanol": "C2H6O", "ethyl-stearate": "C20H40O2", "methyl-linoleate": "C19H34O2"}
FUEL_NAMES = (*GASES, *LIQUIDS, *SOLIDS, *BIOFUELS, *(f"coal-{name}" for name in COALS))


def load_fuel(name: str) -> Fuel:
    """A shipped fuel: Cristescu's, Kazakov's, or typical blast-furnace, coke-oven or converter gas.

    >>> round(load_fuel("diesel").heating_mj_kg()[1], 1)
    42.9
    """
    name = choose("fuel", name, FUEL_NAMES, substances=True)
    if name in GASES:
        return Fuel.gas(GASES[name], name=name)
    if name in LIQUIDS:
        return Fuel.liquid(LIQUIDS[name], name=name)
    if name in BIOFUELS:
        return Fuel.compound(BIOFUELS[name], name=name, biogenic_pct=100)
    if name not in SOLIDS:
        return Fuel(name, analysis=COALS[name.removeprefix("coal-")])
    keys = {f"{element}_pct": pct for element, pct in zip("CHONS", SOLIDS[name], strict=True)}
    # The printed anthracite adds up to 99.13, which is no fault of the user's.
    with collected_notes():
        return Fuel.solid(name=name, basis="dry_ash_free", biogenic_pct=100 * name.endswith("wood"), **keys)
