"""Every public name has a NumPy-style docstring that matches its signature."""

import inspect
import re

import pytest

from docs.reference import PUBLIC, methods_of, sections

METHODS = {f"{owner}.{name}": method for owner, kind in PUBLIC.items() for name, method in methods_of(kind).items()}
ROUTINES = {name: item for name, item in PUBLIC.items() if not inspect.isclass(item)} | METHODS


@pytest.mark.parametrize("name", ROUTINES)
def test_the_parameters_are_those_of_the_signature(name):
    stars = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    parameters = inspect.signature(ROUTINES[name]).parameters.values()
    wanted = [stars.get(item.kind, "") + item.name for item in parameters if item.name != "self"]
    # An entry is a line of names, with an indented description below it.
    entries = re.findall(r"^(\S.*)\n +\S", sections(ROUTINES[name]).get("Parameters", ""), flags=re.MULTILINE)
    assert sorted(listed for entry in entries for listed in entry.split(", ")) == sorted(wanted)


@pytest.mark.parametrize("name", ROUTINES)
def test_what_is_returned_is_described(name):
    if inspect.signature(ROUTINES[name]).return_annotation not in (None, "None"):
        assert sections(ROUTINES[name]).get("Returns", "").strip()


@pytest.mark.parametrize("name", PUBLIC)
def test_there_is_an_example(name):
    assert ">>>" in sections(PUBLIC[name]).get("Examples", "")
