"""Run the network stage on the stations that have results, and write its receipt."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from heliocheck import atomic
from heliocheck.pipeline.faults import guarded
from heliocheck.pipeline.lock import exclusive
from heliocheck.pipeline.plan import Plan
from heliocheck.pipeline.receipts import write_receipt
from heliocheck.pipeline.runner import Order
from heliocheck.pipeline.stages import Job, config_in
from heliocheck.project import Project

if TYPE_CHECKING:
    import pandas as pd

    from heliocheck.network.members import Member
    from heliocheck.recommending.recommend import Recommendation
    from heliocheck.store.database import Table


def run_network(order: Order) -> None:
    """If it fails, the stations' own results are still published."""
    project, output = order.project, order.project.network_database
    with exclusive(project.work / ".network.lock"):
        plan = Plan(project)
        basis = order.params | {"members": plan.value_of("members", None)}
        receipt = guarded(partial(_compare, plan, order, output), basis, "network", order.log)
        if receipt.status != "ok":
            atomic.write_text(output, "")
        write_receipt(project.receipt("network"), receipt, [output], order.hashes)


def network_problem(plan: Plan) -> str:
    """Why the network's results cannot go with the stations' as they are now; empty if they can."""
    path = plan.project.receipt("network")
    receipt = plan.receipt(path)
    if receipt and receipt.status != "ok":
        return receipt.message
    same_stations = receipt and receipt.basis["members"] == plan.value_of("members", None)
    if receipt and same_stations and not receipt.damaged(path, plan.hashes):
        return ""
    return "The stations changed after they were compared. Run again."


def members_of(plan: Plan) -> list["Member"]:
    from heliocheck.network.members import Member
    from heliocheck.records.record import judged_records

    return [
        Member(
            job.station_id,
            job.station,
            job.config.quality,
            partial(judged_records, job.product("screen"), job.product("gate")),
        )
        for job in map(plan.last_job, plan.members())
    ]


def _compare(plan: Plan, order: Order, output: Path) -> None:
    from heliocheck.network.stage import network_rows
    from heliocheck.store import database

    frames = network_rows(members_of(plan), config_in(order.params).methods).frames()
    found = {table.name: own.reindex(columns=table.column_names) for table, own in frames.items()}
    database.write_tables(output, frames | _recommended_again(plan, found))


def _recommended_again(
    plan: Plan, found: dict[str, "pd.DataFrame"]
) -> dict["Table", "pd.DataFrame"]:
    """All the rows of each station whose recommended values the neighbours change."""
    import pandas as pd

    from heliocheck.recommending import tables
    from heliocheck.recommending.with_neighbours import of_the_network, would_change
    from heliocheck.store import database

    parts: dict[Table, list[pd.DataFrame]] = {table: [] for table in tables.PUBLISHED}
    concerned = {*found["estimates"].station, *found["findings"].station}
    for job in map(plan.last_job, filter(concerned.__contains__, plan.members())):
        others = of_the_network(found, job.station_id)
        [own] = database.read_tables(job.product("design"), [tables.RECOMMENDED.name]).values()
        if would_change(own, **others):
            for table, frame in _recommendation(job, others).frames().items():
                parts[table] += [frame.assign(station=job.station_id)] * bool(len(frame))
    return {table.by_station(): pd.concat(own or [pd.DataFrame()]) for table, own in parts.items()}


def _recommendation(job: Job, others: dict[str, "pd.DataFrame"]) -> "Recommendation":
    from heliocheck.recommending.recommend import Recommendation

    stages = job.product("screen"), job.product("gate"), job.product("estimate")
    return Recommendation.of_stages(job.station, job.config.quality, stages, **others)


def recommendation_for(project: Project, job: Job) -> "Recommendation":
    """As it was published: with the neighbours, unless the stations have changed since."""
    from heliocheck.recommending.with_neighbours import NETWORK_TABLES, of_the_network
    from heliocheck.store import database

    if network_problem(Plan(project)):
        return _recommendation(job, {})
    found = database.read_tables(project.network_database, NETWORK_TABLES)
    return _recommendation(job, of_the_network(found, job.station_id))
