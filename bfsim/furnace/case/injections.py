"""All that a case injects, as rows of one table. No later step knows an injectant by its name."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from bfsim.base.published import published_factors
from bfsim.furnace.case.schema import Case
from bfsim.materials.solids import SolidFuel
from bfsim.thermo.enthalpy import STANDARD_C
from bfsim.thermo.formulas import molar_mass
from bfsim.units import Value, molar_volume_m3_kmol

Level = Literal["tuyere", "shaft"]


@dataclass(frozen=True)
class NamedInjectant:
    """An injectant that has keys of its own at the top level of a case."""

    name: str
    rate_key: str
    price_key: str  # in [prices]
    replacement_column: str
    usual_most: float  # where a window or a search ends by default, in the unit of its rate
    carbon_column: str | None = None  # of its carbon content, in an inventory's table
    aist_cooling_k: float | None = None  # of the AIST formula's flame, by 1 kg in 100 m³ of blast


COAL = NamedInjectant(
    name="coal",
    rate_key="coal_kg_t",
    price_key="coal_per_t",
    replacement_column="replacement_kg_per_kg_coal",
    usual_most=280,
    carbon_column="coal_C_pct",
    aist_cooling_k=18.1,
)
NATURAL_GAS = NamedInjectant(
    name="natural_gas",
    rate_key="natural_gas_m3_t",
    price_key="natural_gas_per_1000_m3",
    replacement_column="replacement_kg_per_m3_gas",
    usual_most=220,
    carbon_column="natural_gas_C_kg_m3",
    aist_cooling_k=50.66,
)
COKE_OVEN_GAS = NamedInjectant(
    name="coke_oven_gas",
    rate_key="coke_oven_gas_m3_t",
    price_key="coke_oven_gas_per_1000_m3",
    replacement_column="replacement_kg_per_m3_coke_oven_gas",
    usual_most=350,
    carbon_column="coke_oven_gas_C_kg_m3",
)
HYDROGEN = NamedInjectant(
    name="hydrogen",
    rate_key="hydrogen_m3_t",
    price_key="hydrogen_per_1000_m3",
    replacement_column="replacement_kg_per_m3_hydrogen",
    usual_most=500,
)
NAMED_INJECTANTS = (COAL, NATURAL_GAS, COKE_OVEN_GAS, HYDROGEN)
INJECTANTS = tuple(injectant.rate_key for injectant in NAMED_INJECTANTS)
_REFORMING = published_factors("emissions", "upstream")["efficiency, hydrogen"]


@dataclass(frozen=True, eq=False)
class Burdens:
    """What lies upstream of an injectant, for the life cycle."""

    source: str = "Its own net heating value, from the case; its carbon is in the direct emission"
    co2e_kg_kmol: Value = 0.0  # of making a gas; None where the case leaves it open
    efficiency: float = 1.0  # its heating value, over the energy that making it took
    leak_pct: Value = 0.0  # of a gas, lost before delivery
    mine_methane_kg_t: Value = 0.0


@dataclass(frozen=True, eq=False)
class Injection:
    """One injected solid, liquid or gas. Its rate is in kg/t as received, or in m³/t for a gas."""

    name: str
    rate_key: str
    rate: Value
    analysis: SolidFuel | Mapping[str, float]  # vol % for a gas
    price_key: str
    price_per_1000: float | None  # kg or m³
    biogenic_pct: Value = 0.0
    temperature_c: Value = STANDARD_C
    level: Level = "tuyere"
    burdens: Burdens = Burdens()
    named: NamedInjectant | None = None

    @property
    def is_gas(self) -> bool:
        return not isinstance(self.analysis, SolidFuel)

    @property
    def label(self) -> str:
        """What people call it: `natural gas`, or the name that the case gives it."""
        return self.name.replace("_", " ") if self.named else self.name


def injections_of(case: Case) -> list[Injection]:
    """A row for each of the four named injectants, even at a rate of zero, and for each of `injectants` and `gases`."""
    return [*_named(case), *_further_solids(case), *_further_gases(case)]


def _named(case: Case) -> list[Injection]:
    def row(
        named: NamedInjectant, analysis: SolidFuel | Mapping[str, float], burdens: Burdens, biogenic_pct: float = 0.0
    ) -> Injection:
        return Injection(
            name=named.name,
            rate_key=named.rate_key,
            rate=getattr(case, named.rate_key),
            analysis=analysis,
            price_key=f"prices.{named.price_key}",
            price_per_1000=getattr(case.prices, named.price_key),
            biogenic_pct=biogenic_pct,
            burdens=burdens,
            named=named,
        )

    upstream, coal = case.upstream, case.coal_analysis
    of_hydrogen = Burdens(
        f"The case's upstream.hydrogen_co2e_kg_kg. Energy: {_REFORMING.citation}",
        co2e_kg_kmol=upstream.hydrogen_co2e_kg_kg * molar_mass("H2"),
        efficiency=_REFORMING.value,
    )
    return [
        row(COAL, coal, Burdens(mine_methane_kg_t=upstream.coal_methane_kg_t), coal.biogenic_pct),
        row(NATURAL_GAS, case.natural_gas, Burdens(leak_pct=upstream.gas_leak_pct)),
        row(COKE_OVEN_GAS, case.coke_oven_gas, Burdens()),
        row(HYDROGEN, {"H2": 100.0}, of_hydrogen),
    ]


def _further_solids(case: Case) -> list[Injection]:
    return [
        Injection(
            name=name,
            rate_key=f"injectants.{name}.rate_kg_t",
            rate=fuel.rate_kg_t,
            analysis=fuel,
            price_key=f"injectants.{name}.price_per_t",
            price_per_1000=fuel.price_per_t,
            biogenic_pct=fuel.biogenic_pct,
        )
        for name, fuel in case.injectants.items()
    ]


def _further_gases(case: Case) -> list[Injection]:
    rows = []
    for name, gas in case.gases.items():
        if gas.upstream_co2e_kg_m3 is None:
            burdens = Burdens(co2e_kg_kmol=None)
        else:
            co2e_kg_kmol = gas.upstream_co2e_kg_m3 * molar_volume_m3_kmol(case.volume_reference_c)
            burdens = Burdens(f"The case's gases.{name}.upstream_co2e_kg_m3, and its net heating value", co2e_kg_kmol)
        rows.append(
            Injection(
                name=name,
                rate_key=f"gases.{name}.rate_m3_t",
                rate=gas.rate_m3_t,
                analysis=gas.composition,
                price_key=f"gases.{name}.price_per_1000_m3",
                price_per_1000=gas.price_per_1000_m3,
                biogenic_pct=gas.biogenic_pct,
                temperature_c=gas.temperature_c,
                level=gas.level,
                burdens=burdens,
            )
        )
    return rows
