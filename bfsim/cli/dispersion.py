"""`bfsim plume`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from bfsim.cli import options as opt
from bfsim.errors import InputError

_DISTANCES_M = "100,200,300,500,700,1000,1500,2000,3000,5000,10000,20000"


def plume(
    rate_g_s: Annotated[float | None, Option(help="Emission rate.")] = None,
    height_m: Annotated[float | None, Option(help="Height of the release.")] = None,
    diameter_m: Annotated[float | None, Option(help="Inner diameter of the stack.")] = None,
    exit_velocity_m_s: Annotated[float | None, Option(help="Speed of the gas at its top.")] = None,
    exit_temperature_c: Annotated[float | None, Option(help="Temperature of the gas.")] = None,
    length_m: Annotated[float | None, Option(help="Makes it a line, from south to north.")] = None,
    width_m: Annotated[float | None, Option(help="With a length, makes it an area.")] = None,
    sources: Annotated[Path | None, Option(metavar="FILE", help="A table of sources, with x_m and y_m.")] = None,
    puff_g: Annotated[float | None, Option(help="A mass released at once, in place of a rate.")] = None,
    time_s: Annotated[float | None, Option(help="For a puff; by default as it passes each distance.")] = None,
    distance_m: Annotated[
        str, Option(metavar="VALUES", help="Downwind of the origin: 200,500 or start:stop:step.")
    ] = _DISTANCES_M,
    receptor_height_m: Annotated[float, Option(help="Above the ground.")] = 0.0,
    stability: Annotated[str | None, Option(metavar="A-F", help="Pasquill class; the worst if not given.")] = None,
    wind_m_s: Annotated[float | None, Option(help="At 10 m; the worst if not given.")] = None,
    wind_from_deg: Annotated[float, Option(help="Clockwise from north.")] = 270.0,
    air_temperature_c: Annotated[float, Option(help="Temperature of the air.")] = 20.0,
    sigmas: Annotated[
        str, Option(metavar="NAME", help="pasquill-gifford, briggs-rural or briggs-urban.")
    ] = "pasquill-gifford",
    mixing_height_m: Annotated[float | None, Option(help="Height of the lid; SCREEN3's by default.")] = None,
    maximum: Annotated[bool, Option("--maximum", help="Give only the maximum and its distance.")] = False,
    contour: Annotated[
        bool, Option("--contour", help="Plot a ground-level map, in the weather of the maximum.")
    ] = False,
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
    """Gaussian screening of a release, over flat terrain."""
    import numpy as np

    import bfsim
    from bfsim.base.ranges import parse_numbers
    from bfsim.cli.output import Output
    from bfsim.dispersion.api import FARTHEST_M, LIMITS
    from bfsim.dispersion.table import read_sources

    output = Output(format_, out, plot, (sources,))
    conditions: dict[str, Any] = {
        "stability": stability and stability.upper(),
        "wind_m_s": wind_m_s,
        "wind_from_deg": wind_from_deg,
    }
    conditions |= {"air_temperature_c": air_temperature_c, "sigmas": sigmas, "mixing_height_m": mixing_height_m}
    weather, distances = bfsim.Weather(**conditions), parse_numbers("distance_m", distance_m)
    stack = {
        "rate_g_s": rate_g_s,
        "height_m": height_m,
        "diameter_m": diameter_m,
        "exit_velocity_m_s": exit_velocity_m_s,
    }
    stack |= {"exit_temperature_c": exit_temperature_c, "length_m": length_m, "width_m": width_m}
    given = {key: value for key, value in stack.items() if value is not None}

    def curve(plots: Any, frame: Any) -> Any:
        return plots.plot_sweep(frame, "concentration_ug_m3", "distance_m")

    if puff_g is not None or time_s is not None:
        if puff_g is None or set(given) != {"height_m"} or sources or maximum or contour:
            raise InputError("A puff takes --puff-g and --height-m, and no other source, --maximum or --contour.")
        cloud = bfsim.puff(
            puff_g, given["height_m"], distances, weather, time_s=time_s, receptor_height_m=receptor_height_m
        )
        output.emit(cloud, footer=[LIMITS], draw=lambda plots: curve(plots, cloud))
        return
    if sources and given:
        raise InputError("Give either --sources, or one source by its flags.")
    listed = (
        read_sources(sources, opt.read_options(sheet, mapping, unit, decimal, encoding, where))
        if sources
        else [bfsim.Source(**given)]
    )
    frame = bfsim.plume(listed, distances, weather, receptor_height_m=receptor_height_m)
    needs_top = maximum or contour or format_ == opt.Format.table
    top = bfsim.plume_maximum(listed, weather, receptor_height_m=receptor_height_m) if needs_top else frame
    worst = top.iloc[0]

    def draw(plots: Any) -> Any:
        if not contour:
            return curve(plots, frame)
        spread = max(abs(source.x_m) + abs(source.y_m) + source.length_m + source.width_m for source in listed)
        reach = min(distances.max() if distance_m != _DISTANCES_M else 6 * worst["distance_m"] + spread, FARTHEST_M / 2)
        towards = -np.sin(np.radians(wind_from_deg)), -np.cos(np.radians(wind_from_deg))
        margin = max(0.3 * reach, spread)
        axes = [np.linspace(min(0, reach * way) - margin, max(0, reach * way) + margin, 300) for way in towards]
        fixed = bfsim.Weather(**(conditions | worst[["stability", "wind_m_s"]].to_dict()))
        return plots.plot_field(bfsim.plume_field(listed, axes[0], axes[1], fixed, receptor_height_m=receptor_height_m))

    summary = (
        f"Maximum: {worst['concentration_ug_m3']:.4g} µg/m³ at {worst['distance_m']:.0f} m, in class "
        f"{worst['stability']} at {worst['wind_m_s']:g} m/s."
    )
    output.emit(top if maximum else frame, footer=[summary, LIMITS], draw=draw)
