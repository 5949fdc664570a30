"""Heating value, density and Wobbe index of a gas, by ISO 6976:2016 (its tables read in second-hand copies)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from bfsim.errors import InputError
from bfsim.materials.gases import atoms, mole_fractions
from bfsim.thermo.formulas import mass_kg
from bfsim.units import molar_volume_m3_kmol

VOLUME_REFERENCES_C = (0.0, 15.0, 20.0)
_COMBUSTION_REFERENCES_C = (0.0, 15.0, 25.0)
_NO_HEAT = (0.0, 0.0, 0.0)
# Gross kJ/mol at each combustion reference, and the summation factor at each volume reference.
_COMPONENTS = {
    "CH4": ((892.92, 891.51, 890.58), (0.04886, 0.04452, 0.04317)),
    "C2H6": ((1564.35, 1562.14, 1560.69), (0.0997, 0.0919, 0.0895)),
    "C3H8": ((2224.03, 2221.10, 2219.17), (0.1465, 0.1344, 0.1308)),
    "n-C4H10": ((2883.35, 2879.76, 2877.40), (0.2022, 0.1840, 0.1785)),
    "i-C4H10": ((2874.21, 2870.58, 2868.20), (0.1885, 0.1722, 0.1673)),
    "n-C5H12": ((3542.91, 3538.60, 3535.77), (0.2586, 0.2361, 0.2295)),
    "i-C5H12": ((3536.01, 3531.68, 3528.83), (0.2458, 0.2251, 0.2189)),
    "neo-C5H12": ((3521.75, 3517.44, 3514.61), (0.2245, 0.2040, 0.1979)),
    "C6H14": ((4203.24, 4198.24, 4194.95), (0.3319, 0.3001, 0.2907)),
    "C7H16": ((4862.88, 4857.18, 4853.43), (0.4076, 0.3668, 0.3547)),
    "C8H18": ((5522.41, 5516.01, 5511.80), (0.4845, 0.4346, 0.4198)),
    "C9H20": ((6182.92, 6175.82, 6171.15), (0.5617, 0.5030, 0.4856)),
    "C10H22": ((6842.69, 6834.90, 6829.77), (0.6713, 0.5991, 0.5778)),
    "C2H4": ((1413.55, 1412.12, 1411.18), (0.0868, 0.0799, 0.0778)),
    "C3H6": ((2061.57, 2059.43, 2058.02), (0.1381, 0.1267, 0.1232)),
    "C2H2": ((1301.86, 1301.37, 1301.05), (0.0936, 0.0836, 0.0808)),
    "C6H6": ((3305.12, 3302.90, 3301.43), (0.2752, 0.2527, 0.2460)),
    "H2": ((286.64, 286.15, 285.83), (-0.01, -0.01, -0.01)),
    "CO": ((282.80, 282.91, 282.98), (0.0258, 0.0217, 0.0203)),
    "H2S": ((562.93, 562.38, 562.01), (0.1006, 0.0923, 0.0898)),
    "COS": ((548.01, 548.14, 548.23), (0.1211, 0.1114, 0.1084)),
    "NH3": ((384.57, 383.51, 382.81), (0.1230, 0.1100, 0.1062)),
    "H2O": ((45.064, 44.431, 44.013), (0.3093, 0.2562, 0.2419)),
    "CO2": (_NO_HEAT, (0.0821, 0.0752, 0.0730)),
    "SO2": (_NO_HEAT, (0.1579, 0.1406, 0.1356)),
    "N2": (_NO_HEAT, (0.0214, 0.0170, 0.0156)),
    "O2": (_NO_HEAT, (0.0311, 0.0276, 0.0265)),
    "Ar": (_NO_HEAT, (0.0307, 0.0273, 0.0262)),
    "He": (_NO_HEAT, (-0.01, -0.01, -0.01)),
}
_AIR_KG_KMOL = 28.96546
_AIR_COMPRESSION = (0.999419, 0.999595, 0.999645)
_LOWEST_COMPRESSION = 0.9


@dataclass(frozen=True)
class GasVolume:
    compression_factor: float
    m3_kmol: float
    density_kg_m3: float
    relative_density: float

    def wobbe_mj_m3(self, kj_mol: float) -> float:
        return kj_mol / self.m3_kmol / math.sqrt(self.relative_density)


def latent_kj_mol(combustion_reference_c: float = 25.0) -> float:
    return _gross("H2O", combustion_reference_c)


def _gross(component: str, celsius: float) -> float:
    return float(np.interp(celsius, _COMBUSTION_REFERENCES_C, _COMPONENTS[component][0]))


def gross_kj_mol(gas: Mapping[str, float], combustion_reference_c: float = 25.0) -> float:
    return sum(pct / 100 * _gross(component, combustion_reference_c) for component, pct in gas.items())


def net_kj_mol(gas: Mapping[str, float], combustion_reference_c: float = 25.0) -> float:
    water = sum(pct / 100 * atoms(component, "H") / 2 for component, pct in gas.items())
    return gross_kj_mol(gas, combustion_reference_c) - water * latent_kj_mol(combustion_reference_c)


def gas_volume(gas: Mapping[str, float], volume_reference_c: float) -> GasVolume:
    """Of the real gas at 1 atm, with Z = 1 − (Σ x s)². The reference must lie from 0 to 20 °C."""
    summed = sum(
        pct / 100 * np.interp(volume_reference_c, VOLUME_REFERENCES_C, _COMPONENTS[c][1]) for c, pct in gas.items()
    )
    compression = float(1 - summed**2)
    if compression < _LOWEST_COMPRESSION:
        raise InputError(
            f"The gas has a compression factor of {compression:.3f}, below the {_LOWEST_COMPRESSION} that ISO 6976 "
            "covers: it would condense. Describe it as a liquid or by formula."
        )
    kg_kmol, m3_kmol = mass_kg(mole_fractions(gas)), compression * molar_volume_m3_kmol(volume_reference_c)
    air = float(np.interp(volume_reference_c, VOLUME_REFERENCES_C, _AIR_COMPRESSION))
    return GasVolume(compression, m3_kmol, kg_kmol / m3_kmol, kg_kmol / _AIR_KG_KMOL * air / compression)
