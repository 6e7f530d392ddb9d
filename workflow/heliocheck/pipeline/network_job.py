"""Run the network stage on the stations that have passed the gate, and write its receipt."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from heliocheck import atomic
from heliocheck.network.sites import Sites
from heliocheck.pipeline.faults import guarded
from heliocheck.pipeline.lock import exclusive
from heliocheck.pipeline.plan import Plan
from heliocheck.pipeline.receipts import write_receipt
from heliocheck.pipeline.runner import Order
from heliocheck.pipeline.stages import config_in
from heliocheck.settings.station import Station

if TYPE_CHECKING:
    from heliocheck.network.members import Member


def run_network(order: Order) -> None:
    """Compare the stations. If that fails, each still gets its answer from its own data."""
    project, output = order.project, order.project.network_database
    with exclusive(project.work / ".network.lock"):
        plan = Plan(project)
        basis = order.params | {"members": plan.value_of("members", None)}
        notes: dict[str, Any] = {}
        receipt = guarded(lambda: notes.update(_compare(plan, order)), basis, "network", order.log)
        if receipt.status != "ok":
            atomic.write_text(output, "")
        receipt = replace(receipt, notes=notes)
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
        for job in (plan.job_at("gate", name) for name in plan.members)
    ]


def _compare(plan: Plan, order: Order) -> dict[str, Any]:
    """Write the network's tables, and return the notes for its receipt."""
    from heliocheck.network.stage import network_rows
    from heliocheck.network.station_rows import digests_by_station
    from heliocheck.store import database

    members, methods = members_of(plan), config_in(order.params).methods
    frames = network_rows(members, methods).frames()
    database.write_tables(order.project.network_database, frames)
    stations = {member.id: member.station for member in members}
    return {
        "rows": digests_by_station(frames),
        "members": plan.members,
        "groups": _groups(stations, methods.neighbours_within_km),
    }


def stations_it_may_change(plan: Plan, to_be_judged: Collection[str]) -> set[str]:
    """The stations of which the network may say something new, once the gate has run.

    These are the ones that a chain of neighbours links, or linked, to a station that has changed.
    """
    last = plan.receipt(plan.project.receipt("network"))
    if not (last and last.notes) or {*plan.changes(last)} - {"members"}:
        return set(plan.stations)
    then, now = last.notes["members"], plan.members
    changed = {*to_be_judged, *(name for name in then | now if then.get(name) != now.get(name))}
    stations = {name: inputs.station for name, inputs in plan.stations.items() if inputs.station}
    groups = last.notes["groups"] + _groups(
        stations, plan.project.config.methods.neighbours_within_km
    )
    return {name for group in groups if changed.intersection(group) for name in group}


def _groups(stations: dict[str, Station], reach_km: float) -> list[list[str]]:
    names = list(stations)
    groups = Sites(list(stations.values()), reach_km).groups()
    return [[names[row] for row in group] for group in groups]
