"""`open_results`, and the `Results` that it gives."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from heliocheck.api.arguments import Names, PathLike, absolute, chosen, plain
from heliocheck.api.estimates import FinerRows, Selection
from heliocheck.api.exporting import export
from heliocheck.api.output_paths import is_same_file
from heliocheck.api.overview import Overview, overview_of
from heliocheck.api.scratch import PortableFolder
from heliocheck.errors import HeliocheckError
from heliocheck.project import Project
from heliocheck.settings.base import suggestion
from heliocheck.store.database import quoted
from heliocheck.store.querying import executed, querying


class Results:
    """The results of a project, or of one call of `validate`.

    Get one from `open_results`, `run` or `validate`. It holds no file open and no copy of the
    tables: each call reads what was last published, so it follows a later run. It can be copied,
    pickled and returned from a process pool. The pickle of a project's results names their folder;
    that of `validate` without a `folder` holds the results themselves.

    In the tables, radiation is in MJ/m² a day and sunshine in hours a day. docs/results.md
    describes their columns.
    """

    def __init__(self, folder: Path | PortableFolder, read_from: Sequence[Path] = ()) -> None:
        self._folder = folder
        self._read_from = tuple(read_from)  # the files behind a validated frame

    @property
    def tables(self) -> list[str]:
        """The names of the tables, in alphabetical order."""
        with self._opened() as project, querying(_database_of(project)) as connection:
            names = connection.execute("SHOW TABLES").fetchall()
        return sorted(name for (name,) in names)

    @property
    def report(self) -> Path:
        """The report's first page, an HTML file. `validate` draws one only if given `folder`."""
        if isinstance(self._folder, PortableFolder):
            raise HeliocheckError("No report was drawn. To get one, give `validate` a `folder`.")
        page = Project(self._folder).report / "index.html"
        if not page.exists():
            raise HeliocheckError(f"{page} does not exist. Run the project again.")
        return page

    def table(self, name: str) -> pd.DataFrame:
        """Read one table.

        Parameters
        ----------
        name : str
            One of `tables`, such as ``"monthly"``, ``"metrics"`` or ``"recommended"``.

        Returns
        -------
        pandas.DataFrame
            All its rows, of all stations. NULL is NaN, NaT or ``pandas.NA``.

        Raises
        ------
        HeliocheckError
            If there is no such table. The message names the nearest.
        """
        if name not in (known := self.tables):
            raise HeliocheckError(f"There is no table '{name}'. {suggestion(str(name), known)}")
        return self.query(f"FROM {quoted(name)}")

    def query(
        self,
        sql: str,
        parameters: Sequence[Any] | Mapping[str, Any] | None = None,
        *,
        station: str | None = None,
    ) -> pd.DataFrame:
        """Run SQL on the tables. Like ``heliocheck query``, it can read files and writes none.

        Parameters
        ----------
        sql : str
            DuckDB's SQL.
        parameters : sequence or dict, optional
            A value for each ``?`` in `sql`, or by name for each ``$name``. Values given here are
            never read as SQL.
        station : str, optional
            Query this station's ``observations``, its values as they were read, instead.

        Returns
        -------
        pandas.DataFrame
            The result of the last statement.

        Raises
        ------
        HeliocheckError
            If the SQL is wrong, or would write.
        """
        if isinstance(parameters, str):
            raise HeliocheckError(f"parameters: give a list, such as [{parameters!r}].")
        with self._opened() as project:
            path = _database_of(project) if station is None else _observations_of(project, station)
            with executed(path, sql, plain(parameters)) as result:
                return result.df()

    def estimates(
        self,
        scale: Literal["daily", "hourly"],
        station: Names | None = None,
        channel: Names | None = None,
        method: Names | None = None,
    ) -> pd.DataFrame:
        """Read the methods' daily or hourly estimates, beside the measurements.

        Parameters
        ----------
        scale : {"daily", "hourly"}
            Monthly estimates are in the table ``estimates``.
        station, channel, method : str or list of str, optional
            Only these. The default is all that have estimates at this scale.

        Returns
        -------
        pandas.DataFrame
            A row for each station, channel, method and time that has an estimate.

            - ``station``, ``channel``, ``method``
            - ``day``, in the station's standard time; or ``start_utc`` and ``end_utc``
            - ``estimated``, and ``measured``, which is NaN where there is no valid measurement
            - ``unit``: ``MJ/m2`` for a day's sum, ``W/m2`` for an hour's mean, ``h`` for sunshine
            - ``status`` of the month's estimate, and ``measured_status`` of its measurement
            - ``derived``, true where ``measured`` was worked out from other channels
            - ``synthetic``, true for invented data

        Raises
        ------
        HeliocheckError
            If a station's inputs have changed since its results, or if a station, channel or
            method that was named has no estimates at this scale.

        Warns
        -----
        UserWarning
            For each failed or skipped station that is left out, if none was named.
        """
        with self._opened() as project:
            parts = [
                part.astype(dict.fromkeys(part.select_dtypes("category"), "str"))
                for part in _finer_rows(project, scale, station, channel, method)
            ]
        return pd.concat(parts, ignore_index=True)

    def export(
        self,
        path: PathLike,
        scale: Literal["daily", "hourly"] = "daily",
        station: Names | None = None,
        channel: Names | None = None,
        method: Names | None = None,
    ) -> Path:
        """Write the rows of `estimates` to a file, without holding them all in memory.

        Parameters
        ----------
        path : str or path
            Ends in ``.csv`` or ``.parquet``. A file that is there is replaced, in one step,
            unless it is an input.
        scale, station, channel, method
            As for `estimates`, which also gives the columns and their units.

        Returns
        -------
        pathlib.Path
            The file that was written.

        Raises
        ------
        HeliocheckError
            As `estimates` does, or if the file cannot be written. Also if it is an input of the
            project or of `read`, or if a station would read it as data.
        """
        target = absolute(path)
        if any(is_same_file(target, file) for file in self._read_from):
            raise HeliocheckError(
                f"{target} holds the measurements that were validated. Choose another name. "
                "Nothing was written."
            )
        with self._opened() as project:
            export(target, _finer_rows(project, scale, station, channel, method), project.root)
        return target

    def __repr__(self) -> str:
        return self._overview().text()

    def _repr_html_(self) -> str:
        return self._overview().html()

    def _overview(self) -> Overview:
        try:
            with self._opened() as project:
                return overview_of(_database_of(project))
        except HeliocheckError as error:
            return Overview(f"heliocheck results that cannot be read: {error}", [])

    @contextmanager
    def _opened(self) -> Iterator[Project]:
        if isinstance(self._folder, PortableFolder):
            with self._folder.opened() as folder:
                yield Project(folder)
        else:
            yield Project(self._folder)


