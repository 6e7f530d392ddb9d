"""`read`."""

import glob
import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Literal

import pandas as pd

from heliocheck.adding.request import Request, parse_flags
from heliocheck.api.arguments import Names, PathLike, Planes, by_name, planes_of, texts
from heliocheck.api.framing import frame_of
from heliocheck.api.keywords import in_keywords, naming_keywords
from heliocheck.errors import HeliocheckError


def read(
    files: PathLike | Iterable[PathLike],
    *,
    latitude: float | None = None,
    longitude: float | None = None,
    utc_offset: float | None = None,
    elevation: float | None = None,
    planes: Planes | None = None,
    channels: Mapping[str, str | None] | None = None,
    units: Mapping[str, str] | None = None,
    flags: Mapping[str, str] | None = None,
    days: Mapping[str, str] | None = None,
    coverage: Mapping[str, str] | None = None,
    running_totals: Mapping[str, str] | None = None,
    time: Names | None = None,
    zone: str | None = None,
    label: Literal["start", "end", "instant"] | None = None,
    step: str | None = None,
    date_order: Literal["dmy", "mdy", "ymd", "yyddd", "excel"] | None = None,
    time_end: str | None = None,
    year: int | str | None = None,
    first_year: int | None = None,
    era: str | None = None,
    first_month: int | None = None,
    year_named_for: Literal["start", "end"] | None = None,
    long_term: bool = False,
    missing: str | float | Iterable[str | float] | None = None,
    zero: Names | None = None,
    station: str | int | None = None,
    sheet: str | None = None,
    format: str | None = None,
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
    product: str | None = None,
    typical_year: bool = False,
) -> pd.DataFrame:
    """Read one station's files as they came, with the guesses of ``heliocheck add``.

    The place is needed unless a file states it. Every other keyword corrects a guess, as the
    command's option of that name does. No project is needed, and nothing is written.

    Parameters
    ----------
    files : str, path or a list of them
        Files, folders, or patterns such as ``"data/*.csv"``.
    latitude, longitude : float, optional
        In degrees. North and east are positive.
    utc_offset : float, optional
        The station's standard time, in hours ahead of UTC. Days are cut in it.
    elevation : float, optional
        In metres above the sea.
    planes : dict, optional
        Tilt and azimuth in degrees by name, as ``{"south30": (30, 180)}``. Azimuth 90 is east.
    channels : dict, optional
        The column of each channel, as ``{"gti_south30": "poa"}``. None leaves a channel out.
    units : dict, optional
        The unit that a channel has in the file, as ``{"ghi": "J/cm2"}``.
    flags : dict, optional
        A channel's column of quality codes and the usable ones, as ``{"ghi": "QC:0,1"}``.
    days, coverage : dict, optional
        The column that counts the days behind a channel's sums; or their hours or percent.
    running_totals : dict, optional
        For a channel that is summed from row to row: ``"day"``, ``"month"`` or ``"year"``.
    time : str or list of str, optional
        The columns of the date and time.
    zone : str, optional
        Of the file's stamps: ``"UTC"``, ``"+09:00"``, ``"Europe/Vienna"`` or ``"solar"``.
    label : {"start", "end", "instant"}, optional
        The moment of its row that a stamp in the file gives.
    step : str, optional
        The length of a row, as ``"10min"``, ``"1h"``, ``"1d"``, ``"ten-day"`` or ``"month"``.
    date_order : {"dmy", "mdy", "ymd", "yyddd", "excel"}, optional
        Where the dates allow more than one.
    time_end : str, optional
        The column of each row's last day.
    year, first_year, era, first_month, year_named_for : optional
        For years that are absent, of two digits, of an era or financial. See docs/tables.md.
    long_term : bool, default False
        The rows are long-term monthly means.
    missing, zero : str, number or a list of them, optional
        The codes for no value, and the signs for none of it.
    station, sheet : str, optional
        Which one, in a file of several stations, a workbook or an archive.
    format, encoding, decimal : str, optional
        As ``"table"``, ``"cp1250"`` and ``","``. See docs/formats.md.
    product : str, optional
        The name of the satellite or reanalysis series that the files hold.
    typical_year : bool, default False
        The product's rows have no real dates.

    Returns
    -------
    pandas.DataFrame
        A column for each channel, in the file's own units, which ``attrs["units"]`` gives. The
        values are not yet screened. The index is in the station's standard time, and gives the
        start of each row, or the moment of a sample if ``attrs["label"]`` is ``"instant"``.

        Rows of several lengths add the column ``duration``. Values that cover only a part of
        their row add ``<channel>:days_lacking``, which is -1 where the part is unknown.

        ``attrs`` also has ``files``, ``step``, ``site``, ``planes``, ``part_sums``, ``long_term``,
        ``product``, ``computed``, ``guesses`` and ``not_read``. `validate` takes them from there.

    Raises
    ------
    HeliocheckError
        If a file cannot be read or leaves something open, or if the files mix measurements with
        a product, or dated rows with long-term means.

    Warns
    -----
    UserWarning
        Of a doubtful guess, unreadable rows, conflicting values, values that the provider calls
        unusable, which become NaN, and values that cover only a part of their row.
    """
    with naming_keywords():
        flagged = _by_channel("flags", flags, "QC:0,1").items()
        request = Request(
            _paths(files),
            latitude,
            longitude,
            utc_offset=utc_offset,
            elevation=elevation,
            planes=planes_of(planes),
            columns=_by_channel("channels", channels, "global"),
            units=_by_channel("units", units, "W/m2"),
            flags=parse_flags(f"{channel}={rule}" for channel, rule in flagged),
            days=_by_channel("days", days, "n_days"),
            coverages=_by_channel("coverage", coverage, "n_hours"),
            running_totals=_by_channel("running_totals", running_totals, "month"),
            time_columns=texts(time),
            zone=zone,
            label=label,
            step=step,
            date_order=date_order,
            time_end=time_end,
            year=None if year is None else str(year),
            first_year=first_year,
            era=era,
            first_month=first_month,
            year_named_for=year_named_for,
            long_term=long_term,
            missing=texts(missing),
            zero=texts(zero),
            station=None if station is None else str(station),
            sheet=sheet,
            format=format,
            encoding=encoding,
            decimal=decimal,
            product=product,
            typical_year=typical_year,
        )
        frame, doubts = frame_of(request)
    for text in doubts:
        warnings.warn(in_keywords(text), stacklevel=2)
    return frame


def _by_channel(keyword: str, given: Mapping[str, object] | None, example: str) -> dict[str, str]:
    named = by_name(keyword, given, f'{{"ghi": "{example}"}}')
    return {channel: "none" if value is None else str(value) for channel, value in named.items()}


def _paths(files: PathLike | Iterable[PathLike]) -> tuple[Path, ...]:
    """There is no shell here to expand a pattern."""
    given = [files] if isinstance(files, str | os.PathLike) else files
    if not isinstance(given, Iterable) or hasattr(given, "read") or not (given := list(given)):
        raise HeliocheckError("files: give the path of a file, or a list of paths.")
    found: list[Path] = []
    for path in (Path(one).expanduser() for one in given):
        matches = [] if os.path.lexists(path) else sorted(glob.glob(str(path)))  # noqa: PTH207
        found += [*map(Path, matches)] or [path]
    return tuple(found)
