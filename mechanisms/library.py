"""Build library.jsonl from NASA Glenn's data: `python -m mechanisms.library THERMO.INP`.

minerals.csv holds each mineral's ΔG of formation from other phases, computed from data set 6.2 of Holland and Powell
(2011). It is added to the G of the mechanism's own phases, so that the two sets agree.
"""

import csv
import json
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from bfsim.thermo.formulas import parse_formula
from bfsim.thermo.mechanism import load_mechanism
from bfsim.thermo.species import Species
from mechanisms.build import HERE, LOWEST_K, R, gibbs_as_nasa9
from mechanisms.glenn import Record, read_records

Entry = dict[str, Any]
NEW_ELEMENTS = {"K", "Na", "Cl", "F", "Zn", "P", "Ti", "Mn", "Cr", "V", "Ni", "Cu", "Pb", "Ba"}
# NASA gives no densities. At 100 bar, an error of half in this moves an activity by a few per cent.
VOLUME_M3_KMOL_OF_ATOMS = 0.012
COMMON_NAMES = {
    "C6H6": "benzene",
    "C7H8": "toluene",
    "C10H8": "naphthalene",
    "C8H10": "ethylbenzene",
    "CH3OH": "methanol",
    "C2H5OH": "ethanol",
    "C6H5OH": "phenol",
    "HCHO": "formaldehyde",
    "CH3COOH": "acetic acid",
}
# ΔfH in J/mol, S in J/(mol K), Cp = a + bT + c/T², and the top of the range in K. NASA lacks them.
RECALLED = {
    "ZnO": ("zincite", -350_460, 43.65, (48.99, 5.10e-3, -9.12e5), 2248),
    "ZnS": ("sphalerite", -205_200, 57.7, (50.88, 5.19e-3, -5.69e5), 1995),
    "MnO": ("manganosite", -385_200, 59.71, (46.48, 8.12e-3, -3.68e5), 2115),
}
_OWN_NAMES = {"quartz": "silica", "corundum": "alumina", "periclase": "magnesia"}
_CARBONATES_END_K = 1000.0  # with the data for magnesite


def entry(
    name: str, column: str, composition: dict[str, float], ranges_k: list[float], rows: Any, **more: Any
) -> Entry:
    return {"name": name, "column": column, "composition": composition, "ranges_k": ranges_k, "rows": rows, **more}


def minerals() -> Iterator[Entry]:
    for row in csv.DictReader((HERE / "minerals.csv").read_text(encoding="utf-8").splitlines()):
        given = {float(key.split("_")[3]): 1e3 * float(value) for key, value in row.items() if key.startswith("dg_")}
        kelvin = np.array([t for t in given if "magnesite" not in row["formed_from"] or t <= _CARBONATES_END_K])
        gibbs = np.array([given[t] for t in kelvin])
        for sign, count, part in re.findall(r"(-?) ?([\d.]+) (\w+)", row["formed_from"]):
            gibbs += float(sign + count) * solid_gibbs_j_mol(_OWN_NAMES.get(part, part), kelvin)
        # The mineral has none of its oxides' transitions, so one smooth curve fits it.
        terms = np.column_stack([kelvin**0, kelvin, kelvin * np.log(kelvin), kelvin**2, 1 / kelvin])
        scale = np.abs(terms).max(axis=0)
        fit = np.linalg.lstsq(terms / scale, gibbs)[0] / scale
        worst = np.abs(terms @ fit - gibbs).max()
        column = row["mineral"].removeprefix("liquid ")
        yield entry(
            column + "_liquid" * (column != row["mineral"]),
            column,
            dict(parse_formula(row["formula"])),
            [LOWEST_K, float(kelvin[-1])],
            gibbs_as_nasa9(*fit),
            volume=round(float(row["volume_cm3_mol"]) / 1e3, 6),
            offered="never unasked" if column == "siderite" else "by default",
            note=f"Holland and Powell (2011), on bfsim's own oxides; fitted within {worst:.0f} J/mol",
        )


def solid_gibbs_j_mol(column: str, kelvin: np.ndarray) -> Any:
    """The last solid form goes on past its melting point, as in the minerals' data."""
    forms = [form for form in load_mechanism().find(column) if form.default and "liquid" not in form.name]

    def gibbs(form: Species) -> Any:
        return 1e3 * form.enthalpy_kj_mol(kelvin) - kelvin * form.entropy_j_mol_k(kelvin)

    return np.select([kelvin >= form.ranges_k[0] for form in forms[::-1]], [gibbs(form) for form in forms[::-1]])


