"""Blast-furnace gas: equilibrium methane, heat and mass balance, and emission inventories.

The public names are declared in `__init__.pyi`.
"""

import lazy_loader

from bfsim.base.forking import ForkSafeLock as _ForkSafeLock

_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
_LOADING = _ForkSafeLock()


def __getattr__(name: str) -> object:
    if name not in __all__:
        return _load(name)
    # A child that is forked in the middle of an import would wait for that import for ever.
    with _LOADING.held():
        return globals().setdefault(name, _load(name))
