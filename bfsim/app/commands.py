"""The command line that gives what a page shows."""

import re
import shlex
from collections.abc import Mapping
from typing import Any

import streamlit as st

from bfsim.base.toml_writer import toml_value

EXAMPLES = "examples/"


def command(*words: str, **flags: Any) -> str:
    """A list repeats its flag, a mapping gives KEY=VALUE for each item, and a flag with no value is left out."""
    line = ["bfsim", *(f"./{word}" if word.startswith("-") else word for word in words)]
    for name, value in flags.items():
        flag = f"--{name.replace('_', '-')}"
        if isinstance(value, Mapping):
            value = [f"{key}={_text(item)}" for key, item in value.items()]
        for item in value if isinstance(value, list) else [value]:
            if item is True:
                line.append(flag)
            elif item is not None and item is not False and item != "":
                line += [flag, _text(item)]
    return " ".join(map(_quoted, line))


def _text(value: Any) -> str:
    return "none" if value is None else value if isinstance(value, str) else toml_value(value)


def _quoted(word: str) -> str:
    """In double quotes where they are safe, since Windows knows no others."""
    if re.fullmatch(r"[\w./=:+-]+", word):
        return word
    return shlex.quote(word) if re.search(r"[\"$`\\!]", word) else f'"{word}"'


def show_commands(*lines: str) -> None:
    copying = ["bfsim examples"] * any(f" {EXAMPLES}" in line for line in lines)
    st.caption("The same on the command line:")
    st.code("\n".join([*copying, *lines]), language=None, wrap_lines=True)
