"""The points of the Rist diagram, after Rist and Meysson (1967).

X = (O + H₂) / (C + H₂) of the gas, and Y = (O + H₂) / Fe of the burden, both in mol/mol.
"""

from bfsim.furnace.results.lazy import Column, Results
from bfsim.furnace.streams.matter import IRON_IN_WUSTITE
from bfsim.furnace.zones.gas import reacting_kmol
from bfsim.units import Value


def _reducing_kmol(results: Results) -> tuple[Value, Value]:
    """C and H₂ in the gas at the reserve zone."""
    return reacting_kmol(results.furnace.lower.rising)


def _slope(results: Results) -> Value:
    """The operating line's slope: (C + H₂) / Fe, for all the gas that rises through the shaft."""
    return sum(_reducing_kmol(results)) / results.furnace.charge.oxide_iron_kmol


def _ore_y(results: Results) -> Value:
    charge = results.furnace.charge
    return charge.oxide_oxygen_kmol / charge.oxide_iron_kmol


def _wustite_x(results: Results) -> Value:
    """X of point W: the gas at equilibrium with iron and wüstite, with CO and H₂ each at its own limit."""
    (carbon, hydrogen), (co_limit, h2_limit) = _reducing_kmol(results), results.furnace.equilibria.wustite_limits
    return 1 + (carbon * co_limit + hydrogen * h2_limit) / (carbon + hydrogen)


def _top_x(results: Results) -> Value:
    """X of point A: 1 + r × (X of W − 1 + the ore's oxygen above wüstite / slope), for a shaft efficiency r."""
    above_wustite = results["rist_ore_y"] - 1 / IRON_IN_WUSTITE
    return 1 + results.case.shaft_efficiency * (results["rist_wustite_x"] - 1 + above_wustite / results["rist_slope"])


def _hearth_slope(results: Results) -> Value:
    """The slope below X = 1, where the gas that is injected into the shaft has not yet joined."""
    injected_kmol = sum(reacting_kmol(results.furnace.blown_in_at("shaft")))
    return results["rist_slope"] - injected_kmol / results.furnace.charge.oxide_iron_kmol


def _hearth_y(results: Results) -> Value:
    """Y at X = 1 on that lower line. CO₂ and H₂O that enter at the shaft hold oxygen that is not the ore's."""
    injected = results.furnace.blown_in_at("shaft")
    oxidised_kmol = injected.kmol("O") - reacting_kmol(injected)[0]
    on_the_shafts_line = results["rist_ore_y"] - results["rist_slope"] * (results["rist_top_x"] - 1)
    return on_the_shafts_line + oxidised_kmol / results.furnace.charge.oxide_iron_kmol


RIST: dict[str, Column] = {
    "rist_slope": _slope,
    "rist_ore_y": _ore_y,
    "rist_wustite_x": _wustite_x,
    "rist_top_x": _top_x,
    "rist_hearth_slope": _hearth_slope,
    "rist_hearth_y": _hearth_y,
}
