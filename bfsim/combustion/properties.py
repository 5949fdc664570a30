"""What a fuel gives, per kg and per m³."""

from typing import Any

from bfsim.combustion.flue import air_demand_kmol_kg, flame_temperature_c, flue_gas_kmol_kg
from bfsim.materials import iso6976
from bfsim.materials.fuel import Fuel
from bfsim.thermo.formulas import molar_mass
from bfsim.units import MJ_PER_KWH, molar_volume_m3_kmol


def property_row(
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
        else "parts"
        if fuel.parts
        else "density"
        if fuel.density_kg_m3
        else "given"
        if measured
        else "analysis",
    }
