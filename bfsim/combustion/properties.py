"""A table of what each fuel gives."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from bfsim.combustion.flue import air_demand_kmol_kg, flame_temperature_c, flue_gas_kmol_kg
from bfsim.combustion.library import load_fuel
from bfsim.errors import check_range
from bfsim.materials import iso6976
from bfsim.materials.fuel import Fuel
from bfsim.thermo.enthalpy import STANDARD_C
from bfsim.thermo.formulas import molar_mass
from bfsim.units import MJ_PER_KWH, molar_volume_m3_kmol


def fuel_properties(
    fuels: Fuel | str | Iterable[Fuel | str],
    *,
    volume_reference_c: float = 0.0,
    combustion_reference_c: float = 25.0,
    excess_air_pct: float = 0.0,
    air_temperature_c: float = STANDARD_C,
    fuel_temperature_c: float = STANDARD_C,
) -> pd.DataFrame:
    """Heating values, air, flue gas, CO₂ factors and flame temperature; a row for each fuel, as received.

    Gases follow ISO 6976. Other fuels take a given heating value, or one from their density or analysis. Air and flue
    gas are for complete combustion in dry air. The flame is adiabatic, at 1 atm, with dissociation.

    Parameters
    ----------
    fuels
        A `Fuel` or a shipped name, or several.
    volume_reference_c
        The temperature of a m³ at 1 atm, from 0 to 20 °C. A fuel gas is real; air and flue gas are ideal.
    combustion_reference_c
        The temperature at which a gas's heating value holds, from 0 to 25 °C.
    excess_air_pct
        Air beyond the least that burns the fuel, in % of that least, from 0 to 1000.
    air_temperature_c
        Of the air, for the flame, from −50 to 1400 °C. The default, 25, is no preheat.
    fuel_temperature_c
        Of the fuel, for the flame, from −50 to 1000 °C. Only a gas may differ from 25.

    Returns
    -------
    DataFrame
        A last `_kg` is per kg of fuel. A last `_m3` is per m³ of a gas, and NaN for other fuels.

        - `gross_mj_kg`, `net_mj_kg`, `gross_mj_m3`, `net_mj_m3`, `wobbe_mj_m3`, and `heating_value_from`.
        - `air_m3_kg` (the least air), `flue_wet_m3_kg` and `flue_dry_m3_kg`, and the same per m³.
        - `flue_CO2_pct`, `flue_CO2_dry_pct` and the like: vol % of the wet and of the dry flue gas.
        - `co2_kg_kg`, `co2_kg_m3`, `co2_kg_gj_net` and `co2_g_kwh_net`, the last two also `_gross`. They hold all the
          CO₂, including any that the gas brings; the `fossil_` and `biogenic_` columns split it.
        - `density_kg_m3`, of a gas or a liquid, and `flame_temperature_c`.

    Raises
    ------
    InputError
        If a value is out of range, or a fuel needs no air or gives no heat.

    References
    ----------
    ISO 6976 (2016). Channiwala and Parikh (2002), for a heating value from an analysis.

    Examples
    --------
    >>> round(float(fuel_properties(Fuel.gas({"methane": 100})).net_mj_m3[0]), 1)
    35.9
    """
    conditions = {
        "volume_reference_c": check_range("volume_reference_c", volume_reference_c, 0, iso6976.VOLUME_REFERENCES_C[-1]),
        "combustion_reference_c": check_range("combustion_reference_c", combustion_reference_c, 0, 25),
        "excess_air_pct": check_range("excess_air_pct", excess_air_pct, 0, 1000),
        "air_temperature_c": check_range("air_temperature_c", air_temperature_c, -50, 1400),
        "fuel_temperature_c": check_range("fuel_temperature_c", fuel_temperature_c, -50, 1000),
    }
    listed = [fuels] if isinstance(fuels, Fuel | str) else fuels
    rows = [_row(load_fuel(fuel) if isinstance(fuel, str) else fuel, **conditions) for fuel in listed]
    return pd.DataFrame(rows).assign(**conditions)


def _row(
    fuel: Fuel,
    volume_reference_c: float,
    combustion_reference_c: float,
    excess_air_pct: float,
    air_temperature_c: float,
    fuel_temperature_c: float,
) -> dict[str, Any]:
    gross, net = fuel.heating_mj_kg(combustion_reference_c)
    m3_kmol, flue = molar_volume_m3_kmol(volume_reference_c), flue_gas_kmol_kg(fuel, excess_air_pct)
    wet, co2 = sum(flue.values()), flue["CO2"] * molar_mass("CO2")
    volume = iso6976.gas_volume(fuel.composition, volume_reference_c) if fuel.composition else None
    kg_m3 = volume.density_kg_m3 if volume else float("nan")
    per_kg = {"gross_mj": gross, "net_mj": net, "air_m3": air_demand_kmol_kg(fuel) * m3_kmol}
    per_kg |= {"flue_wet_m3": wet * m3_kmol, "flue_dry_m3": (wet - flue["H2O"]) * m3_kmol, "co2_kg": co2}
    row: dict[str, Any] = {"name": fuel.name}
    for name, value in per_kg.items():
        row |= {f"{name}_kg": value, f"{name}_m3": value * kg_m3}
    row |= {
        "density_kg_m3": fuel.density_kg_m3 or kg_m3,
        "relative_density": volume.relative_density if volume else float("nan"),
        "compression_factor": volume.compression_factor if volume else float("nan"),
        "wobbe_mj_m3": volume.wobbe_mj_m3(gross * fuel.kg_kmol) if volume else float("nan"),
        **{f"flue_{gas}_dry_pct": 100 * flue[gas] / (wet - flue["H2O"]) for gas in ("CO2", "O2", "SO2")},
        **{f"flue_{gas}_pct": 100 * flue[gas] / wet for gas in ("CO2", "H2O", "O2", "SO2", "N2")},
    }
    for basis, heat in (("gross", gross), ("net", net)):
        row |= {f"co2_kg_gj_{basis}": 1e3 * co2 / heat, f"co2_g_kwh_{basis}": 1e3 * MJ_PER_KWH * co2 / heat}
    for origin, share in (("fossil", 1 - fuel.biogenic_pct / 100), ("biogenic", fuel.biogenic_pct / 100)):
        row |= {f"{origin}_{name}": share * row[name] for name in ("co2_kg_kg", "co2_g_kwh_net")}
    measured = fuel.analysis and (fuel.analysis.gross_mj_kg or fuel.analysis.net_mj_kg)
    return row | {
        "flame_temperature_c": flame_temperature_c(fuel, excess_air_pct, air_temperature_c, fuel_temperature_c),
        "heating_value_from": "ISO 6976"
        if volume
        else "density"
        if fuel.density_kg_m3
        else "given"
        if measured
        else "analysis",
    }
