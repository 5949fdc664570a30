"""Blast-furnace gas: equilibrium methane, heat and mass balance, and emission inventories.

The names in `__all__` are the public interface. They load on first use, so that importing bfsim is quick.
"""

import importlib
from typing import TYPE_CHECKING, Any

from bfsim.version import __version__

if TYPE_CHECKING:
    from bfsim.combustion.emissions import fuel_emissions
    from bfsim.combustion.library import load_fuel
    from bfsim.combustion.properties import fuel_properties
    from bfsim.combustion.table import read_fuels
    from bfsim.dispersion.api import plume, plume_field, plume_maximum, puff
    from bfsim.dispersion.inputs import Source, Weather
    from bfsim.emissions.methane import methane_emissions
    from bfsim.equilibrium.api import equilibrate, equilibrate_table
    from bfsim.equilibrium.result import Equilibrium
    from bfsim.errors import BfsimError, BfsimWarning, EquilibriumError, InputError
    from bfsim.furnace.api import Balance, balance, infer_case
    from bfsim.furnace.case import Case
    from bfsim.furnace.case_file import load_case, save_case
    from bfsim.inventory.api import Inventory, compile_inventory
    from bfsim.inventory.exports import save_inventory
    from bfsim.inventory.recalculation import compare_inventories
    from bfsim.lca.api import LifeCycle, compare_systems, lca_sensitivity, lca_uncertainty, life_cycle, load_system
    from bfsim.lca.exports import save_system
    from bfsim.lca.system import LcaSystem
    from bfsim.materials.fuel import Fuel
    from bfsim.operations.calibration import Calibration, calibrate
    from bfsim.operations.log_table import LogFormat
    from bfsim.operations.replay import Replay, replay
    from bfsim.operations.whatif import compare_cases, operating_window, optimise
    from bfsim.report.page import write_report
    from bfsim.sweeps.api import sweep, write_sweep
    from bfsim.sweeps.sampling import sample, sobol_indices
    from bfsim.sweeps.store import read_sweep
    from bfsim.tables.fields import ReadOptions
    from bfsim.thermo.reactions import reaction

__all__ = [
    "Balance",
    "BfsimError",
    "BfsimWarning",
    "Calibration",
    "Case",
    "Equilibrium",
    "EquilibriumError",
    "Fuel",
    "InputError",
    "Inventory",
    "LcaSystem",
    "LifeCycle",
    "LogFormat",
    "ReadOptions",
    "Replay",
    "Source",
    "Weather",
    "__version__",
    "balance",
    "calibrate",
    "compare_cases",
    "compare_inventories",
    "compare_systems",
    "compile_inventory",
    "equilibrate",
    "equilibrate_table",
    "fuel_emissions",
    "fuel_properties",
    "infer_case",
    "lca_sensitivity",
    "lca_uncertainty",
    "life_cycle",
    "load_case",
    "load_fuel",
    "load_system",
    "methane_emissions",
    "operating_window",
    "optimise",
    "plume",
    "plume_field",
    "plume_maximum",
    "puff",
    "reaction",
    "read_fuels",
    "read_sweep",
    "replay",
    "sample",
    "save_case",
    "save_inventory",
    "save_system",
    "sobol_indices",
    "sweep",
    "write_report",
    "write_sweep",
]

_MODULES = {
    "combustion.emissions": ("fuel_emissions",),
    "materials.fuel": ("Fuel",),
    "combustion.library": ("load_fuel",),
    "combustion.properties": ("fuel_properties",),
    "combustion.table": ("read_fuels",),
    "dispersion.api": ("plume", "plume_field", "plume_maximum", "puff"),
    "dispersion.inputs": ("Source", "Weather"),
    "equilibrium.api": ("equilibrate", "equilibrate_table"),
    "equilibrium.result": ("Equilibrium",),
    "errors": ("BfsimError", "BfsimWarning", "EquilibriumError", "InputError"),
    "furnace.case": ("Case",),
    "inventory.api": ("Inventory", "compile_inventory"),
    "inventory.exports": ("save_inventory",),
    "emissions.methane": ("methane_emissions",),
    "inventory.recalculation": ("compare_inventories",),
    "lca.api": ("LifeCycle", "compare_systems", "lca_sensitivity", "lca_uncertainty", "life_cycle", "load_system"),
    "lca.exports": ("save_system",),
    "lca.system": ("LcaSystem",),
    "furnace.case_file": ("load_case", "save_case"),
    "furnace.api": ("Balance", "balance", "infer_case"),
    "operations.calibration": ("Calibration", "calibrate"),
    "operations.log_table": ("LogFormat",),
    "operations.replay": ("Replay", "replay"),
    "operations.whatif": ("compare_cases", "operating_window", "optimise"),
    "report.page": ("write_report",),
    "sweeps.api": ("sweep", "write_sweep"),
    "sweeps.sampling": ("sample", "sobol_indices"),
    "sweeps.store": ("read_sweep",),
    "tables.fields": ("ReadOptions",),
    "thermo.reactions": ("reaction",),
}


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(importlib.import_module(f"bfsim.{module}"), name)
    raise AttributeError(f"module 'bfsim' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
