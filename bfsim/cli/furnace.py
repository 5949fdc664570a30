"""`bfsim furnace`, `bfsim window` and `bfsim optimise`."""

from typing import Annotated

from typer import Option

from bfsim.cli import options as opt
from bfsim.errors import InputError, choose, warn


def furnace(
    *,
    chosen: opt.CaseFlags,
    change: Annotated[
        list[str] | None, Option(metavar="KEY=VALUE", help="Compare with the case so changed; may be repeated.")
    ] = None,
    versus: Annotated[str | None, Option(metavar="CASE", help="Compare with another case.")] = None,
    measured: Annotated[
        str | None,
        Option(metavar="VALUES", help='Work backwards from "coke_kg_t=420,top_CO_pct=24.1,top_CO2_pct=17.5".'),
    ] = None,
    save_case: opt.SaveCase = None,
    results: opt.OutputFlags,
    diagram: Annotated[str, Option(metavar="rist|baur-glaessner", help="What --plot draws.")] = "rist",
) -> None:
    """Heat and mass balance: coke, blast, flame and top gas."""
    import bfsim
    from bfsim.cli.output import keep_case
    from bfsim.furnace.results import BASIS, NOT_INPUTS

    output, diagram = results.open(), choose("--diagram", diagram, ("rist", "baur-glaessner"))
    base, changes = chosen.load(), opt.overrides(change, "--change")
    if unused := [key for key in chosen.overrides | changes if key in NOT_INPUTS]:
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
    *,
    chosen: opt.CaseFlags,
    vary: Annotated[list[str] | None, Option(metavar="KEY=VALUES", help="One injectant, and blast_oxygen_pct.")] = None,
    results: opt.OutputFlags,
) -> None:
    """The operating window over an injectant and oxygen."""
    import bfsim
    from bfsim.base.ranges import parse_numbers
    from bfsim.operations.whatif import window_limits

    output = results.open()
    axes = {key: parse_numbers(key, text) for key, text in opt.pairs("--vary", vary).items()}
    oxygen = axes.pop("blast_oxygen_pct", None)
    if len(axes) > 1:
        raise InputError(
            "--vary takes one injectant, and blast_oxygen_pct. For other keys use 'bfsim sweep --model balance'."
        )
    injectant = next(iter(axes), None)
    frame = bfsim.operating_window(chosen.load(), injectant, axes.get(injectant or ""), oxygen)
    shown = window_limits(frame)
    footer = [
        "The grid's rates that keep flame and top within the case's limits. Where they reach the end of the "
        "grid, that is no limit; unburnt char and permeability are not modelled."
        if len(shown)
        else "No point is within the limits."
    ]
    output.emit(frame, shown=shown, footer=footer, draw=lambda plots: plots.plot_window(frame))


def optimise(
    *,
    chosen: opt.CaseFlags,
    objective: Annotated[
        str, Option(metavar="co2e|coke|cost", help="What to make least; cost needs [prices].")
    ] = "co2e",
    free: Annotated[
        list[str] | None, Option(metavar="KEY=LOW:HIGH", help="A key to choose; by default injectant and oxygen.")
    ] = None,
    save_case: opt.SaveCase = None,
    results: opt.TableOutputFlags,
) -> None:
    """The least CO2e, coke or cost within temperature limits."""

    import bfsim
    from bfsim.cli.output import keep_case
    from bfsim.operations.optimum import compare_optimum

    output, base, ranges = results.open(), chosen.load(), opt.ranges("--free", free)
    best = bfsim.optimise(base, objective, **ranges)
    keep_case(best.case, save_case)
    footer = ["CO2e is the furnace's own (AR5); 'bfsim lca' adds what lies upstream."]
    output.emit(compare_optimum(base, best, ranges, objective), footer=footer)
