"""A progress bar on stderr, for work that reports how far it is."""

import contextlib
from collections.abc import Callable, Iterator

# Called with the rows done so far, and the total.
Progress = Callable[[int, int], None]


@contextlib.contextmanager
def reporter(progress: Progress | bool) -> Iterator[Progress | None]:
    if not isinstance(progress, bool):
        yield progress
        return
    if not progress:
        yield None
        return
    import rich.console
    import rich.progress

    console = rich.console.Console(stderr=True)
    columns = (*rich.progress.Progress.get_default_columns(), rich.progress.MofNCompleteColumn())
    watched = console.is_terminal or console.is_jupyter
    with rich.progress.Progress(
        *columns, console=console, transient=True, redirect_stdout=False, disable=not watched
    ) as bar:
        task = bar.add_task("Solving", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
