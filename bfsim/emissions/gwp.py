"""Global warming potentials. A CO₂-equivalent never travels without the name of its set."""

from dataclasses import dataclass

import globalwarmingpotentials

from bfsim.base.published import published_factors
from bfsim.errors import choose

DEFAULT_GWP = "AR5"  # required for reports under the Paris Agreement
_TABLES = {
    **{name: f"{name}GWP100" for name in ("SAR", "TAR", "AR4", "AR5", "AR6")},
    "AR6-fossil": "AR6GWP100",
    "AR6-20": "AR6GWP20",
    "AR6-fossil-20": "AR6GWP20",
}
# AR6 gives fossil methane its own values, which count the CO2 that it turns into.
_FOSSIL_METHANE = published_factors("emissions", "fossil-methane")
# Earlier reports give one value, which does not count that CO2 either.
_BIOGENIC_METHANE = published_factors("emissions", "biogenic-methane")
GWP_SETS = tuple(_TABLES)


@dataclass(frozen=True, eq=False)
class Gwp:
    name: str
    factors: dict[str, float]

    def __str__(self) -> str:
        years = 20 if self.name.endswith("-20") else 100
        return f"{self.name} ({years} years: CH4 {self.factors['CH4']:g}, N2O {self.factors['N2O']:g})"


def gwp_set(name: str) -> Gwp:
    name = choose("gwp", name, GWP_SETS)
    fossil = {"CH4": _FOSSIL_METHANE[name].value} if name in _FOSSIL_METHANE else {}
    table, non_fossil = globalwarmingpotentials.data[_TABLES[name]], _BIOGENIC_METHANE.get(_TABLES[name])
    factors = {"CO2": 1.0, "CO2e": 1.0, **table, **fossil}
    by_origin = {"CO2_fossil": 1.0, "CH4_fossil": factors["CH4"]}
    return Gwp(name, factors | by_origin | {"CH4_biogenic": non_fossil.value if non_fossil else table["CH4"]})
