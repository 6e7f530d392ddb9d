"""Write down the flags and day counts that the reader found beside a table's values."""

from heliocheck.adding.draft import Draft
from heliocheck.readers.reading import Reading
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.flags import OTHER_CODES, FlagColumn, Usability
from heliocheck.settings.source import COUNT_KEYS

_LONGEST_LEGEND = 12  # beyond this, only the codes that occur are written
_KEYS = {
    Usability.USABLE: "usable",
    Usability.INCOMPLETE: "incomplete",
    Usability.UNUSABLE: "unusable",
}


def write_companions(draft: Draft, files: list[FileRows], readings: list[Reading]) -> None:
    """Only where all files agree: a key that is written holds for each of them."""
    for name, channel in draft.channels.items():
        plans = [rows.plan for rows in files if rows.plan and name in rows.plan.fields]
        own = [reading.columns[name] for reading in readings if name in reading.columns]
        fields = [(plan.header, plan.fields[name]) for plan in plans]
        flags = {field.flag and header.reference_to(field.flag.index) for header, field in fields}
        if "flag" not in channel.keys and len(flags) == 1 and (column := flags.pop()):
            codes = {code for one in own for code in one.codes}
            if rule := _rule([field.flag for _, field in fields if field.flag], codes):
                channel.set("flag", {"column": column, **rule}, "by its name, legend and codes")
        counts = {
            field.count and (field.count[0], header.reference_to(field.count[1]))
            for header, field in fields
        }
        if (
            channel.keys.keys().isdisjoint(COUNT_KEYS)
            and len(counts) == 1
            and (count := counts.pop())
        ):
            longer = any(one.days is not None and (one.days > 0).any() for one in own)
            if longer or count[0] == "coverage":
                channel.set(*count, "by its name")


def _rule(flags: list[FlagColumn], codes: set[str]) -> dict[str, list[str]] | None:
    rule: dict[str, list[str]] = {key: [] for key in _KEYS.values()}
    listed = flags[0].legend if len(flags[0].legend) < _LONGEST_LEGEND else ()
    for code in sorted({*codes, *listed} - {"", OTHER_CODES}):
        usability, *others = {flag.quality(code) for flag in flags}
        if others or (usability is Usability.NOT_UNDERSTOOD and code in codes):
            return None
        if usability in _KEYS:
            rule[_KEYS[usability]].append(code)
    if flags[0].legend.get(OTHER_CODES) is Usability.INCOMPLETE:  # no list can say that
        return None
    if rule["usable"]:  # then a code that comes later is not trusted
        del rule["unusable"]
    return {key: own for key, own in rule.items() if own} or None
