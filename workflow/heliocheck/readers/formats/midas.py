"""The Met Office's MIDAS Open in BADC-CSV: radiation, and daily and hourly weather.

Stamps are UTC, and end a period of `ob_hour_count` hours. The quality codes follow CEDA's page
"Met Office MIDAS data: Quality Control Information".
"""

from dataclasses import replace
from functools import partial

import numpy as np

from heliocheck import wording
from heliocheck.channels import PLANE_PREFIX, SECONDS_PER_DAY
from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.rows import FileRows
from heliocheck.readers.site import StatedSite
from heliocheck.readers.tables.cells import split_lines
from heliocheck.readers.tables.flags import FlagColumn, Usability
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.layout import header_with
from heliocheck.readers.tables.numbers import column_numbers, number_in
from heliocheck.readers.tables.plan import Field, ScanPlan, columns_named, with_user_time
from heliocheck.readers.tables.scan import scan
from heliocheck.readers.times.time_columns import stamp_columns
from heliocheck.settings.source import Source
from heliocheck.settings.station import Station

_COLUMNS = {
    "glbl_irad_amt": ("ghi", "kJ/m2"),
    "difu_irad_amt": ("dhi", "kJ/m2"),
    "direct_irad": ("dni", "kJ/m2"),
    "glbl_s_lat_irad_amt": (PLANE_PREFIX, "kJ/m2"),
    "cs_24hr_sun_dur": ("sunshine", "h"),
    "wmo_24hr_sun_dur": ("sunshine", "h"),
    "drv_24hr_sun_dur": ("sunshine", "h"),
    "cs_hr_sun_dur": ("sunshine", "h"),
    "wmo_hr_sun_dur": ("sunshine", "h"),
    "drv_hr_sun_dur": ("sunshine", "h"),
    "snow_depth": ("snow_depth", "cm"),
}
_SUSPECT = "1"  # as the third of the code's five digits, the status
_HOUR_S = 3600
_DIFFUSE_OVER_GLOBAL = 1.1  # BSRN's limit under a low sun,
_DARK_KJ_M2 = 180  # and its 50 W/m², below which the two are not compared


def _header(document: Document) -> Header | None:
    header = header_with(document, "ob_end_time", "src_id")
    return header or header_with(document, "ob_time", "src_id")


def is_midas(document: Document) -> bool:
    return _header(document) is not None


def plan_midas(document: Document, source: Source, station: Station) -> ScanPlan:
    header = _header(document)
    if header is None:
        raise document.error(
            "has no MIDAS header, with ob_end_time and src_id. Correct `format`.", kind=OtherTable
        )
    stamp = header.find("ob_end_time" if header.has("ob_end_time") else "ob_time")
    field_at = partial(_field, header)
    return ScanPlan(
        header,
        with_user_time(source, zone="UTC", label="end"),
        stamp_columns(header, [stamp]),
        columns_named(header, _COLUMNS, field_at),
        field_at,
        [header.find("src_id")],
        site=_site(header),
        extras={
            name: partial(column_numbers, header.find(name))
            for name in ("ob_hour_count", "version_num")
            if header.has(name)
        },
        aside={at: "" for at, name in enumerate(header.names) if name.endswith(("_q", "_j"))},
        footer="end data",
        read=_read,
    )


def _field(header: Header, index: int, unit: str) -> Field:
    def usability(code: str) -> Usability:
        return Usability.UNUSABLE if code[-3:-2] == _SUSPECT else Usability.USABLE

    name = header.names[index]
    return Field(
        index,
        unit,
        computed_from="ghi" if name.startswith("drv_") else None,
        flag=FlagColumn(header.find(f"{name}_q"), usability) if header.has(f"{name}_q") else None,
    )


def _site(header: Header) -> StatedSite:
    rows = split_lines(header.preamble, header.delimiter)
    stated = {row[0]: [*row[2:], "", ""] for row in rows if row[1:2] == ["G"]}
    north, east, *_ = stated.get("location", ["", ""])
    height, name = (stated.get(key, [""])[0] for key in ("height", "observation_station"))
    return StatedSite(number_in(north), number_in(east), number_in(height), name or None)


def _read(plan: ScanPlan, source: Source) -> FileRows:
    rows = scan(plan, source)
    if not any(given.flag for given in source.channels.values()):
        _keep_overcast_hours(rows)
    if (version := rows.extras.get("version_num")) is not None and (version == 1).any():
        rows = rows.rejecting(version == 0, "the first message, which the checked version replaces")
    hours = rows.extras.get("ob_hour_count", np.ones(len(rows.line)))
    end_s = rows.wall_s + 60 * (rows.wall_s % _HOUR_S == _HOUR_S - 60)  # 23:59 closes the day
    if any("24hr" in name for name in plan.header.names):
        # A morning's row without sunshine tells the state of its own day.
        sunshine = rows.columns.get("sunshine")
        state = (hours < 24) & (np.isnan(sunshine.values) if sunshine else True)
        end_s = np.where(state, -(-end_s // SECONDS_PER_DAY) * SECONDS_PER_DAY, end_s)
        hours = np.full(len(hours), 24.0)
    length_s = (np.nan_to_num(hours) * _HOUR_S).astype(np.int64)
    rows = replace(rows, wall_s=end_s, length_s=length_s, is_month=None)
    return rows.rejecting((hours != 1) & (hours != 24), "covers neither an hour nor a day")


def _keep_overcast_hours(rows: FileRows) -> None:
    """Both are called suspect once diffuse passes global, as it does by a hair under cloud.

    Dropping those hours would drop the dull days, and raise the month's mean.
    """
    ghi, dhi = rows.columns.get("ghi"), rows.columns.get("dhi")
    if ghi and dhi and ghi.unusable is not None and dhi.unusable is not None:
        highest = np.maximum(_DIFFUSE_OVER_GLOBAL * ghi.values, _DARK_KJ_M2)
        kept = ghi.unusable & dhi.unusable & (dhi.values > ghi.values) & (dhi.values <= highest)
        ghi.unusable[kept] = dhi.unusable[kept] = False
        if kept.any():
            rows.notes.append(
                f"MIDAS calls {wording.count(int(kept.sum()), 'pair')} of global and diffuse "
                "suspect in which diffuse is the higher, but within BSRN's limit. They are used."
            )
