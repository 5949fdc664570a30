"""`bfsim fuel` and `bfsim emissions`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from bfsim.cli import options as opt
from bfsim.errors import InputError

if TYPE_CHECKING:
    from bfsim.materials.fuel import Fuel

Name = Annotated[str | None, Argument(metavar="FUEL", help="A shipped fuel, such as blast-furnace-gas.")]
Gas = Annotated[str | None, Option(metavar="MOL_PCT", help='A gas: "CH4=93.3,C2H6=2.6,N2=4.1".')]
Solid = Annotated[str | None, Option(metavar="MASS_PCT", help='A solid: "C=70,H=4,O=8,N=1,S=1,moisture=6,ash=10".')]
Basis = Annotated[str, Option(metavar="NAME", help="Of --solid: as_received, dry or dry_ash_free.")]
Density = Annotated[float | None, Option(help="A petroleum liquid, by density relative to water at 15 °C.")]
Formula = Annotated[str | None, Option(metavar="TEXT", help="A pure compound, such as C2H6O.")]
Blend = Annotated[str | None, Option(metavar="PCT", help='Shipped fuels: "gasoline=92,ethanol=8".')]
BlendBy = Annotated[str, Option(metavar="mass|volume", help="What --blend's shares are.")]
Heat = Annotated[float | None, Option(help="A measured heating value, on the analysis's basis.")]
Biogenic = Annotated[float | None, Option(help="Share of the carbon that is biogenic.")]
VolumeReference = Annotated[float, Option(help="A m³ is at 1 atm and this temperature.")]
_SHOWN = (
    "name",
    "gross_mj_kg",
    "net_mj_kg",
    "gross_mj_m3",
    "net_mj_m3",
    "air_m3_kg",
    "co2_kg_kg",
    "co2_g_kwh_net",
    "fossil_co2_g_kwh_net",
    "flame_temperature_c",
)


def _described(
    name: str | None,
    gas: str | None,
    solid: str | None,
    basis: str,
    density: float | None,
    formula: str | None,
    blend: str | None,
    blend_by: str,
    **extras: float | None,
) -> "Fuel | None":
    from bfsim import Fuel, load_fuel

    keys: dict[str, Any] = {key: value for key, value in extras.items() if value is not None}
    if sum(given is not None for given in (name, gas, solid, density, formula, blend)) > 1:
        raise InputError("Describe one fuel: by name, --gas, --solid, --relative-density, --formula or --blend.")
    if unused := keys.keys() - {"biogenic_pct"} if gas else keys.keys() if name or blend else ():
        raise InputError(
            f"{', '.join(sorted(unused))} cannot be set for a gas, a blend or a shipped fuel. Leave it out."
        )
    if gas:
        return Fuel.gas(opt.amounts("--gas", gas), **keys)
    if solid:
        analysis: dict[str, Any] = {
            f"{key.removesuffix('_pct')}_pct": pct for key, pct in opt.amounts("--solid", solid).items()
        }
        return Fuel.solid(basis=basis.replace("-", "_"), **(analysis | keys))
    if blend:
        return Fuel.blend([(load_fuel(part), pct) for part, pct in opt.amounts("--blend", blend).items()], by=blend_by)
    if density is not None:
        return Fuel.liquid(density, **keys)
    return Fuel.compound(formula, **keys) if formula else load_fuel(name) if name else None


def fuel(
    name: Name = None,
    gas: Gas = None,
    solid: Solid = None,
    basis: Basis = "as_received",
    relative_density: Density = None,
    formula: Formula = None,
    blend: Blend = None,
    blend_by: BlendBy = "mass",
    table: Annotated[Path | None, Option(metavar="FILE", help="A table of fuels, or a chromatography report.")] = None,
    gross_mj_kg: Heat = None,
    net_mj_kg: Heat = None,
    biogenic_pct: Biogenic = None,
    volume_reference_c: VolumeReference = 0.0,
    combustion_reference_c: Annotated[float, Option(help="ISO 6976's combustion temperature.")] = 25.0,
    excess_air_pct: Annotated[float, Option(help="Air beyond what complete combustion needs.")] = 0.0,
    air_temperature_c: Annotated[float, Option(help="Preheat of the air.")] = 25.0,
    fuel_temperature_c: Annotated[float, Option(help="Preheat of a gas.")] = 25.0,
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
    """Heating values, flue gas and CO2 factors of fuels.

    With no fuel given, it lists all the shipped ones.
    """
    import bfsim
    from bfsim.cli.output import Output
    from bfsim.combustion.library import FUEL_NAMES

    output = Output(format_, out, plot, (table,))
    extras = {"gross_mj_kg": gross_mj_kg, "net_mj_kg": net_mj_kg, "biogenic_pct": biogenic_pct}
    one = _described(name, gas, solid, basis, relative_density, formula, blend, blend_by, **extras)
    if (one and table) or (not one and any(value is not None for value in extras.values())):
        raise InputError("Give either --table, or one fuel with its own values.")
    frame = bfsim.fuel_properties(
        one
        or (
            bfsim.read_fuels(table, opt.read_options(sheet, mapping, unit, decimal, encoding, where))
            if table
            else FUEL_NAMES
        ),
        volume_reference_c=volume_reference_c,
        combustion_reference_c=combustion_reference_c,
        excess_air_pct=excess_air_pct,
        air_temperature_c=air_temperature_c,
        fuel_temperature_c=fuel_temperature_c,
    )
    shown = (frame if one else frame[list(_SHOWN)]).dropna(axis=1, how="all")
    footer = [
        f"As received. A m³ is at {volume_reference_c:g} °C and 1 atm; gases burn at "
        f"{combustion_reference_c:g} °C (ISO 6976)."
    ]
    output.emit(frame, shown=shown, footer=footer, draw=lambda plots: plots.plot_fuels(frame))


def emissions(
    name: Name = None,
    gas: Gas = None,
    solid: Solid = None,
    basis: Basis = "as_received",
    relative_density: Density = None,
    formula: Formula = None,
    blend: Blend = None,
    blend_by: BlendBy = "mass",
    net_mj_kg: Annotated[
        float | None, Option(help="Net heating value as received; enough for the factors route.")
    ] = None,
    biogenic_pct: Biogenic = None,
    fuel_kg: Annotated[float | None, Option(help="Mass burnt.")] = None,
    fuel_m3: Annotated[float | None, Option(help="Volume of gas burnt.")] = None,
    volume_reference_c: VolumeReference = 0.0,
    factors_kg_gj: Annotated[
        str, Option(metavar="FACTORS", help='Such as "CO2=56.1,NO2=0.09"; coal has defaults.')
    ] = "",
    incomplete_pct: Annotated[float, Option(help="Share of the burnt carbon that leaves as CO.")] = 0.0,
    split: Annotated[
        str, Option(metavar="carbon|jiu-valley", help="Conserve carbon, or split the CO2 mass.")
    ] = "carbon",
    underburn_fraction: Annotated[float, Option(help="Share of a gas's CH4 that is not burnt.")] = 0.005,
    format_: opt.FormatAs = opt.Format.table,
    out: opt.Out = None,
) -> None:
    """CO2, CO, SO2, NO2 and CH4 from burning a fuel."""
    import bfsim
    from bfsim.cli.output import Output

    output = Output(format_, out)
    frame = bfsim.fuel_emissions(
        _described(name, gas, solid, basis, relative_density, formula, blend, blend_by, biogenic_pct=biogenic_pct),
        fuel_kg=fuel_kg,
        fuel_m3=fuel_m3,
        volume_reference_c=volume_reference_c,
        net_mj_kg=net_mj_kg,
        factors_kg_gj=opt.amounts("--factors-kg-gj", factors_kg_gj),
        incomplete_pct=incomplete_pct,
        split=split,
        underburn_fraction=underburn_fraction,
    )
    output.emit(
        frame, footer=["Stoichiometry turns all fuel sulphur and nitrogen into SO2 and NO2, and has no thermal NOx."]
    )
