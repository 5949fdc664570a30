"""Heating value, density and Wobbe index of a gas, by ISO 6976:2016 (its tables read in second-hand copies)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bfsim.base.published import published_rows
from bfsim.errors import InputError
from bfsim.materials.gases import atoms, mole_fractions
from bfsim.thermo.formulas import mass_kg
from bfsim.units import molar_volume_m3_kmol

VOLUME_REFERENCES_C = (0.0, 15.0, 20.0)
_COMBUSTION_REFERENCES_C = (0.0, 15.0, 25.0)
_ROWS = {row["component"]: row for row in published_rows("materials", "iso6976")}
_GROSS_KJ_MOL = {
    name: [float(row[f"gross_{c:g}_kj_mol"]) for c in _COMBUSTION_REFERENCES_C] for name, row in _ROWS.items()
}
_SUMMATION = {name: [float(row[f"summation_{c:g}"]) for c in VOLUME_REFERENCES_C] for name, row in _ROWS.items()}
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


@lru_cache(maxsize=1024)
def _gross(component: str, celsius: float) -> float:
    return float(np.interp(celsius, _COMBUSTION_REFERENCES_C, _GROSS_KJ_MOL[component]))


def gross_kj_mol(gas: Mapping[str, float], combustion_reference_c: float = 25.0) -> float:
    return sum(pct / 100 * _gross(component, combustion_reference_c) for component, pct in gas.items())


def net_kj_mol(gas: Mapping[str, float], combustion_reference_c: float = 25.0) -> float:
    water = sum(pct / 100 * atoms(component, "H") / 2 for component, pct in gas.items())
    return gross_kj_mol(gas, combustion_reference_c) - water * latent_kj_mol(combustion_reference_c)


def gas_volume(gas: Mapping[str, float], volume_reference_c: float) -> GasVolume:
    """Of the real gas at 1 atm, with Z = 1 − (Σ x s)². The reference must lie from 0 to 20 °C."""
    summed = sum(
        pct / 100 * np.interp(volume_reference_c, VOLUME_REFERENCES_C, _SUMMATION[c]) for c, pct in gas.items()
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
