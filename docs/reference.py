"""The Python reference, from the public names' signatures and docstrings."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel

import bfsim
from bfsim import plots

# Each heading → the packages whose public names it has.
TOPICS = {
    "Equilibrium": ("equilibrium", "thermo"),
    "Sweeps": ("sweeps",),
    "The furnace": ("furnace", "report"),
    "What-if": ("operations",),
    "Plant logs": ("logs",),
    "Inventories": ("inventory", "emissions", "tables"),
    "Fuels and stacks": ("materials", "combustion"),
    "Dispersion": ("dispersion",),
    "Life cycles": ("lca",),
    "Plots": ("plots",),
    "Errors": ("errors",),
}
PUBLIC = {
    prefix + name: getattr(module, name)
    for prefix, module in (("", bfsim), ("plots.", plots))
    for name in module.__all__
    if name[0] != "_"
}
_LISTS = ("Parameters", "Attributes", "Returns", "Raises")


def methods_of(kind: Any) -> dict[str, Any]:
    members = inspect.getmembers(kind, inspect.isroutine) if inspect.isclass(kind) else []
    own = {name: method for name, method in members if str(getattr(method, "__module__", "")).startswith("bfsim")}
    return {name: method for name, method in own.items() if name[0] != "_" and not hasattr(BaseModel, name)}


def sections(item: Any) -> dict[str, str]:
    """Heading → text, with the opening under "". An inherited docstring does not count."""
    parts = ["", *re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.cleandoc(item.__doc__ or ""), flags=re.MULTILINE)]
    return {heading: text.strip("\n") for heading, text in zip(parts[::2], parts[1::2], strict=True)}


def _signature(name: str, item: Any) -> str:
    """Without annotations, as the text gives each one's meaning and unit."""
    given = inspect.signature(item).parameters.values()
    bare = [parameter.replace(annotation=inspect.Parameter.empty) for parameter in given if parameter.name != "self"]
    text = name + str(inspect.Signature(bare)).replace("<factory>", "…")
    return textwrap.fill(text, 110, subsequent_indent="    ", break_on_hyphens=False)


def _listed(text: str) -> Iterator[str]:
    """An entry is a line of names, with its description indented below."""
    for entry in re.split(r"\n(?=\S)", text):
        names, _, description = entry.partition("\n")
        lines = textwrap.dedent(description).replace("\n", "\n  ")
        yield re.sub(r" +$", "", f"- `{names}`: {lines}", flags=re.MULTILINE) if lines else f"- {names}"


def title_of(name: str) -> str:
    """`Balance` and `balance` need different anchors."""
    return f"class {name}" if inspect.isclass(PUBLIC.get(name)) else name


def _entry(name: str, item: Any, level: int) -> Iterator[str]:
    parts = sections(item)
    yield f"{'#' * level} {title_of(name)}"
    if inspect.isroutine(item) or ("Parameters" in parts and not issubclass(item, BaseModel)):
        yield f"```text\n{_signature(name, item)}\n```"
    for heading, text in parts.items():
        if heading == "Examples":
            yield f"```pycon\n{text}\n```"
        elif heading in _LISTS:
            yield f"**{heading}**\n\n" + "\n".join(_listed(text))
        else:
            yield f"**{heading}.** {text}" if heading else text
    for method, routine in methods_of(item).items():
        yield from _entry(f"{name}.{method}", routine, level + 1)


def python_reference() -> Iterator[str]:
    by_topic = {
        topic: [name for name in sorted(PUBLIC, key=str.lower) if PUBLIC[name].__module__.split(".")[1] in packages]
        for topic, packages in TOPICS.items()
    }
    yield "# Python reference"
    yield (
        "`make docs` writes this page from the docstrings, whose examples are run by the tests. Every name is in "
        "`bfsim`, and those of the plots come with `from bfsim import plots`. `pd` is pandas, and `np` NumPy."
    )
    links = {
        topic: ", ".join(f"[{name}](#{title_of(name).lower().replace('.', '').replace(' ', '-')})" for name in names)
        for topic, names in by_topic.items()
    }
    yield "\n".join(["| Topic | Names |", "| --- | --- |", *(f"| {topic} | {text} |" for topic, text in links.items())])
    for topic, names in by_topic.items():
        yield f"## {topic}"
        for name in names:
            yield from _entry(name, PUBLIC[name], 3)
