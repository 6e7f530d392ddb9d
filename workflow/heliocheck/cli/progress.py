"""What a slow command is doing, apart from its output."""

import typer

from heliocheck.wording import printable


def show_step(step: str) -> None:
    typer.echo(f"{printable(step)} ...", err=True)
