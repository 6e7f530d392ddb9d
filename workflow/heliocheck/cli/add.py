"""`heliocheck add`."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer


def _option(name: str, metavar: str, help_text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=help_text, show_default=False)


Text = str | None
Texts = list[str] | None


def add(
    station_id: Annotated[str, typer.Argument(metavar="ID", show_default=False)],
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", show_default=False)],
    lat: Annotated[float | None, _option("--lat", "DEG", "Latitude, north positive.")] = None,
    lon: Annotated[float | None, _option("--lon", "DEG", "Longitude, east positive.")] = None,
    utc_offset: Annotated[
        float | None, _option("--utc-offset", "H", "Standard time, in which days are cut.")
    ] = None,
    name: Annotated[Text, _option("--name", "TEXT", "The station's name in reports.")] = None,
    elevation: Annotated[float | None, _option("--elevation", "M", "Height above the sea.")] = None,
    albedo: Annotated[
        Text, _option("--albedo", "A", "A number, twelve, a surface such as concrete, or snow.")
    ] = None,
    plane: Annotated[
        Texts, _option("--plane", "NAME=TILT,AZIMUTH", "A plane, as south30=30,180. Repeatable.")
    ] = None,
    channel: Annotated[
        Texts,
        _option(
            "--channel",
            "CHANNEL=COLUMN",
            "As ghi=global or gti_south30=poa; dhi=none leaves one out. Repeatable.",
        ),
    ] = None,
    unit: Annotated[Texts, _option("--unit", "CHANNEL=UNIT", "As ghi=J/cm2. Repeatable.")] = None,
    flag: Annotated[
        Texts,
        _option("--flag", "CHANNEL=COLUMN:CODES", "The usable codes, as ghi=QC:0,1. Repeatable."),
    ] = None,
    days: Annotated[
        Texts, _option("--days", "CHANNEL=COLUMN", "How many days each sum covers. Repeatable.")
    ] = None,
    coverage: Annotated[
        Texts, _option("--coverage", "CHANNEL=COLUMN", "Each value's hours, readings or percent.")
    ] = None,
    running_total: Annotated[
        Texts,
        _option("--running-total", "CHANNEL=PERIOD", "Summed since the day, month or year began."),
    ] = None,
    time: Annotated[
        Texts, _option("--time", "COLUMN[,COLUMN...]", "The date and time columns.")
    ] = None,
    zone: Annotated[
        Text, _option("--zone", "ZONE", "Of the stamps: UTC, +09:00, Europe/Vienna or solar.")
    ] = None,
    label: Annotated[
        Text, _option("--label", "LABEL", "A stamp is its row's start, end or instant.")
    ] = None,
    step: Annotated[Text, _option("--step", "STEP", "As 10min, 1h, 1d, ten-day or month.")] = None,
    date_order: Annotated[Text, _option("--date-order", "ORDER", "dmy, mdy or ymd.")] = None,
    time_end: Annotated[
        Text, _option("--time-end", "COLUMN", "The column of each row's last day.")
    ] = None,
    year: Annotated[
        Text, _option("--year", "YEAR", "Of dates that have none; `name` takes the file's.")
    ] = None,
    first_year: Annotated[
        int | None, _option("--first-year", "YEAR", "Two-digit years are this one or later.")
    ] = None,
    era: Annotated[Text, _option("--era", "ERA", "As showa, heisei, buddhist or minguo.")] = None,
    first_month: Annotated[
        int | None, _option("--first-month", "N", "Of a financial year, as 4 for April.")
    ] = None,
    year_named_for: Annotated[
        Text,
        _option("--year-named-for", "END", "A financial year has the number of its start or end."),
    ] = None,
    long_term: Annotated[
        bool, typer.Option("--long-term", help="The rows are long-term monthly means.")
    ] = False,
    missing: Annotated[
        Texts, _option("--missing", "CODE", "A code for no value. Repeatable.")
    ] = None,
    zero: Annotated[
        Texts, _option("--zero", "SIGN", "A sign for none of it, or `blank`. Repeatable.")
    ] = None,
    station: Annotated[
        Text, _option("--station", "NAME", "Which one, in a file of several stations.")
    ] = None,
    sheet: Annotated[
        Text, _option("--sheet", "NAME", "Which sheet, or which file in an archive.")
    ] = None,
    file_format: Annotated[
        Text, _option("--format", "FORMAT", "As table, jma, dwd, knmi or toa5.")
    ] = None,
    encoding: Annotated[Text, _option("--encoding", "NAME", "As cp1250 or gb18030.")] = None,
    decimal: Annotated[Text, _option("--decimal", "MARK", "The decimal mark: . or ,")] = None,
) -> None:
    """Add a station from its files as they came.

    Copies the files, writes station.yaml, and prints what it understood with the evidence for
    each guess. --lat and --lon are needed unless a file states them; the other options correct
    a guess.
    """
    from heliocheck.adding.add import add_station
    from heliocheck.adding.request import Request, pairs, parse_flags, parse_planes
    from heliocheck.project import Project

    request = Request(
        tuple(files),
        lat,
        lon,
        utc_offset=utc_offset,
        name=name,
        elevation=elevation,
        albedo=albedo,
        planes=parse_planes(plane or ()),
        format=file_format,
        time_columns=tuple(time or ()),
        zone=zone,
        label=label,
        step=step,
        date_order=date_order,
        long_term=long_term,
        columns=pairs("--channel", channel or (), "ghi=global"),
        units=pairs("--unit", unit or (), "ghi=J/cm2"),
        missing=tuple(missing or ()),
        station=station,
        sheet=sheet,
        encoding=encoding,
        decimal=decimal,
        time_end=time_end,
        year=year,
        first_year=first_year,
        era=era,
        first_month=first_month,
        year_named_for=year_named_for,
        zero=tuple(zero or ()),
        flags=parse_flags(flag or ()),
        days=pairs("--days", days or (), "ghi=n_days"),
        coverages=pairs("--coverage", coverage or (), "ghi=n_hours"),
        running_totals=pairs("--running-total", running_total or (), "ghi=month"),
        prompt=typer.prompt if sys.stdin and sys.stdin.isatty() and sys.stdout.isatty() else None,
    )
    print("\n".join(add_station(Project.here(), station_id, request)))
