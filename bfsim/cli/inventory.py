"""`bfsim inventory`."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from bfsim.cli import options as opt
from bfsim.errors import InputError, choose

_SHOWN = (
    *("country", "plant", "year", "hot_metal_kt", "ch4_loss_t", "ch4_underburn_t", "ch4_t", "ch4_low_t"),
    *("ch4_high_t", "co2e_t", "method", "notation_key", "reported_ch4_t", "reported_key", "reported_category"),
)


@dataclass(frozen=True)
class InventoryOutputFlags(opt.OutputFlags):
    out: Annotated[
        Path | None,
        Option(metavar="FILE", help=".xlsx is the reporting workbook; .csv, .parquet and .json hold one table."),
    ] = None


def inventory(
    *,
    table: Annotated[
        Path, Argument(help="Production by plant or country and year: CSV, TSV, xlsx, xls, ods or Parquet.")
    ],
    gwp: opt.Gwp = "AR5",
    ipcc: Annotated[str, Option(metavar="2006|2019", help="Edition of the IPCC Tier 1 factors.")] = "2006",
    category: Annotated[str, Option(metavar="CODE", help="Where the top gas's CH4 and N2O are reported.")] = "2.C.1.b",
    draws: Annotated[int, Option(help="Monte Carlo draws; 0 skips them.")] = 10_000,
    seed: opt.Seed = 0,
    show: Annotated[
        str, Option(metavar="TABLE", help="rows, totals, emissions, variance, checks, factors or read_as.")
    ] = "rows",
    reported: Annotated[
        Path | None, Option(metavar="FILE", help="Officially reported CH4, to set beside the estimate.")
    ] = None,
    previous: Annotated[
        Path | None, Option(metavar="FILE", help="An earlier run's output: print the recalculation.")
    ] = None,
    primap2: Annotated[Path | None, Option(metavar="FILE.yaml", help="Also write PRIMAP2 interchange files.")] = None,
    reading: opt.TableFlags,
    reported_reading: Annotated[opt.TableFlags, "reported_"],
    results: InventoryOutputFlags,
) -> None:
    """Methane and other emissions from a production table, with uncertainty."""
    import bfsim
    from bfsim.cli.output import protect, say
    from bfsim.inventory.api import TABLES

    inputs, out, show = (table, reported, previous), results.out, choose("--show", show, TABLES)
    workbook = out if out and out.suffix.lower() == ".xlsx" and not previous else None
    if primap2 and primap2.suffix.lower() != ".yaml":
        raise InputError(f"--primap2 {primap2}: end the name in .yaml. The .csv is written beside it.")
    protect(inputs, out, primap2 and primap2.with_suffix(".csv"))
    output = replace(results, out=None if workbook else out).open()
    result = bfsim.compile_inventory(
        table,
        gwp=gwp,
        ipcc=ipcc,
        category=category,
        draws=draws,
        seed=seed,
        reported=reported,
        options=reading.options,
        reported_options=reported_reading.options,
    )
    frame = bfsim.compare_inventories(previous, result, table=show) if previous else getattr(result, show)
    for path in filter(None, (primap2, workbook)):
        bfsim.save_inventory(result, path)
        say(f"Wrote {path}")
    main = [name for name in _SHOWN if name in frame] if show in ("rows", "totals") and not previous else list(frame)
    filled = [name for name in main if frame.empty or (frame[name].notna() & (frame[name] != "")).any()]
    footer = [
        *["This compares the methane of top gas; --show emissions compares every gas."]
        * bool(previous and show == "rows"),
        f"GWP: {result.about['gwp']}. Basis: {result.about['volume_basis'] or 'no volumes'}.",
        *["_t is tonnes in the year. ch4_low_t to ch4_high_t is the Monte Carlo 95 % interval."]
        * ("ch4_low_t" in filled),
        *[f"Checks to review: {len(result.checks)} (--show checks)."] * (show != "checks" and not result.checks.empty),
    ]
    output.emit(frame, shown=frame[filled], footer=footer, draw=lambda plots: plots.plot_inventory(result))
