"""Blast-furnace gas: equilibrium methane, heat and mass balance, and emission inventories.

The public names are declared in `__init__.pyi`.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
