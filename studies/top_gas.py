"""Where does a top gas go, and how much of its CO reaches the ground?"""

from collections.abc import Iterator
from typing import Any

import pandas as pd

import bfsim
from bfsim import plots

HOT_METAL_KT = 2190  # 250 t/h


def run() -> Iterator[tuple[Any, ...]]:
    stacks = bfsim.stacks("typical-gas", hot_metal_kt=HOT_METAL_KT)
    sources = bfsim.read_sources(stacks, substance="CO")
    worst = pd.concat([bfsim.plume_maximum(source, receptor_height_m=1.5, substance="CO") for source in sources])
    for name, source in zip(stacks["name"], sources, strict=True):
        field = bfsim.plume_map(source, receptor_height_m=1.5)
        yield f"{name}-co", f"Carbon monoxide from the {name}", plots.plot_field(field, "CO")
    yield (
        "sources",
        f"The gas of typical-gas at {HOT_METAL_KT} kt a year, with the default losses and assumed stacks. Each "
        "concentration is that source's worst CO at 1.5 m, by flat-terrain screening; it is no basis for a safety "
        "distance.",
        stacks[["name", "gas_pct", "co2_kg_t", "co_kg_t", "ch4_kg_t", "co_g_s"]].join(
            worst[["concentration_ppm", "distance_m", "stability", "wind_m_s"]].reset_index(drop=True)
        ),
    )
