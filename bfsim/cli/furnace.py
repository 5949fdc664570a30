"""`bfsim furnace`, `bfsim window` and `bfsim optimise`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from bfsim.cli import options as opt
from bfsim.errors import InputError, choose, warn

SaveCase = Annotated[Path | None, Option(metavar="FILE", help="Write the resulting case.")]


def furnace(
    case: opt.CaseName,
    settings: opt.Set = None,
    change: Annotated[
        list[str] | None, Option(metavar="KEY=VALUE", help="Compare with the case so changed; may be repeated.")
    ] = None,
    versus: Annotated[str | None, Option(metavar="CASE", help="Compare with another case.")] = None,
    measured: Annotated[
        str | None,
        Option(metavar="VALUES", help='Work backwards from "coke_kg_t=420,top_CO_pct=24.1,top_CO2_pct=17.5".'),
    ] = None,
    save_case: SaveCase = None,
    format_: opt.FormatAs = opt.Format.table,
    out: opt.Out = None,
    plot: opt.Plot = None,
    diagram: Annotated[str, Option(metavar="rist|baur-glaessner", help="What --plot draws.")] = "rist",
) -> None:
    """Heat and mass balance: coke, blast, flame and top gas."""
    import bfsim
    from bfsim.cli.output import Output, keep_case
    from bfsim.furnace.results import BASIS, NOT_INPUTS

    output, diagram = Output(format_, out, plot), choose("--diagram", diagram, ("rist", "baur-glaessner"))
    base, changes = opt.case_from(case, settings), opt.overrides(change, "--change")
    if unused := [key for key in opt.overrides(settings) | changes if key in NOT_INPUTS]:
        warn(
            f"{unused[0]} is not an input of the balance, and has no effect here. See --measured for a known coke rate."
        )
    if measured:
        values = opt.amounts("--measured", measured)
        if set(values) != {"coke_kg_t", "top_CO_pct", "top_CO2_pct"}:
            raise InputError("--measured needs exactly coke_kg_t, top_CO_pct and top_CO2_pct.")
        base = bfsim.infer_case(base, **values)
    other = bfsim.load_case(versus or base, **changes)
    result = bfsim.balance(other)
    if versus or change:
        frame = bfsim.compare_cases(base, result)
    else:
        frame = result.to_frame().assign(shaft_efficiency=base.shaft_efficiency, heat_loss_mj_t=base.heat_loss_mj_t)
    frame.attrs = {"basis": BASIS, "bfsim_version": bfsim.__version__, "case": other.model_dump_json()}
    keep_case(other, save_case)
    approach = f"The approach to equilibrium, {other.methane_approach:g}, is {result.methane_approach_is}."
    footer = [BASIS, f"A m³ is at {other.volume_reference_c:g} °C and 1 atm. {approach}"]
    output.emit(frame, footer=footer, draw=lambda plots: getattr(plots, f"plot_{diagram.replace('-', '_')}")(result))


def window(
    case: opt.CaseName,
    settings: opt.Set = None,
    vary: Annotated[list[str] | None, Option(metavar="KEY=VALUES", help="One injectant, and blast_oxygen_pct.")] = None,
    format_: opt.FormatAs = opt.Format.table,
    out: opt.Out = None,
    plot: opt.Plot = None,
) -> None:
    """The operating window over an injectant and oxygen."""
    import bfsim
    from bfsim.base.ranges import parse_numbers
    from bfsim.cli.output import Output

    output = Output(format_, out, plot)
    axes = {key: parse_numbers(key, text) for key, text in opt.pairs("--vary", vary).items()}
    oxygen = axes.pop("blast_oxygen_pct", None)
    if len(axes) > 1:
        raise InputError(
            "--vary takes one injectant, and blast_oxygen_pct. For other keys use 'bfsim sweep --model balance'."
        )
    injectant = next(iter(axes), None)
    frame = bfsim.operating_window(opt.case_from(case, settings), injectant, axes.get(injectant or ""), oxygen)
    rates = frame[frame["within_limits"]].groupby("blast_oxygen_pct")[frame.attrs["varied"].split(",")[0]]
    shown = rates.agg(["min", "max"]).add_suffix(f"_{rates.obj.name}").reset_index()
    footer = [
        "The grid's rates that keep flame and top within the case's limits. Where they reach the end of the "
        "grid, that is no limit; unburnt char and permeability are not modelled."
        if len(shown)
        else "No point is within the limits."
    ]
    output.emit(frame, shown=shown, footer=footer, draw=lambda plots: plots.plot_window(frame))


def optimise(
    case: opt.CaseName,
    objective: Annotated[
        str, Option(metavar="co2e|coke|cost", help="What to make least; cost needs [prices].")
    ] = "co2e",
    free: Annotated[
        list[str] | None, Option(metavar="KEY=LOW:HIGH", help="A key to choose; by default injectant and oxygen.")
    ] = None,
    settings: opt.Set = None,
    save_case: SaveCase = None,
    format_: opt.FormatAs = opt.Format.table,
    out: opt.Out = None,
) -> None:
    """The least CO2e, coke or cost within temperature limits."""
    import pandas as pd

    import bfsim
    from bfsim.cli.output import Output, keep_case
    from bfsim.operations.whatif import cost_per_t

    output, base, ranges = Output(format_, out), opt.case_from(case, settings), opt.ranges("--free", free)
    best = bfsim.optimise(base, objective, **ranges)
    frame = bfsim.compare_cases(base, best)
    extra: dict[str, Any] = {key: (getattr(base, key), getattr(best.case, key)) for key in ranges if key not in best}
    if objective.lower() == "cost":
        extra["cost_per_t"] = tuple(cost_per_t(base, result) for result in (bfsim.balance(base), best))
    if extra:
        rows = pd.DataFrame([(key, *pair) for key, pair in extra.items()], columns=frame.columns[:3]).astype(
            {"base": float}
        )
        frame = pd.concat([rows.assign(difference=rows["other"] - rows["base"]), frame], ignore_index=True)
    keep_case(best.case, save_case)
    output.emit(
        frame.rename(columns={"other": "best"}),
        footer=["CO2e is the furnace's own (AR5); 'bfsim lca' adds what lies upstream."],
    )
