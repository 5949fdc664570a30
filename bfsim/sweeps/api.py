"""Sweep a case in memory, or stream it to disk."""

from pathlib import Path
from typing import Any

import pandas as pd

from bfsim.base.frames import FrameBuilder
from bfsim.base.progress import Progress, reporter
from bfsim.equilibrium.system import Names
from bfsim.furnace.case_file import CaseLike, load_case
from bfsim.sweeps.plan import make_plan
from bfsim.tables.table import TableLike


def sweep(
    case: CaseLike,
    /,
    *,
    scenarios: TableLike | None = None,
    peak: bool = False,
    model: str = "equilibrium",
    columns: Names | None = None,
    engine: str = "auto",
    threads: int | None = None,
    client: Any = None,
    progress: Progress | bool = False,
    **vary: Any,
) -> pd.DataFrame:
    """A row for every combination of the varied case keys, the last key changing fastest.

    A key takes a list, an array, or text such as "100:1500:10". `scenarios` is a table or file whose columns are case
    keys; each of its rows is crossed with the grid. With `peak`, each curve along temperature_c gives one
    row: the state at its CH₄ maximum. `model="balance"` gives the heat and mass balance instead.
    `columns` keeps only some outputs. `client` is a Dask client.
    `progress` is True for a bar, or a function of (rows done, rows in all).

    A row that cannot be certified says so in `status`, and holds NaN. `frame.attrs` records the case, the
    version and the mechanism's hash.

    >>> sweep("kazakov-2012", natural_gas_m3_t=[150], peak=True).CH4_pct.round(1).tolist()
    [1.6]
    """
    plan = make_plan(load_case(case), vary, scenarios=scenarios, peak=peak, model=model, columns=columns, engine=engine)
    builder = FrameBuilder(plan.design.size, plan.n_columns)
    with reporter(progress) as report:
        for outcome in plan.run(threads=threads, client=client, progress=report):
            builder.append(outcome.columns)
    frame = builder.frame()
    frame.attrs = plan.provenance()
    return frame


def write_sweep(
    case: CaseLike,
    out: str | Path,
    /,
    *,
    scenarios: TableLike | None = None,
    peak: bool = False,
    model: str = "equilibrium",
    columns: Names | None = None,
    engine: str = "auto",
    threads: int | None = None,
    client: Any = None,
    progress: Progress | bool = False,
    **vary: Any,
) -> int:
    """Run `sweep` in constant memory, and return the number of rows. `read_sweep` reads them back.

    `out` is a .parquet file, or a folder. A folder survives a kill: the same call resumes it, and any other
    sweep is refused.
    """
    from bfsim.sweeps import store

    plan = make_plan(load_case(case), vary, scenarios=scenarios, peak=peak, model=model, columns=columns, engine=engine)
    write = store.write_file if Path(out).suffix.lower() == ".parquet" else store.write_folder
    with reporter(progress) as report:
        write(plan, Path(out), threads=threads, client=client, progress=report)
    return plan.design.size