def recalled() -> Iterator[Entry]:
    for formula, (mineral, enthalpy, entropy, (a, b, c), top_k) in RECALLED.items():
        t = LOWEST_K
        h_constant = enthalpy - (a * t + b * t**2 / 2 - c / t)
        s_constant = entropy - (a * np.log(t) + b * t - c / (2 * t**2))
        rows = [[float(f"{x / R:.10g}") for x in (c, 0, a, b, 0, 0, 0, h_constant, s_constant)]]
        note = "Kubaschewski, Alcock and Spencer (1993); recalled, not checked"
        name, more = f"{formula}_solid", {"volume": 2 * VOLUME_M3_KMOL_OF_ATOMS, "offered": "by default"}
        yield entry(name, name, dict(parse_formula(formula)), [t, top_k], rows, **more, aliases=[mineral], note=note)


def spelt(record: Record) -> tuple[str, str]:
    """The formula in today's letter case, and the isomer or polymorph."""
    name = record.name.replace("AL", "Al").replace("CL", "Cl")
    found = re.fullmatch(r"([^,]+),?(.*)" if record.is_gas else r"(.+)\(([^()]+)\)", name)
    assert found
    return found[1], found[2]


def from_glenn(path: Path, others: list[Entry]) -> Iterator[Entry]:
    """What the mechanism or the minerals already have is left out, so that no substance has two sets of data."""
    own = load_mechanism().species
    elements = {element for species in own for element in species.composition} | NEW_ELEMENTS
    gases, solids = ([dict(s.composition) for s in own if s.is_gas == wanted] for wanted in (True, False))
    own_names = {species.name for species in own}
    records = [r for r in read_records(path) if set(r.composition) <= elements and r.ranges_k[-1] > LOWEST_K]
    namesakes = Counter(spelt(record)[0] for record in records if record.is_gas)
    taken: Counter[str] = Counter()
    for record in records:
        (formula, form), composition = spelt(record), record.composition
        if record.is_gas:
            is_vapour = composition in solids and formula != "H2O"
            if composition in gases and (is_vapour or (formula in own_names and form in ("", "acetylene"))):
                continue
            column = name = formula + "_vapour" * is_vapour + f"_{form.replace(',', '-')}" * (namesakes[formula] > 1)
        else:
            state = "liquid" if form == "L" else "solid"
            is_a_mineral = state == "solid" and any(
                _in_proportion(composition, other["composition"]) for other in others
            )
            if composition in solids or is_a_mineral:
                continue
            column = f"{formula}_{state}"
            taken[column] += 1
            name = column + f"_{taken[column]}" * (taken[column] > 1)
        is_halocarbon = "C" in composition and bool({"Cl", "F"} & set(composition))
        is_a_melt = not record.is_gas and any(_in_proportion(composition, other["composition"]) for other in others)
        is_default = is_a_melt or (bool(NEW_ELEMENTS & set(composition)) and not is_halocarbon)
        aliases = [record.name, *filter(None, [COMMON_NAMES.get(formula), form * record.is_gas])]
        yield entry(
            name,
            column,
            composition,
            [LOWEST_K if record.ranges_k[0] == 300 else record.ranges_k[0], *record.ranges_k[1:]],
            record.rows,
            volume=None if record.is_gas else round(VOLUME_M3_KMOL_OF_ATOMS * sum(composition.values()), 6),
            offered="by default" if is_default else "on request",
            aliases=[alias for alias in aliases if alias != name],
            note=f"McBride, Zehe and Gordon (2002): {record.remark}" + " Its volume is assumed." * (not record.is_gas),
        )


def _in_proportion(one: dict[str, float], other: dict[str, float]) -> bool:
    return one.keys() == other.keys() and len({round(one[element] / other[element], 9) for element in one}) == 1


if __name__ == "__main__":
    entries = [*minerals(), *recalled()]
    entries += list(from_glenn(Path(sys.argv[1]), entries))
    (HERE / "library.jsonl").write_text("".join(json.dumps(item) + "\n" for item in entries), encoding="utf-8")
