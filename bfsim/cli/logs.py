"""`bfsim replay` and `bfsim calibrate`."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from bfsim.cli import options as opt

if TYPE_CHECKING:
    from bfsim import LogFormat


@dataclass(frozen=True)
class LogFlags:
    log: Annotated[Path, Argument(help="A historian's export: CSV, TSV, xlsx, xls, ods or Parquet.")]
    case: Annotated[str, Option("--case", metavar="CASE", help="Gives what the log lacks.")] = "typical-pci"
    set: opt.Set = None
    tags: Annotated[Path | None, Option(metavar="FILE", help="A saved mapping of tags to quantities.")] = None
    save_tags: Annotated[Path | None, Option(metavar="FILE", help="Save this run's mapping, units and date order.")] = (
        None
    )
    dates: Annotated[str | None, Option(metavar="ORDER", help="day-first, month-first or year-first.")] = None

    def log_format(self, reading: opt.TableFlags) -> "LogFormat":
        from bfsim.operations.log_table import LogFormat, with_options

        return with_options(LogFormat.load(self.tags) if self.tags else LogFormat(), reading.options, self.dates)


@dataclass(frozen=True)
class CalibrationOutputFlags(opt.OutputFlags):
    out: Annotated[
        Path | None, Option(metavar="FILE", help="The table of parameters; or, as .toml, the fitted case.")
    ] = None


def replay(
    *,
    plant: LogFlags,
    totals: Annotated[
        Path | None, Option(metavar="FILE", help="Write each year's totals, for 'bfsim inventory'.")
    ] = None,
    reading: opt.TableFlags,
    results: opt.OutputFlags,
) -> None:
    """The balance for every row of a plant log, and its totals."""
    import bfsim
    from bfsim.base.text import table_text
    from bfsim.cli.output import Output, protect

    log, save_tags = plant.log, plant.save_tags
    output, summary = results.open(log), Output(results.format, totals, inputs=(log,))
    protect([log], save_tags)
    form = plant.log_format(reading)
    result = bfsim.replay(log, opt.case_from(plant.case, plant.set), log_format=form)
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
    *,
    plant: LogFlags,
    save_case: Annotated[
        Path | None, Option(metavar="FILE", help="Write the fitted case; calibrated.toml if that is free.")
    ] = None,
    reading: opt.TableFlags,
    results: CalibrationOutputFlags,
) -> None:
    """Fit the balance to a plant log, and write the case."""
    import bfsim
    from bfsim.base.text import table_text
    from bfsim.cli.output import keep_case, protect, say

    log, save_tags = plant.log, plant.save_tags
    if results.out and results.out.suffix.lower() == ".toml":
        save_case, results = results.out, replace(results, out=None)
    output = results.open(log)
    protect([log], save_tags, save_case)
    form = plant.log_format(reading)
    result = bfsim.calibrate(log, opt.case_from(plant.case, plant.set), log_format=form)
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
