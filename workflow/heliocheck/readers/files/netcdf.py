"""NetCDF time series, rewritten as tab-separated text by the CF conventions.

The text has a line on what the stamps mean, then rows of names, units and descriptions. The site
stands in columns of its own.
"""

import re
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from heliocheck.readers.files import limits
from heliocheck.readers.files.document import Document, unreadable
from heliocheck.readers.files.typed_files import copy_to

TITLE = "# NetCDF"
WITH_BOUNDS, SAMPLED = "stamps start their rows", "values are samples"
_SITE = {
    "latitude": ("latitude", "lat", "geospatial_lat_min"),
    "longitude": ("longitude", "lon", "geospatial_lon_min"),
    "elevation": (
        "altitude",
        "alt",
        "elevation",
        "surface_altitude",
        "height_above_mean_sea_level",
    ),
    "station": ("station_name", "platform_name", "site_name", "timeseries_id", "station"),
}
_REAL_CALENDARS = ("standard", "gregorian", "proleptic_gregorian")


def netcdf_documents(document: Document) -> Iterator[Document]:
    try:
        import netCDF4
    except ImportError:
        raise document.error(
            "is NetCDF or HDF5, which needs one more library: pip install netCDF4"
        ) from None
    with tempfile.TemporaryDirectory() as folder:
        copy, text = Path(folder, "series.nc"), Path(folder, "series.tsv")
        with copy.open("wb") as file:
            copy_to(document, file, limits.MAX_FILE_BYTES)
        try:
            with netCDF4.Dataset(copy) as dataset:
                _write_text(dataset, text, document)
        except (OSError, RuntimeError, ValueError, OverflowError, IndexError) as error:
            reason = str(error).replace(str(copy), document.path.name)
            raise document.error(unreadable(ValueError(reason))) from None
        yield replace(document, open=lambda: text.open("rb"), encoding="utf-8", delimiter="\t")


def _write_text(dataset: Any, path: Path, document: Document) -> None:
    import pandas as pd

    time = _time_variable(dataset, document)
    series, across = _series(dataset, time, document)
    sampled = _are_samples(series, time)
    # A sample is of its own time, wherever that lies between the bounds.
    bounds = None if sampled else dataset.variables.get(_text(time, "bounds"))
    stamps = _stamps(time, time[:] if bounds is None else bounds[:].min(axis=1), document)
    sites = [
        _site(dataset, across, n) for n in range(len(dataset.dimensions[across]) if across else 1)
    ]
    if len(stamps) * len(sites) > limits.MAX_ROWS:
        raise document.error(f"has more than the limit of {limits.MAX_ROWS:,} rows. Split it.")
    header = [
        [TITLE, SAMPLED if sampled else WITH_BOUNDS if bounds is not None else ""],
        [time.name, *sites[0], *(one.name for one in series)],
        ["", *[""] * len(sites[0]), *(_text(one, "units") for one in series)],
        ["", *[""] * len(sites[0]), *(_description(one, series) for one in series)],
    ]
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines("\t".join(row) + "\n" for row in header)
        for number, site in enumerate(sites):
            columns = [stamps, *site.values(), *(_values(one, across, number) for one in series)]
            frame = pd.DataFrame(dict(enumerate(columns)))
            frame.to_csv(file, sep="\t", header=False, index=False, float_format="%.7g")


def _are_samples(series: list[Any], time: Any) -> bool:
    """Only the method along time counts: `area: point time: mean` is a mean."""
    point = rf"(^|\b(time|{re.escape(time.dimensions[0])}):( ?\w+:)* ?)point"
    methods = [_text(one, "cell_methods") for one in series if "W" in _text(one, "units")]
    return bool(methods) and all(re.search(point, method) for method in methods)


def _text(holder: Any, attribute: str) -> str:
    value = holder.getncattr(attribute) if attribute in holder.ncattrs() else ""
    return " ".join(str(value).replace('"', "'").split())


def _time_variable(dataset: Any, document: Document) -> Any:
    times = [
        one
        for one in dataset.variables.values()
        if one.ndim == 1 and " since " in _text(one, "units")
    ]
    if not times:
        raise document.error("has no time variable with units such as 'hours since 2020-01-01'.")
    return max(times, key=lambda one: (one.name in one.dimensions, one.size))


