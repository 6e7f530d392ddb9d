"""NetCDF time series, rewritten as tab-separated text by the CF conventions.

The first line says what the stamps mean, what the user should be told, and where the file says that
it comes from. Rows of names, units and descriptions follow. The site stands in columns of its own.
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
from heliocheck.readers.reading import LONG_TERM_YEAR

TITLE = "# NetCDF"
WITH_BOUNDS, SAMPLED = "stamps start their rows", "values are samples"
CLIMATOLOGY = "values are long-term means"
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
_LOST_IN_THE_REFORM = re.compile(r"(?<= since )1582-10-(0?[5-9]|1[0-4])(?!\d)")
_YEAR_DAYS = 365.2425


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
    stamps, meaning, note = _stamps(dataset, time, series, document)
    origin = " ".join(_text(dataset, name)[:300] for name in ("title", "source", "institution"))
    sites = [
        _site(dataset, across, n) for n in range(len(dataset.dimensions[across]) if across else 1)
    ]
    if len(stamps) * len(sites) > limits.MAX_ROWS:
        raise document.error(f"has more than the limit of {limits.MAX_ROWS:,} rows. Split it.")
    header = [
        [TITLE, meaning, note, origin],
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


def _bounds_name(time: Any) -> str:
    return _text(time, "climatology") or _text(time, "bounds")


def _stamps(
    dataset: Any, time: Any, series: list[Any], document: Document
) -> tuple[np.ndarray, str, str]:
    """Give each row's stamp as text, what the stamps mean, and any note for the user."""
    sampled = _are_samples(series, time)
    # A sample is of its own time, wherever that lies between the bounds.
    bounds = None if sampled else dataset.variables.get(_bounds_name(time))
    if bounds is None:
        starts, ends = _moments(time, time[:], document), None
    else:
        starts = _moments(time, bounds[:].min(axis=1), document)
        ends = _moments(time, bounds[:].max(axis=1), document)
    # Tools that average over years often leave no other sign of it than the bounds.
    if (
        _text(time, "climatology")
        or any("over years" in _text(one, "cell_methods") for one in series)
        or (ends is not None and (ends - starts > np.timedelta64(366, "D")).all())
    ):
        return _long_term_months(starts, ends, document)
    meaning = SAMPLED if sampled else "" if bounds is None else WITH_BOUNDS
    note = ""
    if _units(time) != _text(time, "units"):
        note = (
            "Its time counts from a day that the calendar reform of 1582 left out, which is read "
            "as a Julian date. If the period is ten days late, set the file's calendar to "
            "proleptic_gregorian."
        )
    return np.where(np.isnat(starts), "", np.datetime_as_string(starts)), meaning, note


def _long_term_months(
    starts: np.ndarray, ends: np.ndarray | None, document: Document
) -> tuple[np.ndarray, str, str]:
    """Stamp a climatology's rows. Its bounds run from the first year's month to the last year's."""
    note, middles, are_months = "", starts, not np.isnat(starts).any()
    if ends is not None:
        days_in_a_year = (ends - starts) / np.timedelta64(1, "D") % _YEAR_DAYS
        are_months = bool(((days_in_a_year > 25) & (days_in_a_year < 33)).all())
        half_month = np.timedelta64(14, "D")
        middles = starts + half_month
        years = np.array([middles.min(), ends.max() - half_month]).astype("datetime64[Y]")
        note = f"The values are long-term monthly means of {years[0]} to {years[1]}."
    months = middles.astype("datetime64[M]").astype(np.int64) % 12
    if not are_months or len(set(months)) < len(months):
        raise document.error(
            "is a climatology, but not one of calendar months. Long-term means are read only by "
            "month: average it to months, or use the dated series."
        )
    stamps = np.datetime_as_string(np.datetime64(f"{LONG_TERM_YEAR}-01") + months)
    return stamps, CLIMATOLOGY, note


def _units(time: Any) -> str:
    """Give the time's units, with a start in the gap of October 1582 as its Gregorian date.

    In CF's standard calendar, dates before 15 October 1582 are Julian.
    """
    units = _text(time, "units")
    if _text(time, "calendar").lower() == "proleptic_gregorian":
        return units
    return _LOST_IN_THE_REFORM.sub(lambda day: f"1582-10-{int(day[1]) + 10}", units)


def _moments(time: Any, counts: Any, document: Document) -> np.ndarray:
    """Turn counts in the time's units into datetime64[s], with NaT for those that are missing."""
    import netCDF4

    calendar = _text(time, "calendar").lower() or "standard"
    if calendar not in _REAL_CALENDARS:
        raise document.error(f"has a model's calendar, {calendar}, so its dates are no real days.")
    counts = np.ma.filled(counts.astype(float), np.nan)
    first = float(np.floor(np.nanmin(counts)))
    # The library places one count and its next; the rest follow far faster by arithmetic.
    try:
        placed = np.asarray(netCDF4.num2date([first, first + 1], _units(time), calendar))
    except ValueError:
        raise document.error(_why_uncountable(_units(time), calendar)) from None
    origin, following = (np.datetime64(moment.isoformat(), "us") for moment in placed)
    unit_s = (following - origin) / np.timedelta64(1, "s")
    seconds = np.rint((counts - first) * unit_s + origin.astype(np.int64) / 1e6)
    moments = np.nan_to_num(seconds).astype(np.int64).view("datetime64[s]")
    return np.where(np.isnan(seconds), np.datetime64("NaT", "s"), moments)


def _why_uncountable(units: str, calendar: str) -> str:
    """Say whether the unit or the start of a time's units is at fault."""
    import netCDF4

    unit, _, start = units.partition(" since ")
    try:
        netCDF4.num2date([0], f"{unit} since 2000-01-01", calendar)
    except ValueError:
        return (
            f"counts its time in '{unit[:40]}', which has no fixed length. Write it in days, "
            "hours or seconds since a date."
        )
    return (
        f"counts its time from '{start[:40]}', which is no date in the {calendar} calendar. "
        "Correct the start in the time's units, and write it like 2020-01-31 00:00."
    )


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
        and one.name not in (time.name, _bounds_name(time))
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
