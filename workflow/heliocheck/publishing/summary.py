"""The few lines that end a run."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from heliocheck import wording
from heliocheck.channels import STATE_CHANNELS
from heliocheck.pipeline.plan import Plan

if TYPE_CHECKING:
    from heliocheck.store.database import Connection

_MOST_STATIONS_LISTED = 20

_STATIONS = f"""
    WITH months AS (
        SELECT station, count(*) AS months, count_if(usable) AS usable
        FROM (
            SELECT station, bool_or(status IN ('complete', 'partial')) AS usable
            FROM monthly WHERE channel NOT IN {STATE_CHANNELS} GROUP BY station, year, month
        ) GROUP BY station
    ), flagged AS (
        SELECT station,
               count(DISTINCT finding_id) FILTER (severity = 'warning') AS warnings,
               count(DISTINCT finding_id) FILTER (severity = 'error') AS errors
        FROM findings GROUP BY station
    ), scored AS (
        SELECT station, count(DISTINCT method) AS methods FROM metrics
        SEMI JOIN (FROM methods WHERE kind <> 'bound') USING (station, method) GROUP BY station
    )
    SELECT station, status, message, coalesce(months, 0), coalesce(usable, 0)::INTEGER,
           coalesce(methods, 0), coalesce(warnings, 0), coalesce(errors, 0), synthetic
    FROM stations LEFT JOIN months USING (station) LEFT JOIN flagged USING (station)
    LEFT JOIN scored USING (station) ORDER BY station
"""


def summary_rows(results: "Connection") -> list[Any]:
    """They are kept in publish's receipt, as a user may be holding the database."""
    return results.execute(_STATIONS).fetchall()


def published_rows(plan: Plan, only: Sequence[str]) -> list[Any]:
    receipt = plan.receipt(plan.project.receipt("publish"))
    rows = receipt.notes["summary"] if receipt else []
    return [row for row in rows if not only or row[0] in only]


def all_went_well(plan: Plan, only: Sequence[str]) -> bool:
    done = all(
        status == "skipped" or (status == "ok" and not message)
        for _, status, message, *_ in published_rows(plan, only)
    )
    return done and not _project_problems(plan)


def _project_problems(plan: Plan) -> list[str]:
    """A line for each part of the run that failed and that belongs to no station."""
    receipt = plan.receipt(plan.project.receipt("publish"))
    if not receipt:
        return []
    problems = {"network": receipt.notes.get("network"), "report": receipt.message}
    return [f"{part}: failed: {problem}" for part, problem in problems.items() if problem]


def print_summary(plan: Plan, only: Sequence[str] = (), strict: bool = False) -> int:
    """Returns the exit status: 1 unless all went well and, if `strict`, no finding is an error."""
    project, rows = plan.project, published_rows(plan, only)
    failed = with_errors = 0
    for station, status, message, months, usable, methods, warnings, errors, synthetic in rows:
        failed += status == "failed"
        with_errors += errors > 0
        if message or status != "ok":
            print(f"{station}: {status}: " + message.replace("\n", "\n    "))
        elif len(rows) <= _MOST_STATIONS_LISTED or (strict and errors):
            measured = f"{usable} of {wording.count(months, 'month')} usable"
            print(
                f"{station}{' (synthetic)' * synthetic}: "
                f"{measured if months else 'nothing measured'}, "
                f"{wording.count(methods, 'method')} scored, "
                f"{wording.count(warnings, 'warning')}, {wording.count(errors, 'error')}"
            )
    if not rows:
        print("There are no stations yet. Add one with `heliocheck add`.")
    else:
        done = sum(row[1] == "ok" for row in rows)
        print(f"{wording.count(done, 'station')} done" + (f", {failed} failed." if failed else "."))
    for line in _project_problems(plan):
        print(line)
    if strict and with_errors:
        print(f"--strict: findings of severity error at {wording.count(with_errors, 'station')}.")
    print(f"Report:   {project.report / 'index.html'}\nDatabase: {project.database}")
    return int(not all_went_well(plan, only) or bool(strict and with_errors))
