"""`bfsim diagram`."""

from typing import Annotated, Any

from typer import Argument, Option

from bfsim.cli import options as opt
from bfsim.errors import InputError, choose

# Each kind → its function, and the options that it takes beside the temperature.
_KINDS = {
    "ellingham": ("ellingham", ("oxides",)),
    "baur-glaessner": ("baur_glaessner", ("hydrogen_pct", "pressure_bar", "inert_pct")),
    "predominance": ("predominance", ("metal", "vary", "set", "exclude")),
    "triangle": ("deposition_triangle", ("pressure_bar", "gas")),
    "iron-carbon": ("iron_carbon", ()),
}


def diagram(
    *,
    kind: Annotated[str, Argument(help="ellingham, baur-glaessner, predominance, triangle (C–H–O) or iron-carbon.")],
    temperature_c: opt.Temperatures = None,
    pressure_bar: Annotated[
        float | None, Option(help="baur-glaessner, triangle: absolute; 1.01325 if not given.")
    ] = None,
    oxides: Annotated[str | None, Option(metavar="NAMES", help='ellingham: such as "FeO,SiO2,K2O".')] = None,
    hydrogen_pct: Annotated[
        float | None, Option(help="baur-glaessner: H2 + H2O in the active gas; 0 if not given.")
    ] = None,
    inert_pct: Annotated[float | None, Option(help="baur-glaessner: N2 and the like; 0 if not given.")] = None,
    metal: Annotated[str | None, Option(metavar="ELEMENT", help="predominance: Fe if not given.")] = None,
    vary: Annotated[
        list[str] | None,
        Option(
            metavar="KEY[=VALUES]",
            help="predominance: two of temperature_c, log10_po2_bar, log10_carbon_activity, log10_ps2_bar.",
        ),
    ] = None,
    set: Annotated[list[str] | None, Option(metavar="KEY=VALUE", help="predominance: hold another of these.")] = None,
    exclude: Annotated[str | None, Option(metavar="NAMES", help="predominance: phases to leave out.")] = None,
    gas: Annotated[
        str | None, Option(metavar="AMOUNTS", help='triangle: a gas to mark, as "CO=24,CO2=20,N2=56".')
    ] = None,
    results: opt.OutputFlags,
) -> None:
    """Ellingham, Baur–Glaessner, predominance, C–H–O and Fe–C diagrams."""
    import bfsim
    from bfsim.base.ranges import parse_numbers

    output = results.open()
    kind = choose(
        "diagram", {"c-h-o": "triangle", "cho": "triangle", "fe-c": "iron-carbon"}.get(kind.lower(), kind), _KINDS
    )
    function, taken = _KINDS[kind]
    options = {"pressure_bar": pressure_bar, "oxides": oxides, "hydrogen_pct": hydrogen_pct, "inert_pct": inert_pct}
    options |= {"metal": metal, "exclude": exclude}
    given: dict[str, Any] = {
        name: value for name, value in {**options, "vary": vary, "set": set, "gas": gas}.items() if value is not None
    }
    if stray := [name for name in given if name not in taken]:
        raise InputError(f"--{stray[0].replace('_', '-')} has no effect on the {kind} diagram. Leave it out.")
    if temperature_c:
        given["temperature_c"] = parse_numbers("temperature_c", temperature_c)
    if gas:
        given["gas"] = opt.amounts("--gas", gas)
    if kind == "predominance":
        given |= _conditions(given.pop("vary", []), given.pop("set", []), given.get("temperature_c"))
    frame = getattr(bfsim, function)(**given)
    shown = frame
    if kind == "predominance":
        shown = frame.drop(columns=["log10_gas_bar", "missing_data"]).groupby("phase", sort=False).agg(["min", "max"])
        shown = shown.set_axis([" ".join(pair) for pair in shown.columns], axis=1).reset_index()
    elif kind == "triangle" and gas:
        shown = frame[frame["kind"] == "gas"]
    footer = [frame.attrs["basis"], "--plot draws the diagram, and --out or --format csv gives all its points."]
    output.emit(frame, shown=shown, footer=footer, draw=lambda plots: plots.plot_diagram(frame))


def _conditions(vary: list[str], held: list[str], temperature_c: Any) -> dict[str, Any]:
    """Axes that are not given are the usual ones, in their order."""
    import numpy as np

    from bfsim.base.ranges import parse_numbers
    from bfsim.equilibrium.predominance import USUAL_AXES

    found = {} if temperature_c is None else {"temperature_c": temperature_c}
    for text in (*vary, *held):
        key, _, values = (part.strip() for part in text.partition("="))
        key = choose("--vary", key, USUAL_AXES)
        found[key] = parse_numbers(key, values) if values else USUAL_AXES[key]
    for key in ("temperature_c", "log10_po2_bar", "log10_ps2_bar"):
        if key not in found and sum(np.size(values) > 1 for values in found.values()) < 2:
            found[key] = USUAL_AXES[key]
    return found
