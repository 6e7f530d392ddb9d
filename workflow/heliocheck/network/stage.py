"""The network stage: check the stations against each other, then estimate each from the rest."""

from collections.abc import Sequence

from heliocheck import wording
from heliocheck.methods.availability import CannotRunError
from heliocheck.methods.chain import NEIGHBOURS, is_selected
from heliocheck.network.checking import NetworkCheck
from heliocheck.network.estimating import FEWEST_NEIGHBOURS, neighbour_fits
from heliocheck.network.findings import finding_of
from heliocheck.network.homogenisation import FEWEST_WITNESSES
from heliocheck.network.intervals import relative_half_widths
from heliocheck.network.members import Member, MemberDays
from heliocheck.network.outcome import estimated
from heliocheck.network.panel import Panel
from heliocheck.network.rows import NetworkRows
from heliocheck.network.shared_changes import shared_level
from heliocheck.network.sites import Sites
from heliocheck.settings.methods import Methods


def network_rows(members: Sequence[Member], methods: Methods) -> NetworkRows:
    rows, reach_km, number = NetworkRows(), methods.neighbours_within_km, 0
    everyone = Sites([one.station for one in members], reach_km)
    estimating = is_selected(NEIGHBOURS, methods)
    for group in everyone.groups():
        if len(group) <= FEWEST_WITNESSES:  # then no record need be opened
            for row in group if estimating else ():
                rows.method(members[row].id, False, _too_few(everyone, row, len(group) - 1))
            continue
        number += 1
        own = [members[row] for row in group]
        sites = Sites([one.station for one in own], reach_km)
        check = NetworkCheck(Panel.of(own), sites)
        _add_checks(rows, check, number)
        if estimating:
            _add_estimates(rows, check, sites)
    return rows


def _too_few(sites: Sites, row: int, count: int) -> str:
    needs = (
        f"needs {FEWEST_NEIGHBOURS} other stations within {sites.reach_km:g} km that measure "
        "sunshine and global"
    )
    # Nothing is said of stations out of reach, or adding one would redo this station's page.
    if sites.distances_km(row).min() > sites.reach_km or not count:
        return f"{needs}; there is none"
    return f"{needs}; it has at most {wording.count(count, 'such station')}"


def _add_checks(rows: NetworkRows, check: NetworkCheck, network: int) -> None:
    panel, faulty = check.panel, check.faulty_months()
    for row, member in enumerate(panel.members):
        rows.station(member.id, network=network, tolerance=check.tolerance_percent(row))
        rows.findings(member.id, [finding_of(fault, check) for fault in check.faults[row]])
        for series, levels in check.levels.items():
            if own := levels.get(row):
                months = own.months
                keys = {"network": network, "series": series, "faulty": faulty[row, months]}
                logs = own.difference[months], own.level[months]
                rows.levels(member.id, panel.months[months], *logs, **keys)
    if shared := shared_level(check):
        rows.findings(None, shared.findings)
        keys = {"network": network, "series": shared.series, "faulty": False}
        rows.levels(None, panel.months[shared.months], shared.value, shared.level, **keys)


def _add_estimates(rows: NetworkRows, check: NetworkCheck, sites: Sites) -> None:
    panel, faulty = check.panel, check.faulty_months()
    fits = neighbour_fits(panel, sites, faulty)
    half_widths = relative_half_widths(panel, fits, faulty)
    for row, (member, fit) in enumerate(zip(panel.members, fits, strict=True)):
        near = fit.neighbours
        try:
            if len(near.rows) < FEWEST_NEIGHBOURS:
                raise CannotRunError(_too_few(sites, row, len(near.rows)))
            if not (days := MemberDays.of(member)):
                raise CannotRunError("lacks dated sunshine")
            result, note = estimated(days, fit, half_widths[row], panel.months)
        except CannotRunError as reason:
            rows.method(member.id, False, str(reason))
        else:
            rows.method(member.id, True, note)
            rows.estimates(member.id, result, panel.months[faulty[row]])
            rows.neighbours(member.id, near, panel.members)
