"""A case at many operating points: some of its numbers replaced by arrays."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from bfsim.base.forking import cached_property
from bfsim.furnace.case import Case
from bfsim.units import Array, Indices, Value, molar_volume_m3_kmol


@dataclass(frozen=True, eq=False)
class Points:
    case: Case
    arrays: Mapping[str, Array] = field(default_factory=dict)

    def __len__(self) -> int:
        return max((len(array) for array in self.arrays.values()), default=1)

    @cached_property
    def values(self) -> Case:
        """The case with the arrays in place of their numbers, so that each key is checked by its name and type."""
        case = self.case
        for key, array in self.arrays.items():
            case = _with_value(case, key, array)
        return case

    def number(self, key: str) -> Value:
        """For a key that is chosen at run time. It must have a value."""
        if (value := getattr(self.values, key)) is None:
            raise KeyError(f"{key} is not set")
        return value

    @property
    def m3_kmol(self) -> Value:
        return molar_volume_m3_kmol(self.values.volume_reference_c)

    def with_values(self, **values: Value) -> "Points":
        """Unchecked: for the solvers' own trial values."""
        size = max([len(self), *map(np.size, values.values())])
        return Points(
            self.case, {key: np.broadcast_to(value, size) for key, value in {**self.arrays, **values}.items()}
        )

    def with_more(self, key: str, amount: float) -> "Points":
        """Unchecked. A single number stays one, which is much quicker to work with than an array."""
        if key in self.arrays:
            return Points(self.case, {**self.arrays, key: self.arrays[key] + amount})
        return Points(_with_value(self.case, key, self.number(key) + amount), self.arrays)

    def describe(self, index: int) -> str:
        varied = ", ".join(f"{key} = {array[index]:g}" for key, array in self.arrays.items())
        return self.case.name + (f" at {varied}" if varied else "")


def _with_value(owner: Any, key: str, value: Value) -> Any:
    """An unchecked copy. The key may be dotted."""
    name, _, rest = key.partition(".")
    if isinstance(owner, dict):
        return owner | {name: _with_value(owner[name], rest, value)}
    return owner.model_copy(update={name: _with_value(getattr(owner, name), rest, value) if rest else value})


def or_zero(value: float | None) -> float:
    return 0.0 if value is None else value


def is_plain_number(key: str) -> bool:
    """Whether a key can be an array. The others need a validated case for each value."""
    info = Case.model_fields.get(key)
    return info is not None and key != "format_version" and any(hasattr(limit, "ge") for limit in info.metadata)


def group_points(case: Case, values: Mapping[str, Any]) -> Iterator[tuple[Indices | slice, Points]]:
    """Split rows of case keys into groups that differ only in plain numbers. The caller has checked their ranges."""
    numbers = {key: array for key, array in values.items() if is_plain_number(key)}
    others = {key: array for key, array in values.items() if key not in numbers}
    # The first values displace the case's other ways to state the same things.
    first = {key: array[0] for key, array in numbers.items()}
    if not others:
        is_stated = all(getattr(case, key) is not None and key not in case.calibrated for key in first)
        yield slice(None), Points(case if is_stated else case.replace(**first), numbers)
        return
    for rows in pd.DataFrame(others).groupby(list(others), observed=True, sort=False).indices.values():
        variant = case.replace(**first, **{key: array[rows[0]] for key, array in others.items()})
        arrays = {key: array[rows] for key, array in numbers.items()}
        yield rows, Points(variant, arrays or {"pressure_bar": np.full(len(rows), variant.pressure_bar)})
