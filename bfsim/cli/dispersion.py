"""`bfsim plume`."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from bfsim.cli import options as opt
from bfsim.errors import InputError


@dataclass(frozen=True)
class SourceFlags:
    rate_g_s: Annotated[float | None, Option(help="Emission rate.")] = None
    height_m: Annotated[float | None, Option(help="Height of the release.")] = None
    diameter_m: Annotated[float | None, Option(help="Inner diameter of the stack.")] = None
    exit_velocity_m_s: Annotated[float | None, Option(help="Speed of the gas at its top.")] = None
    exit_temperature_c: Annotated[float | None, Option(help="Temperature of the gas.")] = None
    length_m: Annotated[float | None, Option(help="Makes it a line, from south to north.")] = None
    width_m: Annotated[float | None, Option(help="With a length, makes it an area.")] = None


@dataclass(frozen=True)
class WeatherFlags:
    stability: Annotated[str | None, Option(metavar="A-F", help="Pasquill class; the worst if not given.")] = None
    wind_m_s: Annotated[float | None, Option(help="At 10 m; the worst if not given.")] = None
    wind_from_deg: Annotated[float, Option(help="Clockwise from north.")] = 270.0
    air_temperature_c: Annotated[float, Option(help="Temperature of the air.")] = 20.0
    sigmas: Annotated[str, Option(metavar="NAME", help="pasquill-gifford, briggs-rural or briggs-urban.")] = (
        "pasquill-gifford"
    )
    mixing_height_m: Annotated[float | None, Option(help="Height of the lid; SCREEN3's by default.")] = None


def plume(
    *,
    source: SourceFlags,
    sources: Annotated[Path | None, Option(metavar="FILE", help="A table of sources, with x_m and y_m.")] = None,
    puff_g: Annotated[float | None, Option(help="A mass released at once, in place of a rate.")] = None,
    time_s: Annotated[float | None, Option(help="For a puff; by default as it passes each distance.")] = None,
    distance_m: Annotated[
        str | None, Option(metavar="VALUES", help="Downwind: 200,500 or start:stop:step; by default 100 m to 20 km.")
    ] = None,
    receptor_height_m: Annotated[float, Option(help="Above the ground.")] = 0.0,
    air: WeatherFlags,
    maximum: Annotated[bool, Option("--maximum", help="Give only the maximum and its distance.")] = False,
    contour: Annotated[
        bool, Option("--contour", help="Plot a ground-level map, in the weather of the maximum.")
    ] = False,
    reading: opt.TableFlags,
    results: opt.OutputFlags,
) -> None:
    """Gaussian screening of a release, over flat terrain."""
    import bfsim
    from bfsim.base.ranges import parse_numbers
    from bfsim.dispersion.api import LIMITS, SCREENING_DISTANCES_M

    output, weather = (
        results.open(sources),
        bfsim.Weather(**asdict(air) | {"stability": air.stability and air.stability.upper()}),
    )
    distances = parse_numbers("distance_m", distance_m) if distance_m else SCREENING_DISTANCES_M
    given = {key: value for key, value in asdict(source).items() if value is not None}
    height: dict[str, Any] = {"receptor_height_m": receptor_height_m}

    def curve(plots: Any) -> Any:
        return plots.plot_sweep(frame, "concentration_ug_m3", "distance_m")

    def ground_map(plots: Any) -> Any:
        return plots.plot_field(
            bfsim.plume_map(listed, weather, reach_m=max(distances) if distance_m else None, **height)
        )

    if puff_g is not None or time_s is not None:
        if puff_g is None or set(given) != {"height_m"} or sources or maximum or contour:
            raise InputError("A puff takes --puff-g and --height-m, and no other source, --maximum or --contour.")
        frame = bfsim.puff(puff_g, given["height_m"], distances, weather, time_s=time_s, **height)
        output.emit(frame, footer=[LIMITS], draw=curve)
        return
    if sources and given:
        raise InputError("Give either --sources, or one source by its flags.")
    listed = bfsim.read_sources(sources, reading.options) if sources else [bfsim.Source(**given)]
    frame = bfsim.plume(listed, distances, weather, **height)
    top = bfsim.plume_maximum(listed, weather, **height) if maximum or results.format == opt.Format.table else frame
    summary = (
        "Maximum: {concentration_ug_m3:.4g} µg/m³ at {distance_m:.0f} m, in class {stability} at {wind_m_s:g} m/s."
    )
    footer = [summary.format(**top.iloc[0]), LIMITS]
    output.emit(top if maximum else frame, footer=footer, draw=ground_map if contour else curve)
