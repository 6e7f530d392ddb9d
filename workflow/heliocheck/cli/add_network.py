"""`heliocheck add-network`."""

import sys
from pathlib import Path
from typing import Annotated

from heliocheck.cli import options
from heliocheck.cli.options import Texts, option
from heliocheck.cli.progress import show_step

_LINES_IN_A_LOG = 10  # of progress, where it is not shown on a terminal


def add_network(
    files: options.Files,
    sites: Annotated[
        Path | None, option("--sites", "FILE", "The list of the stations' places.")
    ] = None,
    station: Annotated[
        Texts, option("--station", "NAME", "Only this one, by its id or name. Repeatable.")
    ] = None,
    utc_offset: options.UtcOffset = None,
    albedo: options.Albedo = None,
    plane: options.Planes = None,
    channel: options.Channels = None,
    unit: options.Units = None,
    flag: options.Flags = None,
    days: options.Days = None,
    time: options.Time = None,
    zone: options.Zone = None,
    label: options.Label = None,
    step: options.Step = None,
    date_order: options.DateOrder = None,
    missing: options.Missing = None,
    sheet: options.Sheet = None,
    file_format: options.FileFormat = None,
    encoding: options.Encoding = None,
    decimal: options.Decimal = None,
    product: Annotated[
        str | None, option("--product", "NAME", "As for `add`; none if the files are measured.")
    ] = None,
) -> None:
    """Add every station in a provider's files, or update them with newer files.

    --sites is needed unless the files state the places. The options from --utc-offset on are those
    of `add`, and apply to every new station.
    """
    from heliocheck.adding.network import add
    from heliocheck.adding.request import Request, pairs, parse_flags, parse_planes
    from heliocheck.project import Project

    request = Request(
        tuple(files),
        utc_offset=utc_offset,
        albedo=albedo,
        planes=parse_planes(plane or ()),
        columns=pairs("--channel", channel or (), "ghi=global"),
        units=pairs("--unit", unit or (), "ghi=J/cm2"),
        flags=parse_flags(flag or ()),
        days=pairs("--days", days or (), "ghi=n_days"),
        time_columns=tuple(time or ()),
        zone=zone,
        label=label,
        step=step,
        date_order=date_order,
        missing=tuple(missing or ()),
        sheet=sheet,
        format=file_format,
        encoding=encoding,
        decimal=decimal,
        product=product,
        progress=show_step,
    )
    print("\n".join(add.add_network(Project.here(), request, sites, station or (), _show)))


def _show(what: str, done: int, total: int) -> None:
    line = f"  {done:,} of {total:,} {what}"
    if sys.stdout.isatty():
        print(line, end="\r" if done < total else "\n", flush=True)
    elif done == total or done % (total // _LINES_IN_A_LOG + 1) == 0:
        print(line, flush=True)
