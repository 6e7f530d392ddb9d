"""Flux towers: FLUXNET's products, and AmeriFlux's BASE files. Times are local standard time.

Names and flags follow FLUXNET2015's list of variables and AmeriFlux's "Data Variables".
"""

import re
from dataclasses import replace
from functools import partial

from heliocheck.readers.files.document import Document, OtherTable
from heliocheck.readers.site import StatedSite
from heliocheck.readers.tables.flags import flag_by_rule
from heliocheck.readers.tables.header import Header
from heliocheck.readers.tables.layout import header_with
from heliocheck.readers.tables.plan import Field, ScanPlan, with_user_time
from heliocheck.readers.times.time_columns import stamp_columns
from heliocheck.settings.clock import STANDARD_TIME
from heliocheck.settings.source import Flag, Source
from heliocheck.settings.station import Station

_PLACE = r"(_\d+(_\d+_[\dA])?)?"  # of one sensor among several
_COLUMNS = (
    (f"SW_IN{_PLACE}", "ghi", "W/m2"),
    ("SW_IN_F(_MDS)?", "ghi", "W/m2"),
    (f"SW_DIF{_PLACE}", "dhi", "W/m2"),
    (f"D_SNOW{_PLACE}", "snow_depth", "cm"),
)
_FILLED = re.compile(r"SW_.*_(F|ERA)(_|$)")
_OTHER = re.compile(
    r"(NEE|GPP|RECO|LE|H|G|FC|FH2O|SC|SH|SLE|VPD|PPFD|NETRAD|SW_OUT|USTAR|TAU)(_|$)"
)
_MEASURED = Flag(column="QC", usable=("0",))  # 1 to 3 are filled gaps
# For a day or longer the flag is the share that was measured or well filled.
_MOSTLY_MEASURED = Flag(column="QC", at_least=0.95)
_SITE = re.compile(r"(?:Site: *|^[A-Z]{3,4}_)([A-Z]{2}-\w{3})", re.MULTILINE)


def _header(document: Document) -> Header | None:
    header = header_with(document, "TIMESTAMP_START") or header_with(document, "TIMESTAMP")
    if header is None or not any(name.startswith("SW_IN") for name in header.names):
        return None
    # Other loggers use these names too, with their own conventions.
    return header if header.has("TIMESTAMP_END") or header.has("SW_IN_F_QC") else None


def is_fluxnet(document: Document) -> bool:
    return _header(document) is not None


def plan_fluxnet(document: Document, source: Source, station: Station) -> ScanPlan:
    header = _header(document)
    if header is None:
        raise document.error(
            "has no FLUXNET header, with TIMESTAMP and SW_IN. Correct `format`.", kind=OtherTable
        )
    start = header.find("TIMESTAMP_START" if header.has("TIMESTAMP_START") else "TIMESTAMP")
    digits = max((sum(map(str.isdigit, cell)) for cell in header.sample_of(start)[:9]), default=8)
    if digits == 4:
        raise document.error(
            "holds yearly means. Use the monthly or a finer file.", kind=OtherTable
        )
    timed, weekly = digits > 8, digits <= 8 and header.has("TIMESTAMP_END")
    field_at = partial(_field, header, _MEASURED if timed else _MOSTLY_MEASURED)
    known = [
        (channel, field)
        for pattern, channel, unit in _COLUMNS
        for index, name in enumerate(header.names)
        if re.fullmatch(pattern, name)
        and ((field := field_at(index, unit)).flag or not _FILLED.match(name))
    ]
    site = _SITE.search("\n".join([*header.preamble, *document.names]))
    return ScanPlan(
        header,
        with_user_time(source, **({"zone": STANDARD_TIME, "label": "start"} if timed else {})),
        stamp_columns(header, [start]),
        known,
        field_at,
        site=StatedSite(name=site[1] if site else None),
        ends=stamp_columns(header, [header.find("TIMESTAMP_END")]) if weekly else None,
        aside={
            index: "" if _OTHER.match(name) else "filled gaps, or a reanalysis"
            for index, name in enumerate(header.names)
            if _OTHER.match(name) or _FILLED.match(name)
        },
    )


def _field(header: Header, rule: Flag, index: int, unit: str) -> Field:
    field, flag = Field(index, unit, missing=("-9999",)), f"{header.names[index]}_QC"
    return replace(field, flag=flag_by_rule(header.find(flag), rule)) if header.has(flag) else field
