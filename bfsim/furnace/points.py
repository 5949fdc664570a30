"""A case at many operating points: some of its numbers replaced by arrays."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from bfsim.base.forking import cached_property
from bfsim.furnace.case import Case
from bfsim.furnace.case.injections import Injection, injections_of
from bfsim.furnace.case.keys import is_plain_number
from bfsim.units import Array, Indices, Value, anywhere, molar_volume_m3_kmol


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
        """The value of a key that is chosen at run time, and may be dotted. The key must be set."""
        if (value := value_of(self.values, key)) is None:
            raise KeyError(f"{key} is not set")
        return value

    @cached_property
    def injections(self) -> list[Injection]:
        """What is injected at any of the points."""
        return [row for row in injections_of(self.values) if anywhere(row.rate > 0)]

    @cached_property
    def recycles(self) -> bool:
        """Whether any of the points sends top gas back."""
        return anywhere(self.values.recycle.tuyere_m3_t + self.values.recycle.shaft_m3_t > 0)

    @cached_property
    def has_gas_plant(self) -> bool:
        """Whether any of the points recycles gas or captures CO₂."""
        return self.recycles or anywhere(self.values.capture.removed_pct > 0)

    @cached_property
    def m3_kmol(self) -> Value:
        return molar_volume_m3_kmol(self.values.volume_reference_c)

    def with_values(self, **values: Value) -> "Points":
        """These points with further arrays, which are not checked: for the solvers' own trial values."""
        size = max([len(self), *map(np.size, values.values())])
        return Points(
            self.case, {key: np.broadcast_to(value, size) for key, value in {**self.arrays, **values}.items()}
        )

    def with_more(self, key: str, amount: float) -> "Points":
        """These points with one key raised, unchecked. A single number stays one, as that is quicker than an array."""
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


def value_of(case: Case, key: str) -> Any:
    """The value of a key, which may be dotted."""
    value: Any = case
    for name in key.split("."):
        value = value[name] if isinstance(value, dict) else getattr(value, name)
    return value


def group_points(case: Case, values: Mapping[str, Any]) -> Iterator[tuple[Indices | slice, Points]]:
    """Split rows of case keys into groups that differ only in plain numbers. The caller has checked their ranges."""
    numbers = {key: array for key, array in values.items() if is_plain_number(key)}
    others = {key: array for key, array in values.items() if key not in numbers}
    # The first values displace the case's other ways to state the same things.
    first = {key: array[0] for key, array in numbers.items()}
    if not others:
        is_stated = all(
            "." not in key and getattr(case, key) is not None and key not in case.calibrated for key in first
        )
        yield slice(None), Points(case if is_stated else case.replace(**first), numbers)
        return
    for rows in pd.DataFrame(others).groupby(list(others), observed=True, sort=False).indices.values():
        variant = case.replace(**first, **{key: array[rows[0]] for key, array in others.items()})
        arrays = {key: array[rows] for key, array in numbers.items()}
        yield rows, Points(variant, arrays or {"pressure_bar": np.full(len(rows), variant.pressure_bar)})
