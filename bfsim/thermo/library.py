"""The species beyond the shipped mechanism: NASA's, for the elements of ironmaking, and the minerals of gangue."""

import hashlib
import json
from functools import cache

import numpy as np

from bfsim.base import shipped
from bfsim.thermo.mechanism import GAS, Mechanism
from bfsim.thermo.species import Species
from bfsim.units import PA_PER_BAR

EVERYTHING = "library"  # in `include`: every species of the feed's elements


@cache
def load_library() -> Mechanism:
    content = shipped.LIBRARY.read_bytes()
    species = [
        Species(
            name=item["name"],
            column=item["column"],
            phase=GAS if item["volume"] is None else item["name"],
            composition=item["composition"],
            ranges_k=np.array(item["ranges_k"], dtype=float),
            coefficients=np.array(item["rows"], dtype=float),
            reference_pressure_pa=PA_PER_BAR,
            volume_m3_kmol=item["volume"],
            default=item["offered"] == "by default",
            note=item["note"],
            aliases=tuple(item.get("aliases", ())),
            withheld=item["offered"] == "never unasked",
        )
        for item in map(json.loads, content.splitlines())
    ]
    return Mechanism("the library", hashlib.sha256(content).hexdigest(), tuple(species))


def find_species_in(mechanism: Mechanism, name: str) -> list[Species]:
    """In the mechanism if it has the name, or else in the library."""
    return mechanism.matches(name) or load_library().matches(name) or mechanism.find(name, load_library())
