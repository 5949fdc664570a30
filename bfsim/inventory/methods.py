"""Give each row the best method that its data allow, and work out its methane."""

import numpy as np
import pandas as pd

from bfsim.emissions.methane import BALANCE_SOURCE, DEFAULTS, PAPER_REFERENCE_C, volume_ratio, with_emissions
from bfsim.errors import warn
from bfsim.furnace.bound import peak_methane
from bfsim.furnace.case_file import load_case
from bfsim.furnace.feed import build_feed
from bfsim.furnace.points import Points
from bfsim.inventory.columns import CONSUMERS

DEFAULT_METHOD = "1: default factors"
MODELLED_METHOD = "2: modelled CH4 (upper estimate)"
BALANCE_METHOD = "2: modelled CH4 (balance estimate)"
MEASURED_METHOD = "3: measured CH4"
NO_DATA_METHOD = "no production data"
INJECTION = ("natural_gas_m3_t", "coal_kg_t", "oxygen_m3_t")
_PARTS = {"gas_loss_pct": "ch4_loss_t", "underburn_fraction": "ch4_underburn_t"}


def column(frame: pd.DataFrame, name: str) -> pd.Series:
    """A column of numbers that may be absent."""
    return frame[name] if name in frame else pd.Series(np.nan, index=frame.index)


def key_column(keys: pd.DataFrame, name: str) -> pd.Series:
    return keys[name] if name in keys else pd.Series("", index=keys.index)


def with_keyed_rates(frame: pd.DataFrame, keys: pd.DataFrame) -> pd.DataFrame:
    """NO or NA for a rate means none. Any other key hides it, so the methods that need it cannot be used."""
    frame = frame.copy()
    hidden = {}
    for name in (*INJECTION, "limestone_kg_t", "dolomite_kg_t"):
        key = key_column(keys, name)
        frame[name] = column(frame, name).mask(key.isin(["NO", "NA"]), 0.0)
        hidden[name] = (key != "") & frame[name].isna()
    for_model = hidden["natural_gas_m3_t"] | hidden["coal_kg_t"]
    for_carbon = for_model | hidden["limestone_kg_t"] | hidden["dolomite_kg_t"]
    if for_carbon.any():
        warn(
            f"{for_carbon.sum():,} rows hide a fuel or flux rate behind a notation key, so methods that need "
            f"it are not used."
        )
    frame.loc[for_model, list(INJECTION)] = np.nan
    return frame.assign(coke_kg_t=column(frame, "coke_kg_t").mask(for_carbon))


