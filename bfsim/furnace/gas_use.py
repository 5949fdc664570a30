"""How the top gas is shared between stoves, boilers and flare."""

import numpy as np

from bfsim.errors import warn
from bfsim.furnace.case import Case
from bfsim.furnace.details import net_mj
from bfsim.furnace.methane import shaft_of
from bfsim.furnace.upper import Shaft
from bfsim.thermo.enthalpy import sensible_mj
from bfsim.units import Value, as_float

_COLD_BLAST_C = 150.0  # after the blower


def burnt_mj(shaft: Shaft) -> Value:
    """The net heat of the gas that is not lost."""
    return net_mj(shaft.gas) * (1 - shaft.lower.points.values.escape_rates[0] / 100)


def stove_demand_mj(shaft: Shaft) -> Value:
    case = shaft.lower.points.values
    blast = shaft.lower.charge.blast.kmol(case.air)
    heating_mj = sensible_mj(blast, case.blast_temperature_c) - sensible_mj(blast, _COLD_BLAST_C)
    return heating_mj / (case.upstream.stove_efficiency_pct / 100)


def gas_shares(shaft: Shaft) -> dict[str, Value]:
    """Of the gas that is not lost. Stated shares come first, then the stoves' need."""
    case = shaft.lower.points.values
    given = {name: item.gas_pct / 100 for name, item in case.stacks.burners.items() if item.gas_pct is not None}
    left: Value = max(0.0, 1 - sum(given.values()))
    used = case.upstream.gas_used_pct / 100
    weights = {name: weight for name, weight in (("boilers", used), ("flare", 1 - used)) if name not in given}
    shares: dict[str, Value] = dict(given)
    if "stoves" not in given:
        shares["stoves"] = np.minimum(stove_demand_mj(shaft) / burnt_mj(shaft), left) if weights else left
        left = left - shares["stoves"]
    shares |= {name: left * weight / sum(weights.values()) for name, weight in weights.items()}
    return {name: shares[name] for name in case.stacks.burners}


def warn_if_stoves_go_short(shaft: Shaft) -> None:
    """For one point."""
    short_mj = as_float(stove_demand_mj(shaft) - gas_shares(shaft)["stoves"] * burnt_mj(shaft))
    if short_mj >= 1:
        name = shaft.lower.points.case.name
        warn(f"{name}: the top gas is {short_mj:.0f} MJ/t short of firing the stoves, and no other fuel is counted.")


def underburn_fractions(shaft: Shaft) -> dict[str, Value]:
    case = shaft.lower.points.values
    return {
        name: case.escape_rates[1] if burner.underburn_fraction is None else burner.underburn_fraction
        for name, burner in case.stacks.burners.items()
    }


def mean_underburn_fraction(shaft: Shaft) -> Value:
    case = shaft.lower.points.values
    if not case.stacks.has_own_underburn:
        return case.escape_rates[1]
    shares = gas_shares(shaft)
    return sum(shares[name] * fraction for name, fraction in underburn_fractions(shaft).items())


def underburn_of(case: Case) -> float:
    """The mean over its consumers."""
    return as_float(mean_underburn_fraction(shaft_of(case)))
