"""The balance backwards: the parameters that give one day's measurements."""

import numpy as np

from bfsim.errors import InputError, check_range, warn
from bfsim.furnace.case import OFFSETS, Case, bounds_of
from bfsim.furnace.case_file import CaseLike, load_case
from bfsim.furnace.lower import solve_lower_zone
from bfsim.furnace.methane import methane_bound, takes_part
from bfsim.furnace.points import Points
from bfsim.furnace.results import main_outputs
from bfsim.furnace.upper import Shaft
from bfsim.units import Array, Value

_GAS_MISMATCH_PCT = 1.5
# Each measurement → the key that it determines, and the miss that counts as a match.
_DETERMINES = {
    "coke_kg_t": ("heat_loss_mj_t", 0.01),
    "eta_co": ("shaft_efficiency", 1e-5),
    "top_H2_pct": ("shift_temperature_c", 0.02),
    "top_temperature_c": ("lower_heat_loss_pct", 1.0),
    "top_CH4_pct": ("methane_approach", 0.002),
}


def infer_case(
    case: CaseLike,
    /,
    *,
    coke_kg_t: float,
    top_CO_pct: float,
    top_CO2_pct: float,
    top_H2_pct: float | None = None,
    top_CH4_pct: float | None = None,
    top_temperature_c: float | None = None,
) -> Case:
    """The case with the parameters that give a measured coke rate and top gas.

    The coke rate and the CO utilisation, CO₂ / (CO + CO₂), fix `heat_loss_mj_t` and `shaft_efficiency`. Each further
    measurement fixes one more key, as far as that key's range allows; a warning names any that could not be met.

    Parameters
    ----------
    case
        A `Case`, a TOML file or the name of a shipped case, with the injection and blast as they were measured.
    coke_kg_t
        Dry coke, in kg per tonne of hot metal, from 50 to 1500.
    top_CO_pct, top_CO2_pct
        CO and CO₂, in vol % of the dry top gas, each from 1 to 70.
    top_H2_pct
        H₂, likewise, from 0 to 70. It fixes `shift_temperature_c`.
    top_CH4_pct
        CH₄, likewise, from 0 to 20. It fixes `methane_approach`, and brings secondary methane into the balance.
    top_temperature_c
        In °C, from 30 to 900. It fixes `lower_heat_loss_pct`.

    Returns
    -------
    Case
        A copy with the fitted keys, which are named in `calibrated`.

    Raises
    ------
    InputError
        If no shaft efficiency from 0.5 to 1 and heat loss from 0 to 3000 MJ/t give the coke rate and utilisation.

    Notes
    -----
    Any offsets that the case gives for its instruments are first taken off the readings.
    Only the ratio of CO₂ to CO is fitted. A warning says if their sum misses the measured one by over 1.5 points.

    Examples
    --------
    >>> import bfsim
    >>> case = infer_case("typical-gas", coke_kg_t=420, top_CO_pct=24.1, top_CO2_pct=17.5, top_H2_pct=7.0)
    >>> round(bfsim.balance(case).eta_co, 3), round(bfsim.balance(case).top_H2_pct, 1)
    (0.421, 7.0)
    """
    case = load_case(case)
    co, co2 = check_range("top_CO_pct", top_CO_pct, 1, 70), check_range("top_CO2_pct", top_CO2_pct, 1, 70)
    co, co2 = co - case.top_CO_offset_pct, co2 - case.top_CO2_offset_pct
    measured = {"coke_kg_t": check_range("coke_kg_t", coke_kg_t, 50, 1500), "eta_co": co2 / (co + co2)}
    further = {
        "top_H2_pct": (top_H2_pct, 0, 70),
        "top_temperature_c": (top_temperature_c, 30, 900),
        "top_CH4_pct": (top_CH4_pct, 0, 20),
    }
    measured |= {
        name: check_range(name, value, low, high) for name, (value, low, high) in further.items() if value is not None
    }
    measured |= {name: measured[name] - getattr(case, key) for name, key in OFFSETS.items() if name in measured}
    fitted, found = _fit(case, measured)
    misses = {name for name, value in measured.items() if not abs(found[name][0] - value) <= 2 * _DETERMINES[name][1]}
    if misses & {"coke_kg_t", "eta_co"}:
        raise InputError(
            f"{case.name}: no shaft efficiency from 0.5 to 1 and heat loss from 0 to 3000 MJ/t give these "
            "measurements. "
            f"The nearest is {found['coke_kg_t'][0]:.0f} kg/t of coke and a CO utilisation of "
            f"{found['eta_co'][0]:.3f}, "
            f"against {measured['eta_co']:.3f}. Check them, the analyses and reserve_temperature_c."
        )
    for name in (name for name in measured if name in misses):
        key = _DETERMINES[name][0]
        warn(
            f"{case.name}: {name} = {measured[name]:g} could not be met. With {key} = {fitted[key]:.4g} it is "
            f"{found[name][0]:.3g}: check the measurement and the analyses."
        )
    if abs((total := found["top_CO_pct"][0] + found["top_CO2_pct"][0]) - co - co2) > _GAS_MISMATCH_PCT:
        warn(
            f"{case.name}: only the ratio of CO2 to CO is fitted. Together they come to {total:.1f} %, against the "
            f"measured {co + co2:.1f}: check the analyser, the oxygen and the coke rate."
        )
    return case.replace(**fitted, calibrated=list(dict.fromkeys([*case.calibrated, *sorted(fitted, reverse=True)])))


def _fit(case: Case, measured: dict[str, float]) -> tuple[dict[str, float], dict[str, Value]]:
    """The keys, and the outputs that they give. What cannot be met is given up, so that it bends nothing else."""
    from scipy.optimize import least_squares

    values = {_DETERMINES[name][0]: float(getattr(case, _DETERMINES[name][0])) for name in measured}
    has_methane = "top_CH4_pct" in measured or takes_part(Points(case))
    wanted, bound = list(measured), np.zeros(1)

    def outputs(trial: dict[str, float]) -> dict[str, Value]:
        with np.errstate(all="ignore"):
            return main_outputs(Shaft(solve_lower_zone(Points(case).with_values(**trial)), bound))

    for _ in range(len(measured) + 1):
        if has_methane:
            bound = methane_bound(solve_lower_zone(Points(case).with_values(**values)))
        keys = [_DETERMINES[name][0] for name in wanted]
        low, high = np.array([bounds_of(key) for key in keys]).T

        def misses(x: Array, others: dict[str, float], names: list[str]) -> Array:
            found = outputs(others | {_DETERMINES[name][0]: value for name, value in zip(names, x, strict=True)})
            return np.nan_to_num([(found[name][0] - measured[name]) / _DETERMINES[name][1] for name in names], nan=1e6)

        fit = least_squares(
            misses,
            [values[key] for key in keys],
            bounds=(low, high),
            x_scale=high - low,
            xtol=1e-12,
            args=(values, wanted),
        )
        values |= {key: float(f"{value:.9g}") for key, value in zip(keys, fit.x, strict=True)}
        at_an_end = np.minimum(fit.x - low, high - fit.x) < 1e-4 * (high - low)
        wanted = [
            name for name, stuck in zip(wanted, at_an_end, strict=True) if not stuck or name in ("coke_kg_t", "eta_co")
        ]
        if not (has_methane or at_an_end.any()):
            break
    return values, outputs(values)
