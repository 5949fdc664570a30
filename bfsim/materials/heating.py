"""Heating values of solids and liquids."""

from bfsim.base.published import published_factors
from bfsim.errors import warn
from bfsim.materials.iso6976 import latent_kj_mol
from bfsim.materials.solids import SolidFuel

HEATS = published_factors("materials", "heats")
# Channiwala and Parikh's correlation has a mean error of 1.5 %.
_CORRELATION = {element: HEATS[f"gross heat, {element}"].value for element in "CHSON"}
_ASH_MJ_KG = 100 * HEATS["gross heat, ash"].value
_MISFIT = 0.10


def estimated_gross_mj_kg(fuel: SolidFuel) -> float:
    """As received."""
    organic = sum(factor * getattr(fuel, f"{element}_pct") for element, factor in _CORRELATION.items())
    return float(organic * fuel.basis_fraction + _ASH_MJ_KG * fuel.ash_fraction)


def heating_values_mj_kg(fuel: SolidFuel) -> tuple[float, float]:
    """Gross and net, as received, at 25 °C: from what was measured, or else from the analysis."""
    kmol = fuel.kmol_kg()
    formed_water_mj = kmol["H"] / 2 * latent_kj_mol()
    moisture_mj = kmol["H2O"] * latent_kj_mol()
    gross = None if fuel.gross_mj_kg is None else fuel.gross_mj_kg * fuel.basis_fraction
    if fuel.net_mj_kg is None:
        gross = estimated_gross_mj_kg(fuel) if gross is None else gross
        return gross, gross - formed_water_mj - moisture_mj
    # A net value of dry fuel has not yet paid for evaporating the moisture.
    net = fuel.net_mj_kg * fuel.basis_fraction - (0 if fuel.basis == "as_received" else moisture_mj)
    return net + formed_water_mj + moisture_mj if gross is None else gross, net


def warn_of_misfit(name: str, fuel: SolidFuel) -> None:
    """The usual cause is an analysis of dry, ash-free fuel beside a heating value as received."""
    gross, net = heating_values_mj_kg(fuel)
    expected = estimated_gross_mj_kg(fuel)
    kmol = fuel.kmol_kg()
    water = kmol["H"] / 2 + kmol["H2O"]
    for kind, given, estimate in (("gross", gross, expected), ("net", net, expected - water * latent_kj_mol())):
        if abs(given - estimate) > _MISFIT * abs(expected):
            warn(
                f"{name}: the {kind} heating value of {given:.4g} MJ/kg does not fit the analysis, which suggests "
                f"{estimate:.3g}. Check that both are on the same basis ({fuel.basis}), or the CO2 per kWh is wrong."
            )
            return
