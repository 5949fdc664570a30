"""`bfsim replay` and `bfsim calibrate`."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from bfsim.cli import options as opt
from bfsim.errors import InputError, warn

if TYPE_CHECKING:
    from bfsim import Case, LogFormat

_TRACKING_SHOWN = (
    *("time", "status", "shaft_efficiency", "heat_loss_mj_t", "eta_co", "coke_kg_t", "hot_metal_t"),
    *("direct_reduction_pct", "co2_t"),
)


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
        from bfsim.logs.reading.log_format import LogFormat, with_options

        return with_options(LogFormat.load(self.tags) if self.tags else LogFormat(), reading.options, self.dates)

    def furnace(self, form: "LogFormat") -> "Case":
        from bfsim.logs.reading.log import logged_keys

        case = opt.case_from(self.case, self.set)
        for key in sorted(opt.overrides(self.set).keys() & logged_keys(self.log, form)) if self.set else ():
            warn(f"--set {key} has no effect, as the log gives it. To overrule the log, map its tag to ignore.")
        return case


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
    track: Annotated[
        bool, Option("--track", help="Follow shaft efficiency and heat loss, from the measured CO and CO2.")
    ] = False,
    period: Annotated[
        str | None, Option(metavar="LENGTH", help="Of --track, such as 8h or 1w; a day by default.")
    ] = None,
    periods: Annotated[Path | None, Option(metavar="FILE", help="Write the tracked periods.")] = None,
    reading: opt.TableFlags,
    results: opt.OutputFlags,
) -> None:
    """The balance for every row of a plant log, and its totals."""
    import bfsim
    from bfsim.base.text import number_text, table_text
    from bfsim.cli.output import Output, protect

    log, save_tags = plant.log, plant.save_tags
    output, summary = results.open(log), Output(results.format, totals, inputs=(log,))
    tracked = Output(results.format, periods, inputs=(log,))
    protect([log], save_tags)
    if periods and not track:
        raise InputError("--periods has no effect without --track. Add that, or leave it out.")
    form = plant.log_format(reading)
    result = bfsim.replay(log, plant.furnace(form), log_format=form, track=track, period=period)
    if save_tags:
        form.save(save_tags)
    summary.write(result.totals)
    numbers = result.series.select_dtypes(float).drop(columns="hours")
    spread = numbers.loc[:, (numbers.abs() > 0).any()].agg(["mean", "min", "max"]).T
    shown = spread.reset_index(names="quantity")
    if result.tracking is not None:
        tracked.write(result.tracking)
        shown = result.tracking[list(_TRACKING_SHOWN)]
    years = result.totals.set_index("year").rename(index=str).map(number_text).T
    footer = [
        table_text(years.reset_index(names="total")) if len(result.totals) else "",
        "",
        result.series.attrs["basis"],
        "--out or --format csv gives the time series" + ", and --periods the periods" * track + ".",
    ]
    plot = "plot_tracking" if track else "plot_replay"
    output.emit(result.series, shown=shown, footer=footer, draw=lambda plots: getattr(plots, plot)(result))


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
    result = bfsim.calibrate(log, plant.furnace(form), log_format=form)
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
        "",
        "The same stretch, beside a flat line at the earlier mean:",
        "",
        table_text(result.skill),
    ]
    output.emit(
        result.parameters,
        footer=footer,
        draw=lambda plots: plots.plot_replay(bfsim.replay(log, result.case, log_format=form)),
    )
