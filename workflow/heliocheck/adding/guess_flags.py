"""Write down the flags and day counts that the reader found beside a table's values."""

from heliocheck.adding.draft import Draft
from heliocheck.readers.reading import Reading
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.flags import FlagColumn, Usability

_KEYS = {
    Usability.USABLE: "usable",
    Usability.INCOMPLETE: "incomplete",
    Usability.UNUSABLE: "unusable",
}


def write_companions(draft: Draft, files: list[FileRows], readings: list[Reading]) -> None:
    """Only where all files agree: a key that is written holds for each of them."""
    for name, channel in draft.channels.items():
        plans = [rows.plan for rows in files if rows.plan and name in rows.plan.fields]
        for key in ("flag", "days", "days_missing"):
            found = [(plan.header, getattr(plan.fields[name], key)) for plan in plans]
            columns = {
                None if at is None else header.reference_to(at.index if key == "flag" else at)
                for header, at in found
            }
            if key in channel.keys or len(columns) != 1 or not (column := columns.pop()):
                continue
            own = [reading.columns[name] for reading in readings if name in reading.columns]
            if key == "flag":
                codes = {code for one in own for code in one.codes}
                if rule := _rule([flag for _, flag in found], codes):
                    channel.set(key, {"column": column, **rule}, "by its name, legend and codes")
            elif any(one.days is not None and (one.days > 0).any() for one in own):
                channel.set(key, column, "by its name")


def _rule(flags: list[FlagColumn], codes: set[str]) -> dict[str, list[str]] | None:
    rule: dict[str, list[str]] = {key: [] for key in _KEYS.values()}
    for code in sorted({*codes, *flags[0].legend} - {""}):
        usability, *others = {flag.quality(code) for flag in flags}
        if others or (usability is Usability.NOT_UNDERSTOOD and code in codes):
            return None
        if usability in _KEYS:
            rule[_KEYS[usability]].append(code)
    if rule["usable"]:  # then a code that comes later is not trusted
        del rule["unusable"]
    return {key: listed for key, listed in rule.items() if listed} or None
