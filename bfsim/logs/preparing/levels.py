"""A flow beside its usual level, which tells a stoppage and a spike from ordinary running."""

import pandas as pd

# As shares of the usual blast or production.
STOPPED_BELOW, UNSTEADY_BELOW, SPIKE_ABOVE = 0.05, 0.3, 2.0


def usual(values: pd.Series) -> float:
    """The level of a flow while the furnace runs: the 90th percentile of its positive values."""
    return float(values[values > 0].quantile(0.9))


def is_spike(values: pd.Series) -> pd.Series:
    """Whether each value of a flow is more than a furnace could have."""
    return values > SPIKE_ABOVE * usual(values)
