"""`bfsim equilibrium` and `bfsim reaction`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from bfsim.cli import options as opt
from bfsim.errors import InputError

Temperatures = Annotated[str | None, Option(metavar="VALUES", help="One value, a list 300,400 or a range 0:1000:200.")]


def equilibrium(
    *,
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
    reading: opt.TableFlags,
    results: opt.OutputFlags,
) -> None:
    """Certified equilibrium of any feed, or of a table of feeds."""
    import bfsim
    from bfsim.base.ranges import parse_numbers
    from bfsim.equilibrium.api import require_certified
    from bfsim.equilibrium.feed_table import feed_grid
    from bfsim.units import ATMOSPHERE_BAR

    output = results.open(table)
    if table and not (feed or temperature_c or pressure_bar):
        rows = bfsim.read_feeds(table, mechanism, reading.options)
    elif feed and temperature_c and not table:
        pressures = parse_numbers("pressure_bar", pressure_bar or str(ATMOSPHERE_BAR))
        rows = feed_grid(opt.amounts("--feed", feed), parse_numbers("temperature_c", temperature_c), pressures)
    else:
        raise InputError("Give either --feed with --temperature-c, or --table alone.")
    choices: dict[str, Any] = {"species": species, "include": include, "exclude": exclude, "mixture": mixture}
    frame = bfsim.equilibrate_table(rows, solids=solids, mechanism=mechanism, engine=engine, **choices)
    if feed and len(rows) == 1:
        # One point that has no answer is an error, not a row of blanks.
        require_certified(frame.iloc[0])
    shown = bfsim.main_columns(frame)
    frame.attrs["varied"] = "temperature_c,pressure_bar"
    output.emit(frame, shown=shown, footer=[frame.attrs["basis"]], draw=lambda plots: plots.plot_sweep(frame))


def reaction(
    *,
    equation: Annotated[str, Argument(help='Such as "CO + 3 H2 = CH4 + H2O"; (g), (l) and (s) choose a state.')],
    temperature_c: Temperatures = "25",
    mechanism: opt.Mechanism = None,
    results: opt.OutputFlags,
) -> None:
    """log K, ΔH, ΔS and ΔG of a reaction."""
    import bfsim
    from bfsim.base.ranges import parse_numbers

    output = results.open()
    frame = bfsim.reaction(equation, parse_numbers("temperature_c", temperature_c or ""), mechanism=mechanism)
    frame.attrs["kind"] = equation
    footer = ["For the reaction as written, with standard states at 1 bar."]
    output.emit(frame, footer=footer, draw=lambda plots: plots.plot_sweep(frame, "log10_k", "temperature_c"))
