"""`bfsim sweep`."""

import contextlib
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from bfsim.cli import options as opt
from bfsim.errors import InputError


def sweep(
    case: opt.CaseName,
    vary: Annotated[
        list[str] | None, Option(metavar="KEY=VALUES", help="0,50,100 or start:stop:step; may be repeated.")
    ] = None,
    settings: opt.Set = None,
    peak: Annotated[bool, Option("--peak", help="One row for each curve: its CH4 maximum over temperature.")] = False,
    model: Annotated[
        str,
        Option(metavar="equilibrium|balance", help="The equilibrium bound, or the heat and mass balance."),
    ] = "equilibrium",
    scenarios: Annotated[Path | None, Option(metavar="FILE", help="A table whose columns are case keys.")] = None,
    sample: Annotated[
        list[str] | None, Option(metavar="KEY=LOW:HIGH", help="Sample this key; may be repeated.")
    ] = None,
    samples: Annotated[int, Option(help="How many points to sample.")] = 1024,
    method: Annotated[str, Option(metavar="sobol|lhs", help="How to sample.")] = "sobol",
    seed: opt.Seed = 0,
    indices: Annotated[str | None, Option(metavar="COLUMN", help="Give this output's Sobol indices instead.")] = None,
    columns: Annotated[str | None, Option(metavar="NAMES", help="Keep only these outputs.")] = None,
    engine: opt.Engine = "auto",
    threads: Annotated[int | None, Option(help="Cores to use; all by default.")] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler.")] = None,
    sheet: opt.Sheet = None,
    mapping: opt.Map = None,
    unit: opt.Unit = None,
    decimal: opt.Decimal = None,
    encoding: opt.Encoding = None,
    where: opt.Where = None,
    format_: opt.FormatAs = opt.Format.table,
    out: Annotated[
        Path | None,
        Option(metavar="FILE|FOLDER", help=".csv, .xlsx, .json; .parquet streams; a folder can be resumed."),
    ] = None,
    plot: opt.Plot = None,
    plot_column: Annotated[str | None, Option(metavar="COLUMN", help="What to plot; methane by default.")] = None,
    contour: Annotated[bool, Option("--contour", help="Plot a map over the two varied keys.")] = False,
) -> None:
    """Equilibrium CH4, or the balance, over any keys of a case."""
    import bfsim
    from bfsim.cli.output import Output, main_results, protect, say
    from bfsim.sweeps.cluster import connect
    from bfsim.sweeps.design import make_design
    from bfsim.sweeps.scenarios import read_scenarios
    from bfsim.tables.writer import check_output

    streams = (
        out is not None
        and not indices
        and (out.is_dir() or out.suffix.lower() == ".parquet" or not out.suffix[1:2].isalpha())
    )
    protect([scenarios], out)
    output = Output(format_, None if streams else out, plot)
    furnace = opt.case_from(case, settings)
    grid: dict[str, Any] = opt.pairs("--vary", vary)
    ranges: dict[str, Any] = opt.ranges("--sample", sample)
    if peak and "temperature_c" in opt.pairs("--set", settings):
        raise InputError("--peak finds temperature_c itself. Drop it from --set, or give a range with --vary.")
    if both := [key for key in opt.pairs("--set", settings) if key in grid | ranges]:
        raise InputError(f"{both[0]} is both set and varied. Keep one.")
    if (scenarios and ranges) or (indices and (grid or scenarios)):
        raise InputError("--sample does not go with --scenarios, and --indices goes with --sample alone. Drop one.")
    table = (
        read_scenarios(scenarios, opt.read_options(sheet, mapping, unit, decimal, encoding, where))
        if scenarios
        else bfsim.sample(samples, method=method, seed=seed, **ranges)
        if ranges and not indices
        else None
    )
    design = make_design(furnace, table, grid)
    if output.out and not peak:
        check_output(output.out, design.size)
    drawn = plot_column or (columns.split(",")[0] if columns else "top_CH4_pct" if model == "balance" else "CH4_pct")

    def draw(plots: Any, frame: Any) -> Any:
        return (plots.plot_map if contour else plots.plot_sweep)(frame, drawn)

    with connect(scheduler) if scheduler else contextlib.nullcontext() as client:
        how: dict[str, Any] = {
            "peak": peak,
            "model": model,
            "engine": engine,
            "client": client,
            "progress": True,
        }
        if indices:
            result = bfsim.sobol_indices(furnace, indices, n=samples, seed=seed, **how, **ranges)
            output.emit(result, draw=lambda plots: plots.plot_sobol(result))
            return
        how |= {"scenarios": table, "columns": columns, "threads": threads}
        if out and streams:
            say(f"Wrote {bfsim.write_sweep(furnace, out, **how, **grid):,} rows to {out}")
            output.draw(lambda plots: draw(plots, bfsim.read_sweep(out, list(dict.fromkeys([*design.keys, drawn])))))
            if format_ != opt.Format.table:
                Output(format_).emit(bfsim.read_sweep(out))
            return
        frame = bfsim.sweep(furnace, **how, **grid)
    inputs = [
        *design.keys,
        *["oxygen_m3_t"] * (frame.get("oxygen_m3_t") is not None and frame["oxygen_m3_t"].nunique() > 1),
        "temperature_c",
    ]
    if columns:
        shown = frame
    elif peak:
        shown = frame[list(dict.fromkeys([*inputs, "CH4_pct", "CH4_dry_pct", "peak_at_edge", "status"]))]
    elif model == "balance":
        shown = frame[list(dict.fromkeys([*design.keys, *_BALANCE_COLUMNS]))]
    else:
        shown = main_results(frame, inputs)
    output.emit(
        frame,
        shown=shown,
        footer=[frame.attrs["basis"], frame.attrs["volume_basis"]],
        draw=lambda plots: draw(plots, frame),
    )


_BALANCE_COLUMNS = (
    "coke_kg_t",
    "blast_m3_t",
    "raft_c",
    "top_temperature_c",
    "eta_co",
    "top_CH4_pct",
    "co2_kg_t",
    "status",
    "flags",
)
