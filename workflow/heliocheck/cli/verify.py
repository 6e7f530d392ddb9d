"""`heliocheck verify`."""

from typing import Annotated

import typer


def verify(
    cores: Annotated[int | None, typer.Option(min=1, help="Cores to use. Default: all.")] = None,
) -> None:
    """Recompute everything and name what differs from the results, which stay as they are."""
    from heliocheck.project import Project
    from heliocheck.running import verify as verifying

    differences = verifying.verify(Project.here(), cores)
    print("\n".join(differences) or "Verified: the recomputed tables and report are identical.")
    raise typer.Exit(int(bool(differences)))
