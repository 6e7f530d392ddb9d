"""The `heliocheck` command. Commands import what they need when called, to keep --help fast."""

import io
import sys

import typer

from heliocheck.cli.add import add
from heliocheck.cli.add_network import add_network
from heliocheck.cli.design import design
from heliocheck.cli.export import export
from heliocheck.cli.init import init
from heliocheck.cli.methods import methods
from heliocheck.cli.query import query
from heliocheck.cli.run import run
from heliocheck.cli.verify import verify
from heliocheck.errors import HeliocheckError

app = typer.Typer(
    help="Compare estimates of solar radiation with a station's measurements.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(init)
app.command()(add)
app.command()(add_network)
app.command()(run)
app.command()(query)
app.command()(export)
app.command()(methods)
app.command()(design)
app.command()(verify)


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors == "strict":
        sys.stdout.reconfigure(errors="backslashreplace")  # a file's name may be in any encoding
    try:
        app()
    except HeliocheckError as error:
        sys.exit(f"error: {error}")
