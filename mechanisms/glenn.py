"""Read NASA Glenn's thermo.inp (McBride, Zehe and Gordon, 2002), whose columns are fixed."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Record:
    name: str
    remark: str
    composition: dict[str, float]
    is_gas: bool
    ranges_k: list[float]
    rows: list[list[float]]


def read_records(path: Path) -> Iterator[Record]:
    """The products. The reactants that follow them have no functions of temperature."""
    lines = [line for line in path.read_text(encoding="latin-1").splitlines() if not line.startswith("!")]
    at = next(number for number, line in enumerate(lines) if line.lower().startswith("thermo")) + 2
    while not lines[at].startswith("END"):
        name, _, remark = lines[at].partition(" ")
        head = lines[at + 1]
        atoms = {head[k : k + 2].strip().capitalize(): float(head[k + 2 : k + 8]) for k in range(10, 50, 8)}
        ranges, rows = list[float](), list[list[float]]()
        for first in range(at + 2, at + 2 + 3 * int(head[:2]), 3):
            low, high = float(lines[first][:11]), float(lines[first][11:22])
            text = (lines[first + 1][:80] + lines[first + 2][:32] + lines[first + 2][48:80]).replace("D", "E")
            if low < high:
                ranges += [high] if ranges else [low, high]
                rows.append([float(text[k : k + 16]) for k in range(0, 144, 16)])
        if rows:
            composition = {element: count for element, count in atoms.items() if count}
            yield Record(name, " ".join(remark.split()), composition, int(head[50:52]) == 0, ranges, rows)
        at += 2 + 3 * int(head[:2])
