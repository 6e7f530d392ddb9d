"""`heliocheck add`."""

import sys
from typing import Annotated

import typer

from heliocheck.cli import options
from heliocheck.cli.options import Text, Texts, option
from heliocheck.cli.progress import show_step


def add(
    station_id: Annotated[str, typer.Argument(metavar="ID", show_default=False)],
    files: options.Files,
    lat: Annotated[float | None, option("--lat", "DEG", "Latitude, north positive.")] = None,
    lon: Annotated[float | None, option("--lon", "DEG", "Longitude, east positive.")] = None,
    utc_offset: options.UtcOffset = None,
    name: Annotated[Text, option("--name", "TEXT", "The station's name in reports.")] = None,
    elevation: Annotated[float | None, option("--elevation", "M", "Height above the sea.")] = None,
    albedo: options.Albedo = None,
    plane: options.Planes = None,
    channel: options.Channels = None,
    unit: options.Units = None,
    flag: options.Flags = None,
    days: options.Days = None,
    coverage: Annotated[
        Texts, option("--coverage", "CHANNEL=COLUMN", "Each value's hours, readings or percent.")
    ] = None,
    running_total: Annotated[
        Texts,
        option("--running-total", "CHANNEL=PERIOD", "Summed since the day, month or year began."),
    ] = None,
    time: options.Time = None,
    zone: options.Zone = None,
    label: options.Label = None,
    step: options.Step = None,
    date_order: options.DateOrder = None,
    time_end: Annotated[
        Text, option("--time-end", "COLUMN", "The column of each row's last day.")
    ] = None,
    year: Annotated[
        Text, option("--year", "YEAR", "Of dates that have none; `name` takes the file's.")
    ] = None,
    first_year: Annotated[
        int | None, option("--first-year", "YEAR", "Two-digit years are this one or later.")
    ] = None,
    era: Annotated[Text, option("--era", "ERA", "As showa, heisei, buddhist or minguo.")] = None,
    first_month: Annotated[
        int | None, option("--first-month", "N", "Of a financial year, as 4 for April.")
    ] = None,
    year_named_for: Annotated[
        Text,
        option("--year-named-for", "END", "A financial year has the number of its start or end."),
    ] = None,
    long_term: Annotated[
        bool, typer.Option("--long-term", help="The rows are long-term monthly means.")
    ] = False,
    missing: options.Missing = None,
    zero: Annotated[
        Texts, option("--zero", "SIGN", "A sign for none of it, or `blank`. Repeatable.")
    ] = None,
    station: Annotated[
        Text, option("--station", "NAME", "Which one, in a file of several stations.")
    ] = None,
    sheet: options.Sheet = None,
    file_format: options.FileFormat = None,
    encoding: options.Encoding = None,
    decimal: options.Decimal = None,
    product: Annotated[
        Text,
        option(
            "--product",
            "NAME",
            "The files are this satellite or reanalysis series; none if measured.",
        ),
    ] = None,
    typical_year: Annotated[
        bool, typer.Option("--typical-year", help="The product's rows have no real dates.")
    ] = False,
) -> None:
    """Add a station from its files as they came.

    Copies the files, writes station.yaml, and prints what it understood with the evidence for
    each guess. --lat and --lon are needed unless a file states them; the other options correct
    a guess. A product can be added to a station that exists.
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
        product=product,
        typical_year=typical_year,
        prompt=typer.prompt if sys.stdin and sys.stdin.isatty() and sys.stdout.isatty() else None,
        progress=show_step,
    )
    print("\n".join(add_station(Project.here(), station_id, request)))
