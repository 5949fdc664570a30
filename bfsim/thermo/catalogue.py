"""Search the species that bfsim has data for."""

import contextlib
import re
from pathlib import Path

import cantera as ct
import pandas as pd

from bfsim.errors import InputError
from bfsim.thermo.formulas import formula_of, parse_formula
from bfsim.thermo.library import load_library
from bfsim.thermo.mechanism import load_mechanism
from bfsim.thermo.species import Species
from bfsim.units import ZERO_CELSIUS_K

_SPELLINGS = {"sulphur": "sulfur", "aluminium": "aluminum", "wüstite": "wustite", "quartz": "silica"}


def find_species(word: str = "", *, mechanism: str | Path | None = None) -> pd.DataFrame:
    """The species of the mechanism and the library that a word names.

    Parameters
    ----------
    word
        A part of a name, a formula, or elements by name or symbol. "K,Cl" finds the species that have both. By default
        all are listed.
    mechanism
        Your own Cantera YAML file. By default the shipped one.

    Returns
    -------
    DataFrame
        `name`, the `column` that reports it, `formula`, `state`, its data's range from `from_c` to `to_c`, whether it
        is `offered` by default or on request (by `include`), and its `source`.

    Raises
    ------
    InputError
        If nothing matches.

    Examples
    --------
    >>> find_species("benzene")["name"].tolist()[:1]
    ['C6H6']
    """
    own = load_mechanism(mechanism)
    words = [part for part in re.split(r"[,\s]+", word.strip()) if part]
    rows = [
        (
            *(species.name, species.column, formula_of(species.composition)),
            "gas" if species.is_gas else "liquid" if species.is_liquid else "solid",
            *(species.ranges_k[[0, -1]] - ZERO_CELSIUS_K).round(2),
            "by default" if species.default and (data is own or mechanism is None) else "on request",
            species.note,
        )
        for data in (own, load_library())
        for species in data.species
        if all(_is_named(species, part) for part in words)
    ]
    if not rows:
        raise InputError(f"No species matches '{word}'. Try an element, a formula or a part of a name.")
    return pd.DataFrame(rows, columns=["name", "column", "formula", "state", "from_c", "to_c", "offered", "source"])


def _is_named(species: Species, word: str) -> bool:
    lower = _SPELLINGS.get(word.lower(), word.lower())
    symbol = dict(zip(ct.Element.element_names, ct.Element.element_symbols, strict=True)).get(lower, word)
    if symbol.capitalize() in ct.Element.element_symbols and not (symbol.isupper() and len(symbol) > 1):
        return symbol.capitalize() in species.composition
    with contextlib.suppress(InputError):
        return parse_formula(word) == species.composition or (word == "FeO" and species.column == "wustite")
    described = [species.name, *species.aliases, species.note.partition(": ")[2]]
    return any(lower in text.lower() for text in described)
