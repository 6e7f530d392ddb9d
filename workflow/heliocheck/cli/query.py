"""`heliocheck query`."""

import csv
import sys
from typing import Annotated

import typer

from heliocheck.cli.columns import print_columns
from heliocheck.errors import HeliocheckError
from heliocheck.spreadsheets import as_text


def query(
    sql: Annotated[str, typer.Argument(metavar="SQL", show_default=False)],
    as_csv: Annotated[bool, typer.Option("--csv", help="Print CSV, with all digits.")] = False,
    station: Annotated[
        str | None, typer.Option(metavar="ID", help="Query this station's observations instead.")
    ] = None,
) -> None:
    """Run SQL on the results. It can read other files too, and writes none."""
    from heliocheck.project import Project, check_station_id
    from heliocheck.store.querying import run_query

    project = Project()
    if station:
        check_station_id(station)
    path = project.observations(station) if station else project.database
    if not path.exists():
        raise HeliocheckError(
            f"{path} does not exist. Run `heliocheck run` in the project's folder."
        )
    names, rows = run_query(path, sql)
    if as_csv:
        csv.writer(sys.stdout, lineterminator="\n").writerows(
            map(as_text, row) for row in [names, *rows]
        )
    else:
        print_columns(names, rows)
