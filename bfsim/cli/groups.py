"""Let a command take a group of options as one argument, so that the group is declared once."""

import dataclasses
import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any, get_args, get_origin


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Give Typer the fields of each dataclass argument. `Annotated[Group, "prefix_"]` gives them under a prefix."""
    flat: list[inspect.Parameter] = []
    groups: dict[str, tuple[Any, str]] = {}
    for parameter in inspect.signature(command).parameters.values():
        is_annotated = get_origin(parameter.annotation) is Annotated
        group, prefix = get_args(parameter.annotation)[:2] if is_annotated else (parameter.annotation, "")
        if not dataclasses.is_dataclass(group):
            flat.append(parameter.replace(kind=parameter.KEYWORD_ONLY))
            continue
        groups[parameter.name] = group, prefix
        for field in dataclasses.fields(group):
            default = parameter.empty if field.default is dataclasses.MISSING else field.default
            flat.append(
                inspect.Parameter(prefix + field.name, parameter.KEYWORD_ONLY, default=default, annotation=field.type)
            )

    @functools.wraps(command)
    def run(**values: Any) -> None:
        for name, (group, prefix) in groups.items():
            values[name] = group(**{field.name: values.pop(prefix + field.name) for field in dataclasses.fields(group)})
        command(**values)

    run.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
    return run
