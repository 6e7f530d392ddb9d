"""Gather a table's stamps, and settle what only all of them together can show."""

from dataclasses import replace

import numpy as np

from heliocheck.arrays import Ints, Mask
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.readers.files import limits
from heliocheck.readers.growing import Growing
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.cells import Block
from heliocheck.readers.tables.plan import ScanPlan
from heliocheck.readers.times.assembling import StampReader, runs_backwards
from heliocheck.readers.times.dates import days_of, orders_agreeing, possible_orders
from heliocheck.readers.times.parts import part_named
from heliocheck.readers.times.spellings import month_number
from heliocheck.readers.times.stamps import (
    BAD_CLOCK,
    NO_CLOCK,
    NO_DATE,
    NO_OFFSET,
    Written,
    parse_stamps,
)
from heliocheck.readers.times.year_clues import year_in, year_rule
from heliocheck.readers.times.years import YearRule
from heliocheck.settings.source import TimeColumns

_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_NEW_YEAR_S = 300 * SECONDS_PER_DAY
_LONGEST_ROW_DAYS = 31


class RowDates:
    """`read` each block, `keep` its rows that count, and ask for `rows` at the end."""

    def __init__(self, plan: ScanPlan) -> None:
        self._plan, self._document = plan, plan.header.document
        self._readers = [StampReader(columns) for columns in (plan.stamps, plan.ends) if columns]
        kinds = [np.int32, np.int32, np.int16, np.int8, np.int32]
        self._gathered = [Growing(kind) for kind in kinds[: 3 + len(self._readers)]]
        self._latest: list[np.ndarray] = []

    def read(self, block: Block) -> Mask:
        """The lines that have a stamp."""
        (written, carried), *ends = (reader.read(block) for reader in self._readers)
        self._latest = [*vars(written).values(), carried, *(end.date for end, _ in ends)]
        return np.asarray((written.date != NO_DATE) & (written.clock_s != BAD_CLOCK))

    def keep(self, rows: Ints | slice) -> None:
        for gathered, latest in zip(self._gathered, self._latest, strict=True):
            gathered.extend(latest[rows])

    def rows(self, line: Ints, filled: Mask) -> tuple[FileRows, dict[str, Mask]]:
        """Rows with no columns yet, and by reason those that cannot be dated."""
        date, clock_s, offset_min, carried, *ends = (part.array() for part in self._gathered)
        written, stamps = Written(date, clock_s, offset_min), self._plan.stamps
        order = self._plan.time.order or self._date_order(written, line)
        apart = "year" in {*stamps.parts, *stamps.fixed} and "day_of_year" not in stamps.parts
        rule = year_rule(
            self._plan.header,
            stamps.parts,
            self._plan.time,
            apart,
            stamps.first_month,
            bool(stamps.named),
        )
        day, real = days_of(written, order, rule, filled)
        is_month = written.is_month
        plain_dates = (clock_s == NO_CLOCK).all()
        if not plain_dates:  # a month among times of day is a stamp cut short
            real &= ~is_month
        wall_s = day * np.int64(SECONDS_PER_DAY)
        wall_s += np.maximum(clock_s, 0)
        undated = {f"no such date between {limits.FIRST_YEAR} and {limits.LAST_YEAR}": ~real}
        undated |= self._out_of_order(wall_s, carried, real)
        rows = FileRows(
            self._document,
            self._settled_time(order),
            line,
            wall_s,
            {},
            offset_min=offset_min if (offset_min != NO_OFFSET).any() else None,
            is_month=is_month if plain_dates else None,
            notes=[*rule.notes],
        )
        if stamps.named and not isinstance(self._plan.time.year, int):
            rows.notes.append(f"The dates are taken to be in {stamps.named}, by the name or title.")
        if ends and line.size:
            last_day, fits = self._last_days(rows, replace(written, date=ends[0]), rule, filled)
            rows = replace(rows, last_day=last_day)
            undated["the period does not end within a month of its start"] = ~fits
        return rows, undated

    def _out_of_order(self, wall_s: Ints, carried: np.ndarray, real: Mask) -> dict[str, Mask]:
        found = {}
        if carried.any():
            wrong = np.zeros(len(real), bool)
            wrong[real] = runs_backwards(wall_s[real], carried[real])
            found["its date is left blank, and cannot be that of the rows above"] = wrong
        if self._plan.stamps.named:
            wrong = np.zeros(len(real), bool)
            back = np.diff(wall_s[real], prepend=wall_s[real][:1]) < -_NEW_YEAR_S
            wrong[real] = np.logical_or.accumulate(back)
            found["the dates start again, and only one year is named"] = wrong
        return found

    def _settled_time(self, order: str | None) -> TimeColumns:
        given, stamps = self._plan.time, self._plan.stamps
        settled = {
            "order": order,
            "long_term": given.long_term or stamps.has_no_year,
            "step": given.step or ("ten-day" if "dekad" in stamps.parts else None),
        }
        if stamps.range_min:
            settled |= {"label": "start", "step": given.step or f"{stamps.range_min}min"}
        return given.model_copy(update=settled)

    def _last_days(
        self, rows: FileRows, ends: Written, rule: YearRule, filled: Mask
    ) -> tuple[Ints, Mask]:
        if rows.is_month is None:
            raise self._document.error("time.end is for plain dates. Remove it, and give a label.")
        day, real = days_of(ends, rows.time.order, replace(rule, notes=[]), filled)
        next_month = day.astype("datetime64[D]").astype("datetime64[M]") + 1
        month_end = next_month.astype("datetime64[D]").astype(np.int64) - 1
        last = np.where(ends.is_month, month_end, day)
        first = rows.wall_s // SECONDS_PER_DAY
        order = np.argsort(first)
        if self._plan.time.end and 2 * (last[order][:-1] == first[order][1:]).sum() > len(first):
            last -= 1  # each period ends as the next one begins
        fits = real & (last >= first) & (last - first < _LONGEST_ROW_DAYS)
        if not fits.any():
            raise self._document.error(
                "has rows of more than a month. Download monthly or finer values."
            )
        return last, fits

    def _agreeing_with_other_columns(self, orders: list[str]) -> list[str]:
        """A table may give each row's year, month or day again, in a column of its own."""
        header, stamps = self._plan.header, self._plan.stamps
        beside: dict[str, Ints] = {}
        for index, name in enumerate(header.names):
            part = part_named(name)
            if part in ("year", "month", "day") and index != stamps.parts["stamp"]:
                read = month_number if part == "month" else year_in
                numbers = np.array([read(cell) or -1 for cell in header.sample_of(index)])
                beside.setdefault(str(part), numbers)
        if not beside or not header.sample:
            return orders
        cells = np.array([cell.encode() for cell in header.sample_of(stamps.parts["stamp"])])
        return orders_agreeing(parse_stamps(cells, stamps.counts), orders, beside)

    def _date_order(self, written: Written, line: Ints) -> str | None:
        orders = possible_orders(written)
        if len(orders) > 1:
            orders = self._agreeing_with_other_columns(orders) or orders
        if len(orders) < 2:
            return orders[0] if orders else None
        choices = " or ".join(f"{order} ({_ORDER_NAMES[order]})" for order in orders)
        cells = self._plan.header.sample_of(self._plan.stamps.parts["stamp"])
        example = "".join(cells[1:2]) or "".join(cells[:1])
        raise self._document.needs(
            "time.order",
            f"the file does not settle the order of day and month in dates like '{example}'. "
            f"Give time.order (--date-order with `heliocheck add`): {choices}.",
            int(line[written.date < 0][:2][-1]),
        )
