"""`heliocheck verify`."""

import typer

from heliocheck.cli.options import Cores


def verify(cores: Cores = None) -> None:
    """Recompute everything and name what differs from the results, which stay as they are."""
    from heliocheck.project import Project
    from heliocheck.running import verify as verifying

    differences = verifying.verify(Project.here(), cores)
    print("\n".join(differences) or "Verified: the recomputed tables and report are identical.")
    raise typer.Exit(int(bool(differences)))
