"""A system as TOML, as a workbook, and as openLCA JSON-LD."""

import uuid
from pathlib import Path
from typing import Any

import pandas as pd

from bfsim.base.files import atomic, write_text
from bfsim.base.toml_writer import to_toml
from bfsim.emissions.gwp import DEFAULT_GWP, gwp_set
from bfsim.errors import InputError
from bfsim.lca.api import SystemLike, life_cycle, load_system
from bfsim.lca.system import Credit, LcaSystem, Process, unit_group
from bfsim.tables.writer import about, write_workbook
from bfsim.version import __version__

ENERGY_FLOW = "Primary energy"


def save_system(system: SystemLike, path: str | Path, *, gwp: str = DEFAULT_GWP) -> None:
    """Write a life-cycle system as TOML, as a workbook, or for openLCA.

    Parameters
    ----------
    system
        A system or a furnace case, as for `load_system`.
    path
        Its ending chooses: .toml (to edit and load again), .xlsx (results and every figure with its source) or .zip
        (openLCA). A file that exists is replaced.
    gwp
        The set of warming potentials, as for `life_cycle`. Only the workbook uses it.

    Raises
    ------
    InputError
        If the path has another ending.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save_system("ziebik-no-ccs", f"{folder}/unit.toml")
    ...     load_system(f"{folder}/unit.toml").name
    'ziebik-no-ccs'
    """
    system, path = load_system(system), Path(path)
    match path.suffix.lower():
        case ".toml":
            write_text(path, "# A bfsim life-cycle system.\n" + to_toml(system))
        case ".xlsx":
            facts = {
                "system": system.name,
                "per": functional_unit_text(system),
                "gwp": gwp_set(gwp),
                "bfsim_version": __version__,
            }
            write_workbook(
                {
                    "Results": life_cycle(system, gwp=gwp).table(),
                    "Figures": figure_table(system),
                    "About": about(facts),
                },
                path,
            )
        case ".zip":
            with atomic(path) as partial:
                _write_json_ld(system, partial)
        case _:
            raise InputError(f"{path}: unknown kind of file. End its name in .toml, .xlsx or .zip (openLCA).")


def functional_unit_text(system: LcaSystem) -> str:
    unit = system.functional_unit
    return f"{unit.amount:g} {unit.unit} of {unit.process.replace('_', ' ')}"


def figure_table(system: LcaSystem) -> pd.DataFrame:
    rows: list[tuple[Any, ...]] = []
    for name, process in system.processes.items():
        per = f"1 {process.unit}"
        parts = [
            ("own", process, per),
            *((stage, part, f"{process.lifetime_output:g} {process.unit}") for stage, part in process.lifetime.items()),
        ]
        for kind, part, base in parts:
            figures = [
                ("energy", part.energy_mj, "MJ"),
                *((substance, kg, "kg") for substance, kg in part.emissions_kg.items()),
            ]
            rows += [(name, base, kind, *figure, part.source or process.source) for figure in figures if figure[1]]
        lines = [("captured", substance, pct, "%") for substance, pct in process.capture_pct.items()]
        lines += [("input", key, item.amount, item.unit) for key, item in process.inputs.items()]
        lines += [
            (f"credit, {item.used_pct:g} % used", key, item.amount, item.unit) for key, item in process.credits.items()
        ]
        rows += [(name, per, *line, process.source) for line in lines]
    return pd.DataFrame(rows, columns=["process", "per", "kind", "item", "amount", "unit", "source"])


class _Archive:
    """openLCA's entities, each made once, with identifiers that are the same at every export."""

    def __init__(self, system: LcaSystem) -> None:
        import olca_schema

        self.olca, self.system = olca_schema, system
        self.entities: dict[str, Any] = {}

    def identifier(self, *parts: str) -> str:
        return str(uuid.uuid5(uuid.NAMESPACE_OID, "/".join(("bfsim", *parts))))

    def keep(self, kind: Any, scope: str, name: str, **keys: Any) -> Any:
        key = self.identifier(kind.__name__, scope, name)
        return self.entities.setdefault(key, kind(id=key, name=name, **keys)).to_ref()

    def flow_property(self, unit: str) -> Any:
        name, sizes = unit_group(unit)
        units = [
            self.olca.Unit(id=self.identifier("unit", u), name=u, conversion_factor=size, is_ref_unit=size == 1)
            for u, size in sizes.items()
        ]
        return self.keep(
            self.olca.FlowProperty, "", name, unit_group=self.keep(self.olca.UnitGroup, "", name, units=units)
        )

    def exchange(self, name: str, amount: float, unit: str, *, product: bool, **keys: Any) -> Any:
        measure, kinds = self.flow_property(unit), self.olca.FlowType
        flow = self.keep(
            self.olca.Flow,
            self.system.name if product else "",
            name,
            flow_type=kinds.PRODUCT_FLOW if product else kinds.ELEMENTARY_FLOW,
            flow_properties=[
                self.olca.FlowPropertyFactor(flow_property=measure, conversion_factor=1, is_ref_flow_property=True)
            ],
        )
        unit_ref = self.olca.Ref(id=self.identifier("unit", unit), name=unit, ref_type=self.olca.RefType.Unit)
        return self.olca.Exchange(
            flow=flow, amount=amount, unit=unit_ref, flow_property=measure, **({"is_input": False} | keys)
        )

    def add_process(self, name: str, process: Process) -> None:
        """openLCA has no capture or lifetime, so those are folded into each unit's elementary flows."""
        exchanges = [self.exchange(name, 1.0, process.unit, product=True, is_quantitative_reference=True)]
        for key, item in process.exchanges:
            supplier = item.supplier or key
            provider = self.olca.Ref(
                id=self.identifier("Process", self.system.name, supplier),
                name=supplier,
                ref_type=self.olca.RefType.Process,
            )
            exchanges.append(
                self.exchange(
                    supplier,
                    item.amount * item.counted_share,
                    item.unit,
                    product=True,
                    is_input=True,
                    is_avoided_product=isinstance(item, Credit),
                    default_provider=provider,
                )
            )
        for stage, part in [("direct", process), *process.lifetime.items()]:
            share, captured = (
                (1.0, process.capture_pct) if part is process else (1 / (process.lifetime_output or 1), {})
            )
            if part.energy_mj:
                exchanges.append(
                    self.exchange(
                        ENERGY_FLOW, part.energy_mj * share, "MJ", product=False, is_input=True, description=stage
                    )
                )
            for substance, kg in part.emissions_kg.items():
                exchanges.append(
                    self.exchange(
                        substance,
                        kg * share * (1 - captured.get(substance, 0) / 100),
                        "kg",
                        product=False,
                        description=stage,
                    )
                )
        for number, exchange in enumerate(exchanges, start=1):
            exchange.internal_id = number
        details = {"description": process.source, "category": self.system.name, "last_internal_id": len(exchanges)}
        self.keep(
            self.olca.Process,
            self.system.name,
            name,
            exchanges=exchanges,
            process_type=self.olca.ProcessType.UNIT_PROCESS,
            **details,
        )


def _write_json_ld(system: LcaSystem, path: Path) -> None:
    from olca_schema.zipio import ZipWriter

    archive = _Archive(system)
    for name, process in system.processes.items():
        archive.add_process(name, process)
    with ZipWriter(str(path)) as writer:
        for entity in archive.entities.values():
            writer.write(entity)
