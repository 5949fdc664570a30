"""`bfsim equilibrium` and `bfsim reaction`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from bfsim.cli import options as opt
from bfsim.errors import InputError

Temperatures = Annotated[str | None, Option(metavar="VALUES", help="One value, a list 300,400 or a range 0:1000:200.")]


def equilibrium(
    feed: Annotated[str | None, Option(metavar="AMOUNTS", help='Formulas in kmol: "CO=30,H2=5,N2=41".')] = None,
    table: Annotated[
        Path | None, Option(metavar="FILE", help="Rows of temperature_c, pressure_bar and formulas.")
    ] = None,
    temperature_c: Temperatures = None,
    pressure_bar: Annotated[str | None, Option(metavar="VALUES", help="Absolute; 1.01325 if not given.")] = None,
    species: Annotated[str, Option(metavar="NAMES", help="Use only these species.")] = "",
    include: Annotated[str, Option(metavar="NAMES", help="Species to add, such as cementite.")] = "",
    exclude: Annotated[str, Option(metavar="NAMES", help="Species to drop, such as graphite.")] = "",
    mixture: Annotated[str, Option(metavar="NAMES", help="Solids that form one ideal mixture.")] = "",
    solids: Annotated[str, Option(metavar="pure|mixed", help="mixed: graphite, iron and its oxides as one.")] = "pure",
    mechanism: opt.Mechanism = None,
    engine: opt.Engine = "auto",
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
    """Certified equilibrium of any feed, or of a table of feeds."""
    import pandas as pd

    import bfsim
    from bfsim.base.ranges import MAX_AXIS_VALUES, parse_numbers
    from bfsim.cli.output import Output, main_results
    from bfsim.equilibrium.api import require_certified
    from bfsim.equilibrium.feed_table import read_feeds
    from bfsim.units import ATMOSPHERE_BAR

    output = Output(format_, out, plot, (table,))
    if table and not (feed or temperature_c or pressure_bar):
        rows = read_feeds(table, mechanism, opt.read_options(sheet, mapping, unit, decimal, encoding, where))
    elif feed and temperature_c and not table:
        state = {"pressure_bar": pressure_bar or str(ATMOSPHERE_BAR), "temperature_c": temperature_c}
        axes = [parse_numbers(name, text) for name, text in state.items()]
        if len(axes[0]) * len(axes[1]) > MAX_AXIS_VALUES:
            raise InputError(f"That is {len(axes[0]) * len(axes[1]):,} points. Give at most {MAX_AXIS_VALUES:,}.")
        rows = (
            pd.MultiIndex.from_product(axes, names=list(state))
            .to_frame(index=False)
            .assign(**opt.amounts("--feed", feed))
        )
    else:
        raise InputError("Give either --feed with --temperature-c, or --table alone.")
    choices: dict[str, Any] = {"species": species, "include": include, "exclude": exclude, "mixture": mixture}
    choices |= {"solids": solids, "mechanism": mechanism, "engine": engine}
    names = rows.pop("name") if "name" in rows else None
    frame = bfsim.equilibrate_table(rows, **choices)
    if feed and len(rows) == 1:
        # One point that has no answer is an error, not a row of blanks.
        require_certified(frame.iloc[0])
    if names is not None:
        frame.insert(0, "name", names)
    frame.attrs["varied"] = "temperature_c,pressure_bar"
    shown = main_results(frame, ["name", "temperature_c", "pressure_bar"])
    output.emit(frame, shown=shown, footer=[frame.attrs["basis"]], draw=lambda plots: plots.plot_sweep(frame))


def reaction(
    equation: Annotated[str, Argument(help='Such as "CO + 3 H2 = CH4 + H2O"; (g), (l) and (s) choose a state.')],
    temperature_c: Temperatures = "25",
    mechanism: opt.Mechanism = None,
    format_: opt.FormatAs = opt.Format.table,
    out: opt.Out = None,
    plot: opt.Plot = None,
) -> None:
    """log K, ΔH, ΔS and ΔG of a reaction."""
    import bfsim
    from bfsim.base.ranges import parse_numbers
    from bfsim.cli.output import Output

    output = Output(format_, out, plot)
    frame = bfsim.reaction(equation, parse_numbers("temperature_c", temperature_c or ""), mechanism=mechanism)
    frame.attrs["kind"] = equation
    footer = ["For the reaction as written, with standard states at 1 bar."]
    output.emit(frame, footer=footer, draw=lambda plots: plots.plot_sweep(frame, "log10_k", "temperature_c"))