def _stamps(time: Any, counts: Any, document: Document) -> np.ndarray:
    import netCDF4

    calendar = _text(time, "calendar").lower() or "standard"
    if calendar not in _REAL_CALENDARS:
        raise document.error(f"has a model's calendar, {calendar}, so its dates are no real days.")
    counts = np.ma.filled(counts.astype(float), np.nan)
    first = float(np.floor(np.nanmin(counts)))
    # The library places one count and its next; the rest follow far faster by arithmetic.
    try:
        placed = np.asarray(netCDF4.num2date([first, first + 1], time.units, calendar))
    except ValueError:
        raise document.error(
            f"counts its time in '{_text(time, 'units')[:80]}', which has no fixed length or no "
            "readable start. Write it in days, hours or seconds since a date."
        ) from None
    origin, following = (np.datetime64(moment.isoformat(), "us") for moment in placed)
    unit_s = (following - origin) / np.timedelta64(1, "s")
    seconds = np.rint((counts - first) * unit_s + origin.astype(np.int64) / 1e6)
    stamps = np.datetime_as_string(np.nan_to_num(seconds).astype(np.int64).view("datetime64[s]"))
    return np.where(np.isnan(seconds), "", stamps)


def _series(dataset: Any, time: Any, document: Document) -> tuple[list[Any], str | None]:
    """The numbers that run along time, and the dimension of their stations if they have several."""
    along = time.dimensions[0]
    others = {
        one.name: [
            name for name in one.dimensions if name != along and len(dataset.dimensions[name]) > 1
        ]
        for one in dataset.variables.values()
        if along in one.dimensions
        and getattr(one.dtype, "kind", "") in ("f", "i", "u")
        and one.name not in (time.name, _text(time, "bounds"))
    }
    latitude = _site_variable(dataset, "latitude")
    places = [name for name in getattr(latitude, "dimensions", ()) if [name] in others.values()]
    across = places[0] if places else None
    series = [dataset[name] for name, more in others.items() if more in ([], [across])]
    if not series:
        raise document.error("holds a grid or profiles, not a station's series. Extract one point.")
    return series, across


def _site_variable(dataset: Any, key: str) -> Any:
    for one in dataset.variables.values():
        names = (_text(one, "standard_name"), _text(one, "cf_role"), one.name.lower())
        if {*names} & {*_SITE[key]} and not (key == "elevation" and "deg" in _text(one, "units")):
            return one
    return None


def _site(dataset: Any, across: str | None, number: int) -> dict[str, str]:
    import netCDF4

    site = {}
    for key, names in _SITE.items():
        variable = _site_variable(dataset, key)
        stated = [_text(dataset, name) for name in names]
        if variable is not None:
            values = np.asarray(variable[...])
            values = netCDF4.chartostring(values) if values.dtype == "S1" else values
            if values.size == 1 or across in variable.dimensions:
                stated.insert(0, " ".join(str(values.flat[number % values.size]).split()))
        if any(stated):
            site[key] = next(filter(None, stated))
    return {"station": str(number + 1)} | site if across else site


def _values(variable: Any, across: str | None, number: int) -> np.ndarray:
    own = tuple(number if name == across else slice(None) for name in variable.dimensions)
    return np.ma.filled(variable[own].astype(float), np.nan).ravel()


def _description(variable: Any, series: list[Any]) -> str:
    """With the legend of a flag, in the words that tables use."""
    text = _text(variable, "standard_name") or _text(variable, "long_name")
    if "standard_name" in variable.ncattrs() and "tilt" in _text(variable, "long_name").lower():
        text = _text(variable, "long_name")
    meanings = _text(variable, "flag_meanings").split()
    is_flag = meanings or "flag" in text.lower() or "quality" in text.lower()
    for owner in series:
        if is_flag and variable.name in _text(owner, "ancillary_variables").split():
            text = f"quality flag for {owner.name}, {text}"
    if "flag_values" in variable.ncattrs():
        codes = np.atleast_1d(variable.flag_values).tolist()
        text += "".join(f"; {code} = {word}" for code, word in zip(codes, meanings, strict=False))
    elif "flag_masks" in variable.ncattrs() or _text(variable, "flag_method") == "bit":
        # A bit marks a failed test, unless one of them is called good.
        text += "" if "good" in " ".join(meanings).lower() else "; 0 = good; other = failed"
    return text
