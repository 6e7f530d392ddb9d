"""A frame's columns, each taken as a channel or accounted for."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from heliocheck import wording
from heliocheck.api.row_lengths import DURATION
from heliocheck.arrays import Floats
from heliocheck.channels import CHANNEL_NAMES, UNITS, Quantity, is_channel, quantity_of
from heliocheck.errors import HeliocheckError
from heliocheck.settings.base import suggestion
from heliocheck.store.tables import UNKNOWN_DAYS, lacking_column
from heliocheck.unit_names import standard_unit_name

_EXAMPLES = {Quantity.RADIATION: "W/m2", Quantity.SUNSHINE: "h", Quantity.CLOUD: "okta"}


def numbers_in(frame: pd.DataFrame) -> tuple[dict[str, Floats], list[str]]:
    """Each channel that has a value, with its `days_lacking` if it has any; and what to warn of."""
    if not frame.columns.is_unique:
        twice = frame.columns[frame.columns.duplicated()][0]
        raise HeliocheckError(f"The frame has more than one column '{twice}'. Keep one.")
    channels = [name for name in frame if isinstance(name, str) and is_channel(name)]
    used = {*channels, *map(lacking_column, channels), DURATION}
    others = wording.listed(_with_advice(str(name)) for name in frame if name not in used)
    rename = f"To use one, rename it as a channel: {', '.join(CHANNEL_NAMES)}."
    if not channels:
        raise HeliocheckError(f"No column is a channel{f': {others}' * bool(others)}. {rename}")
    doubts = [f"These columns are no channels, and are not used: {others}. {rename}"] * bool(others)
    found = {}
    for name in channels:
        if np.isnan(values := _numbers(frame[name])).all():
            doubts.append(f"The column '{name}' holds no value, and is not used.")
            continue
        found[name] = values
        if lacking_column(name) in frame:
            found[lacking_column(name)] = _days_lacking(frame[lacking_column(name)])
    if not found:
        raise HeliocheckError(f"The frame holds no value of {wording.listed(channels, 'or')}.")
    return found, doubts


def _with_advice(name: str) -> str:
    near = [known for known in CHANNEL_NAMES if known == name.strip().lower()]
    return f"'{name}' (is it {near[0]}?)" if near else f"'{name}'"


def _numbers(column: pd.Series) -> Floats:
    if column.dtype.kind in "iuf":
        numbers = column
    elif column.dtype.kind == "O":
        # Through text, so that True is not taken for 1.
        numbers = pd.to_numeric(column.astype("str"), errors="coerce")
    else:
        raise HeliocheckError(f"The column '{column.name}' holds {column.dtype}, not numbers.")
    values = numbers.to_numpy(np.float64, na_value=np.nan)
    if len(wrong := np.flatnonzero(~np.isfinite(values) & column.notna().to_numpy())):
        rows = wording.count(len(wrong), "row")
        raise HeliocheckError(
            f"The column '{column.name}' is not a finite number in {rows}, "
            f"first at {column.index[wrong[0]]}: {str(column.iloc[wrong[0]])[:50]!r}. "
            "Write NaN where there is no value."
        )
    return values


def _days_lacking(column: pd.Series) -> Floats:
    days = np.nan_to_num(_numbers(column))
    if not np.isin(days, range(UNKNOWN_DAYS, 32)).all():
        raise HeliocheckError(
            f"The column '{column.name}' must hold whole days up to 31, or {UNKNOWN_DAYS} where "
            "an unknown part is lacking."
        )
    return days


def check_units_are_used(given: Mapping[str, str], frame: pd.DataFrame) -> None:
    for name in given:
        if name not in frame or not is_channel(name):
            channels = [own for own in map(str, frame) if is_channel(own)]
            raise HeliocheckError(
                f"units: the frame has no channel '{name}'. {suggestion(name, channels)}"
            )


def unit_for(channel: str, units: Mapping[str, str], why_unknown: str = "") -> str:
    """Only a ratio may go without one, as in station.yaml."""
    quantity = quantity_of(channel)
    given = units.get(channel, "1" if quantity is Quantity.RATIO else None)
    choices = f"Choose from: {', '.join(UNITS[quantity])}."
    if given is None:
        example = f'units={{"{channel}": "{_EXAMPLES.get(quantity, "cm")}"}}'
        raise HeliocheckError(f"{why_unknown}Give the unit of {channel}, as {example}. {choices}")
    if not (unit := standard_unit_name(channel, str(given))):
        raise HeliocheckError(f"units: '{given}' is not a unit of {channel}. {choices}")
    return unit
