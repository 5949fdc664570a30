"""Lists and ranges of values, as they are typed."""

import math
from decimal import Decimal, InvalidOperation

import numpy as np

from bfsim.errors import InputError
from bfsim.units import Array

MAX_AXIS_VALUES = 20_000_000


def parse_values(name: str, text: str) -> list[str] | Array:
    """`1,2,5`, `AS,G` or `start:stop:step` with the stop included; ranges and numbers may be mixed."""
    parts = [part.strip() for part in text.split(",")]
    if not all(parts):
        raise InputError(f"{name} = '{text}' has an empty value. Write 1,2,5 or start:stop:step.")
    try:
        return np.concatenate([_parse_range(name, part) if ":" in part else [float(part)] for part in parts])
    except InputError:
        raise
    except ValueError:
        return parts


def parse_numbers(name: str, text: str) -> Array:
    values = parse_values(name, text)
    if isinstance(values, list):
        raise InputError(f"{name} = '{text}' is not a number. Write 350, 300,400 or start:stop:step.")
    return values


def _parse_range(name: str, text: str) -> Array:
    try:
        # Decimals, so that 0:0.3:0.1 reaches 0.3.
        start, stop, step = (Decimal(part) for part in text.split(":"))
        count = math.floor((stop - start) / step) + 1
    except (ValueError, InvalidOperation, ArithmeticError):
        raise InputError(
            f"{name} = '{text}' is not a range. Write start:stop:step, with a step that is not 0."
        ) from None
    if not 1 <= count <= MAX_AXIS_VALUES:
        raise InputError(
            f"{name} = '{text}' has {max(count, 0):,} values. Choose a step towards the stop that gives "
            f"from 1 to {MAX_AXIS_VALUES:,}."
        )
    return np.asarray(np.round(float(start) + float(step) * np.arange(count), 12), dtype=float)
