"""The published analyses of gases, liquids and solids."""

from bfsim.base.published import published_rows


def analyses(kind: str) -> dict[str, dict[str, float]]:
    """Those of one kind in data/analyses.csv, by name."""
    rows = (row for row in published_rows("materials", "analyses") if row["kind"] == kind)
    pairs = {row["name"]: [item.split("=") for item in row["analysis"].split()] for row in rows}
    return {name: {key: float(value) for key, value in items} for name, items in pairs.items()}