def _database_of(project: Project) -> Path:
    if not project.database.exists():
        raise HeliocheckError(
            f"{project.checked().database} does not exist. Run the project first, with "
            "`heliocheck run` or heliocheck.run()."
        )
    return project.database


def _observations_of(project: Project, station: str) -> Path:
    known = sorted(path.stem for path in project.observations_folder.glob("*.duckdb"))
    if station not in known:
        raise HeliocheckError(
            f"There are no observations of '{station}'. {suggestion(str(station), known)}"
        )
    return project.observations(station)


def _finer_rows(
    project: Project, scale: str, station: Names | None, channel: Names | None, method: Names | None
) -> FinerRows:
    names = chosen("station", station), chosen("channel", channel), chosen("method", method)
    rows = FinerRows(project.root, Selection(scale, *names))
    for text in rows.warnings:
        warnings.warn(text, stacklevel=3)
    return rows


def open_results(folder: PathLike = ".") -> Results:
    """Open the results that a project last published. Nothing is run.

    Parameters
    ----------
    folder : str or path, default "."
        The project's folder, which holds ``stations`` and ``results``.

    Returns
    -------
    Results

    Raises
    ------
    HeliocheckError
        If the project has not been run, or its database cannot be read.
    """
    root = absolute(folder)
    with querying(_database_of(Project(root))):
        return Results(root)