def methane_rows(frame: pd.DataFrame, keys: pd.DataFrame, gwp: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows with their emissions, and which of each row's four parameters were defaults."""
    given = pd.DataFrame({name: column(frame, name) for name in DEFAULTS})
    reference_c = _volume_reference(frame)
    given["underburn_fraction"], by_consumer = _underburn(frame)
    # A key that says "not occurring" or "included elsewhere" rules that part out here; a default would undo it.
    absent = {name: key_column(keys, name).isin(["NO", "IE", "NO,IE", "IE,NO"]) for name in _PARTS}
    for name, is_absent in absent.items():
        given[name] = given[name].mask(is_absent, 0.0)
    active = column(frame, "hot_metal_kt").notna()
    measured = given["top_CH4_pct"].notna()
    modelled = active & ~measured & (column(frame, INJECTION[0]).notna() | column(frame, INJECTION[1]).notna())
    if modelled.any():
        given.loc[modelled, "top_CH4_pct"] = _peak_methane_pct(frame[modelled], reference_c[modelled])
    defaulted = given.isna().mul(active, axis=0)
    means = {name: default.mean for name, default in DEFAULTS.items()}
    used = given.fillna(means | {"top_gas_m3_t": means["top_gas_m3_t"] * volume_ratio(PAPER_REFERENCE_C, reference_c)})
    used["volume_reference_c"] = reference_c
    rows = pd.concat(
        [
            frame[["country", "iso3", "plant", "year"]],
            column(frame, "hot_metal_kt").rename("hot_metal_kt"),
            used.where(active, axis=0),
        ],
        axis=1,
    )
    rows = with_emissions(rows, gwp)
    for user, share in by_consumer.items():
        rows[f"ch4_underburn_{user}_t"] = rows["ch4_underburn_t"] * share
    for name, part in _PARTS.items():
        rows.loc[absent[name], part] = np.nan
    key = key_column(keys, "hot_metal_kt")
    rows["method"] = np.select(
        [
            key != "",
            ~active,
            measured & (key_column(frame, "top_CH4_source").str.lower() == BALANCE_SOURCE),
            measured,
            modelled,
        ],
        ["notation key", NO_DATA_METHOD, BALANCE_METHOD, MEASURED_METHOD, MODELLED_METHOD],
        DEFAULT_METHOD,
    )
    rows["notation_key"] = key
    rows["defaults_used"] = _listing({name: defaulted[name].map({True: name, False: ""}) for name in DEFAULTS}, frame)
    others = [name for name in keys if name not in ("hot_metal_kt", "reported_ch4_t") and keys[name].any()]
    rows["input_keys"] = _listing(
        {name: (f"{name}=" + keys[name]).where(keys[name] != "", "") for name in others}, frame
    )
    return rows, defaulted


def _listing(parts: dict[str, pd.Series], frame: pd.DataFrame) -> list[str]:
    return [" ".join(filter(None, row)) for row in zip(*parts.values(), strict=True)] if parts else [""] * len(frame)


def _volume_reference(frame: pd.DataFrame) -> pd.Series:
    """A row's own volumes are at 0 °C unless it says otherwise; a row with none takes the paper's basis."""
    own = (
        pd.concat([column(frame, name) for name in ("top_gas_m3_t", "natural_gas_m3_t", "oxygen_m3_t")], axis=1)
        .notna()
        .any(axis=1)
    )
    stated = column(frame, "volume_reference_c")
    if assumed := (own & stated.isna()).sum():
        warn(
            f"{assumed:,} rows give volumes but no volume_reference_c, so a m³ is taken at 0 °C. At 20 °C it "
            f"holds 7 % less."
        )
    return stated.fillna(own.map({True: 0.0, False: PAPER_REFERENCE_C}))


def _underburn(frame: pd.DataFrame) -> tuple[pd.Series, dict[str, pd.Series]]:
    """Each row's own under-burn (NaN for the default), and each consumer's share of it."""
    overall = column(frame, "underburn_fraction")
    shares = pd.DataFrame({user: column(frame, f"{user}_share_pct") for user in CONSUMERS})
    own = pd.DataFrame({user: column(frame, f"{user}_underburn_fraction") for user in CONSUMERS})
    split = shares.notna().any(axis=1)
    if unusable := (own.notna().any(axis=1) & ~split).sum():
        warn(f"{unusable:,} rows give a consumer's under-burn but no shares of the gas, so it is not used.")
    if not split.any():
        return overall, {}
    fallback = overall.fillna(DEFAULTS["underburn_fraction"].mean)
    weighted = shares.fillna(0).div(shares.sum(axis=1), axis=0) * own.apply(lambda values: values.fillna(fallback))
    total = weighted.sum(axis=1)
    parts = {user: (weighted[user] / total).fillna(0).where(split) for user in CONSUMERS}
    return overall.mask(split & own.notna().any(axis=1), total), parts


def _peak_methane_pct(frame: pd.DataFrame, reference_c: pd.Series) -> np.ndarray:
    """The equilibrium maximum in Kazakov's furnace at each row's rates. A rate that is not given is zero."""
    rates = pd.DataFrame({name: column(frame, name).fillna(0) for name in INJECTION})
    for name in ("natural_gas_m3_t", "oxygen_m3_t"):
        rates[name] *= volume_ratio(reference_c, PAPER_REFERENCE_C)
    distinct = rates.drop_duplicates()
    points = Points(load_case("kazakov-2012", oxygen_m3_t=0), {name: distinct[name].to_numpy() for name in INJECTION})
    peaks = distinct.assign(CH4_pct=peak_methane(points, build_feed(points), "CH4_pct"))
    return np.asarray(rates.merge(peaks, on=list(INJECTION), how="left")["CH4_pct"])
