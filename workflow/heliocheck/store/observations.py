"""Read stored observations back, a year and a step at a time, in base units."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from heliocheck import channels
from heliocheck.arrays import Floats, Ints, Mask, Times, floats
from heliocheck.channels import SECONDS_PER_DAY
from heliocheck.settings.logbook import Event
from heliocheck.store.database import Connection, literal, quoted
from heliocheck.store.tables import columns_of, lacking_column, unusable_column

Span = tuple[np.datetime64, np.datetime64]

_SHORTEST_DAY_S = 23 * 3600


@dataclass(frozen=True)
class StoredRows:
    """Rows of one step, in the order in which they were read. Intervals may repeat."""

    step_s: int
    row_id: Ints
    start: Times
    seconds: Ints
    values: dict[str, Floats]
    unusable: dict[str, Mask]
    days_lacking: dict[str, Ints]  # of the channels that lack any; see tables.READINGS


def nominal_step_s(seconds: Ints) -> Ints:
    """One step for rows that belong together though their lengths differ.

    Months, thirds of a month, days across a change of clocks and true-solar hours all vary.
    """
    days = seconds / SECONDS_PER_DAY
    return np.select(
        [days > 27, days > 7.5, np.abs(days - 1) < 0.05, np.abs(seconds - 3600) <= 120],
        [30 * SECONDS_PER_DAY, 10 * SECONDS_PER_DAY, SECONDS_PER_DAY, 3600],
        seconds,
    )


class Observations:
    """A station's dated rows, or its long-term means; or those of one of its products.

    A row belongs to the day of its middle. The logbook's clock shifts are applied here, as they
    decide which day that is.
    """

    def __init__(
        self,
        connection: Connection,
        utc_offset_s: int,
        long_term: bool,
        events: Sequence[Event],
        product: str | None = None,
    ) -> None:
        self._connection = connection
        self._offset = np.timedelta64(utc_offset_s, "s")
        origin = f"product = {literal(product)}" if product else "product IS NULL"
        files = f"file_id IN (SELECT file_id FROM files WHERE long_term = {long_term} AND {origin})"
        self._columns = connection.execute(
            "SELECT file_id, channel, unit, source, sampled, computed_from, computed_since "
            f"FROM file_columns JOIN files USING (file_id) WHERE {files} ORDER BY file_id, channel"
        ).fetchall()
        names = channels.in_channel_order({column[1] for column in self._columns})
        shifts = [event for event in events if event.kind == "clock-shift"]
        self._rows = f"({self._on_true_clock(names, shifts)} WHERE {files})"
        self.spans: dict[str, Span] = {}  # the first and last day of each channel that has a value
        self.row_span: Span | None = None  # the same of all rows, blank ones too
        if names:
            self.row_span, *spans = self._spans(
                ["true", *(f"{quoted(name)} IS NOT NULL" for name in names)]
            )
            self.spans = {name: span for name, span in zip(names, spans, strict=True) if span}

    @property
    def computed(self) -> dict[str, dict[str, object]]:
        """The channels that a provider calculated: from what and, unless always, since when."""
        latest_first = sorted(self._columns, key=lambda row: row[-1] or date.min, reverse=True)
        return {
            channel: {"computed_from": parent, "computed_since": since}
            for _, channel, *_, parent, since in latest_first
            if parent
        }

    @property
    def declared(self) -> dict[str, set[tuple[int, str]]]:
        """For each channel, the sources that give it and their units."""
        found: dict[str, set[tuple[int, str]]] = {}
        for _, channel, unit, source, *_ in self._columns:
            found.setdefault(channel, set()).add((source, unit))
        return found

    def is_sampled(self, channel: str) -> bool:
        """Whether all its files hold values of instants, and no means over their rows."""
        return all(sampled for _, name, _, _, sampled, *_ in self._columns if name == channel)

    def _on_true_clock(self, names: list[str], shifts: Sequence[Event]) -> str:
        """A query of the readings. A row whose channels are shifted differently comes in parts."""
        if not shifts or not names:
            return "FROM readings"
        day = f"(start_utc + to_seconds(seconds // 2 + {self._offset.astype(int)}))::DATE"
        names_by_shift: dict[str, list[str]] = {}
        for name in names:
            terms = (
                f" + ({day} BETWEEN '{event.first_day}' AND '{event.last_day}')::INT * "
                f"{event.minutes}"
                for event in shifts
                if event.concerns(name)
            )
            names_by_shift.setdefault("0" + "".join(terms), []).append(name)
        parts = (
            "SELECT row_id, file_id, seconds, start_utc + to_minutes((seconds < "
            f"{_SHORTEST_DAY_S})::INT * ({minutes})) AS start_utc, "
            + ", ".join(quoted(column) for name in own for column in columns_of(name))
            + " FROM readings"
            for minutes, own in names_by_shift.items()
        )
        return f"FROM ({' UNION ALL BY NAME '.join(parts)})"

    def _spans(self, conditions: list[str]) -> list[Span | None]:
        """The first and last day of the rows that meet each condition."""
        ends = (
            f"{end}(start_utc) FILTER ({test})" for test in conditions for end in ("min", "max")
        )
        by_length = self._connection.execute(
            f"SELECT seconds, {', '.join(ends)} FROM {self._rows} GROUP BY seconds"
        ).fetchall()
        if not by_length:
            return [None] * len(conditions)
        seconds = np.array([[row[0]] for row in by_length])
        starts = np.array([row[1:] for row in by_length], "datetime64[s]") + self._offset
        # Rows of a day or less are at their middle; longer ones reach to their outer days.
        inset = np.minimum(seconds, SECONDS_PER_DAY) // 2
        first = np.fmin.reduce(starts[:, ::2] + inset).astype("datetime64[D]")
        last = np.fmax.reduce(starts[:, 1::2] + (seconds - inset - seconds % 2)).astype(
            "datetime64[D]"
        )
        return [None if np.isnat(span[0]) else span for span in zip(first, last, strict=True)]

    def between(self, first_day: np.datetime64, last_day: np.datetime64) -> Iterator[StoredRows]:
        """The rows of these days, finest step first."""
        begin, end = np.array([first_day, last_day + 1], "datetime64[s]") - self._offset
        flags = [f"coalesce({quoted(unusable_column(name))}, false)" for name in self.spans]
        values = [f"coalesce({quoted(name)}, 'NaN'::DOUBLE)" for name in self.spans]
        lacking = [f"coalesce({quoted(lacking_column(name))}, 0::TINYINT)" for name in self.spans]
        selected = ["row_id", "file_id", "epoch_us(start_utc)", "seconds::BIGINT"]
        named = (
            f"{column} AS c{n}" for n, column in enumerate(selected + values + flags + lacking)
        )
        # The wide test on start_utc alone lets DuckDB skip the other years' blocks.
        fetched = self._connection.execute(
            f"SELECT {', '.join(named)} FROM {self._rows} "
            f"WHERE start_utc >= TIMESTAMP '{begin - np.timedelta64(16, 'D')}' "
            f"AND start_utc < TIMESTAMP '{end}'"
        ).fetchnumpy()
        row_id, file_id, start_us, seconds, *columns = map(np.asarray, fetched.values())
        start = (start_us // 1_000_000).view("datetime64[s]")
        middle = start + seconds // 2
        inside = np.flatnonzero((middle >= begin) & (middle < end))
        for step_s, chosen in _by_step(inside[np.argsort(row_id[inside], kind="stable")], seconds):
            found = (column[chosen] for column in columns)
            raw, unusable, days = (dict(zip(self.spans, found, strict=False)) for _ in range(3))
            days = {name: column for name, column in days.items() if column.any()}
            yield StoredRows(
                step_s=step_s,
                row_id=row_id[chosen],
                start=start[chosen],
                seconds=seconds[chosen],
                values=self._in_base_units(raw, file_id[chosen], seconds[chosen], days),
                unusable=unusable,
                days_lacking=days,
            )

    def _in_base_units(
        self, raw: dict[str, Floats], file_id: Ints, seconds: Ints, days_lacking: dict[str, Ints]
    ) -> dict[str, Floats]:
        files_by_unit: dict[tuple[str, channels.Unit], list[int]] = {}
        for file, channel, name, *_ in self._columns:
            files_by_unit.setdefault((channel, channels.unit_of(channel, name)), []).append(file)
        values = {name: column for name, column in raw.items() if not np.isnan(column).all()}
        for (channel, unit), files in files_by_unit.items():
            if channel in values and unit != channels.Unit(1.0):
                covered_s = floats(seconds)
                if channel in days_lacking:
                    covered_s = covered_s - days_lacking[channel].clip(0) * float(SECONDS_PER_DAY)
                converted = unit.in_base(raw[channel], covered_s)
                values[channel] = np.where(np.isin(file_id, files), converted, values[channel])
        return values


def _by_step(rows: Ints, seconds: Ints) -> Iterator[tuple[int, Ints | slice]]:
    """`rows` grouped by step. One unbroken run of one step, the usual case, needs no copy."""
    if not len(rows):
        return
    if (np.diff(rows) == 1).all() and np.ptp(seconds[rows[0] : rows[-1] + 1]) == 0:
        yield int(nominal_step_s(seconds[rows[0]])), slice(rows[0], rows[-1] + 1)
        return
    lengths_s, which, counts = np.unique(
        nominal_step_s(seconds[rows]), return_inverse=True, return_counts=True
    )
    # A drifting clock's rows differ by seconds. They go with the commonest length near theirs.
    steps_s = np.zeros_like(lengths_s)
    for length_s in lengths_s[np.argsort(-counts, kind="stable")]:
        if not steps_s[lengths_s == length_s].any():
            steps_s[(steps_s == 0) & (np.abs(lengths_s - length_s) <= length_s / 10)] = length_s
    for step_s in np.unique(steps_s).tolist():
        yield step_s, rows[steps_s[which] == step_s]
