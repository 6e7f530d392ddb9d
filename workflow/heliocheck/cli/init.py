"""`heliocheck init`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", show_default=False)],
    examples: Annotated[
        bool, typer.Option("--examples", help="Include the bundled stations.")
    ] = False,
) -> None:
    """Start a project. Nothing that is already in DIR is changed."""
    from heliocheck.adding.new_project import start_project
    from heliocheck.api.output_paths import check_output_folder
    from heliocheck.project import Project

    if not Project(folder).stations_folder.is_dir():  # a project may be given what it lacks
        check_output_folder(folder)
    start_project(folder, examples)
    following = "heliocheck run" if examples else "heliocheck add ID FILE --lat L --lon L"
    print(f"The project is ready. Next:\n  cd {shlex.quote(str(folder))}\n  {following}")
