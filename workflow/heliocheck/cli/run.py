"""`heliocheck run`."""

from typing import Annotated

import typer

from heliocheck.cli.options import Cores


def run(
    snakemake_options: Annotated[
        list[str] | None, typer.Argument(metavar="[-- SNAKEMAKE OPTIONS]", show_default=False)
    ] = None,
    station: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Run only this station. Repeatable.")
    ] = None,
    cores: Cores = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail on findings of severity error.")
    ] = False,
) -> None:
    """Bring the database and the report up to date."""
    from heliocheck.running import launch

    raise typer.Exit(launch.run(station or [], cores, snakemake_options or [], strict))
