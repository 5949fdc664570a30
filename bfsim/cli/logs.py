"""`bfsim replay` and `bfsim calibrate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from bfsim.cli import options as opt

if TYPE_CHECKING:
    from bfsim import LogFormat

Log = Annotated[Path, Argument(help="A historian's export: CSV, TSV, xlsx, xls, ods or Parquet.")]
CaseOption = Annotated[str, Option("--case", metavar="CASE", help="Gives what the log lacks.")]
Tags = Annotated[Path | None, Option(metavar="FILE", help="A saved mapping of tags to quantities.")]
SaveTags = Annotated[Path | None, Option(metavar="FILE", help="Save this run's mapping, units and date order.")]
Dates = Annotated[str | None, Option(metavar="ORDER", help="day-first, month-first or year-first.")]


def _log_format(
    saved: Path | None, mapping: list[str] | None, units: list[str] | None, where: list[str] | None, **flags: str | None
) -> "LogFormat":
    """The saved mapping, with this run's flags on top."""
    from bfsim import LogFormat

    keys = (LogFormat.load(saved) if saved else LogFormat()).model_dump()
    keys["tags"] |= opt.pairs("--map", mapping, last=True)
    keys["units"] |= opt.pairs("--unit", units)
    keys["where"] |= opt.conditions(where)
    return LogFormat(**(keys | {name: value for name, value in flags.items() if value}))


def replay(
    log: Log,
    case: CaseOption = "typical-pci",
    settings: opt.Set = None,
    tags: Tags = None,
    save_tags: SaveTags = None,
    dates: Dates = None,
    totals: Annotated[
        Path | None, Option(metavar="FILE", help="Write each year's totals, for 'bfsim inventory'.")
    ] = None,
    sheet: opt.Sheet = None,
    mapping: opt.Map = None,
    unit: opt.Unit = None,
    decimal: opt.Decimal = None,
    encoding: opt.Encoding = None,
    where: opt.Where = None,
    format_: opt.FormatAs = opt.Format.table,
    out: opt.Out = None,
    plot: opt.Plot = None,
) -> None:
    """The balance for every row of a plant log, and its totals."""
    import bfsim
    from bfsim.base.text import table_text
    from bfsim.cli.output import Output, protect

    output, summary = Output(format_, out, plot, (log,)), Output(format_, totals, inputs=(log,))
    protect([log], save_tags)
    form = _log_format(tags, mapping, unit, where, dates=dates, sheet=sheet, decimal=decimal, encoding=encoding)
    result = bfsim.replay(log, opt.case_from(case, settings), log_format=form)
    if save_tags:
        form.save(save_tags)
    summary.write(result.totals)
    spread = result.series.select_dtypes(float).drop(columns="hours").agg(["mean", "min", "max"]).T
    footer = [
        table_text(result.totals),
        "",
        result.series.attrs["basis"],
        "--out or --format csv gives the time series.",
    ]
    output.emit(
        result.series,
        shown=spread.reset_index(names="quantity"),
        footer=footer,
        draw=lambda plots: plots.plot_replay(result),
    )


def calibrate(
    log: Log,
    case: CaseOption = "typical-pci",
    settings: opt.Set = None,
    tags: Tags = None,
    save_tags: SaveTags = None,
    dates: Dates = None,
    save_case: Annotated[
        Path | None, Option(metavar="FILE", help="Write the fitted case; calibrated.toml if that is free.")
    ] = None,
    sheet: opt.Sheet = None,
    mapping: opt.Map = None,
    unit: opt.Unit = None,
    decimal: opt.Decimal = None,
    encoding: opt.Encoding = None,
    where: opt.Where = None,
    format_: opt.FormatAs = opt.Format.table,
    out: Annotated[
        Path | None, Option(metavar="FILE", help="The table of parameters; or, as .toml, the fitted case.")
    ] = None,
    plot: opt.Plot = None,
) -> None:
    """Fit the balance to a plant log, and write the case."""
    import bfsim
    from bfsim.base.text import table_text
    from bfsim.cli.output import Output, keep_case, protect, say

    if out and out.suffix.lower() == ".toml":
        save_case, out = out, None
    output = Output(format_, out, plot, (log,))
    protect([log], save_tags, save_case)
    form = _log_format(tags, mapping, unit, where, dates=dates, sheet=sheet, decimal=decimal, encoding=encoding)
    result = bfsim.calibrate(log, opt.case_from(case, settings), log_format=form)
    if save_tags:
        form.save(save_tags)
    if save_case is None and Path("calibrated.toml").exists():
        say("calibrated.toml exists, so the case was not written. Name a file with --save-case.")
    else:
        keep_case(result.case, save_case or Path("calibrated.toml"))
    footer = [
        "low to high is the 95 % interval. Errors on the last quarter of the log, which the fit did not see:",
        "",
        table_text(result.errors),
    ]
    output.emit(
        result.parameters,
        footer=footer,
        draw=lambda plots: plots.plot_replay(bfsim.replay(log, result.case, log_format=form)),
    )
