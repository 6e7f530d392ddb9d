"""Years as written, to Western calendar years: short ones, eras and financial years."""

from dataclasses import dataclass, field
from datetime import date

import numpy as np

from heliocheck import wording
from heliocheck.arrays import Ints, Mask
from heliocheck.readers.files.document import Document
from heliocheck.readers.times.spellings import ERAS

_BUDDHIST_AHEAD = 543
_FIRST_BUDDHIST = 2400  # far beyond any Western year
_JAPANESE = ("meiji", "taisho", "showa", "heisei", "reiwa")
_NEXT_CENTURY = 90  # a step back by so many years, between rows in order, is one forward


def likely_year(year: Ints) -> Ints:
    """Each year by itself, which is enough to count its days. None lies in the future."""
    latest = date.today().year + 1
    short = latest - (latest - year) % 100
    return np.where(year < 100, short, year - _BUDDHIST_AHEAD * (year >= _FIRST_BUDDHIST))


@dataclass(frozen=True)
class YearRule:
    """What station.yaml and the header say of a table's years."""

    document: Document
    era: str | None = None
    era_in_title: tuple[str, set[int]] | None = None  # with the years that the title gives in it
    first_year: int | None = None
    apart: bool = False  # the year is not part of a date, so it may be a financial one
    first_month: int | None = None
    named_for: str | None = None  # start or end
    called_financial: bool = False
    surely_financial: bool = False  # even where the order of the months does not show it
    notes: list[str] = field(default_factory=list)  # on what was decided

    def calendar_years(self, year: Ints, month: Ints, filled: Mask) -> Ints:
        """For dates in the file's order. `filled` marks those that have a value."""
        shift = self._financial_shift(year, month) if self.apart else 0
        short = year < 1000
        western = likely_year(year)
        if (year >= _FIRST_BUDDHIST).any() and np.median(year) >= _FIRST_BUDDHIST:
            self.notes.append(f"Years are Buddhist, {_BUDDHIST_AHEAD} ahead of the Western.")
        else:  # a lone 2521 is a slip of the hand
            western = np.where(year >= _FIRST_BUDDHIST, year, western)
        if short.any():
            era = self._era(year[short])
            western[short] = (
                _years_of_era(year[short], era)
                if era
                else self._century(year[short], filled[short])
            )
            if short.mean() > 0.5 and (era or year[short].max() < 100):
                kind = f"Years of the {era.title()} era" if era else "Two-digit years"
                self.notes.append(f"{kind} are read as {_span(western[short])}.")
        return western + shift

    def _era(self, year: Ints) -> str | None:
        era = self.era
        if era is None and self.era_in_title:
            named, stated = self.era_in_title
            if stated & set(year.tolist()):
                era = named
            elif _years_of_era(year, named).max() <= _last_year_of(named) + 1:
                era = "unknown"
        if era == "unknown" or (era is None and np.median(year) >= 100):
            raise self.document.needs(
                "time.era",
                f"the years, {_span(year)}, may be those of an era. Give time.era (--era with "
                f"`heliocheck add`): {', '.join(_possible_eras(year))}.",
            )
        return None if era == "none" else era

    def _century(self, year: Ints, filled: Mask) -> Ints:
        order = slice(None, None, -1 if np.sign(np.diff(year)).sum() < 0 else 1)  # oldest first
        western, filled = likely_year(year)[order], filled[order]
        steps = np.diff(western)
        restarts = np.flatnonzero(steps < -1) + 1
        for row in np.flatnonzero(steps <= -_NEXT_CENTURY) + 1:
            if filled[row:].any():
                western[restarts[restarts < row].max(initial=0) : row] -= 100
            else:  # rows made ready for years to come
                western[row:] += 100
        if self.first_year is not None:
            moved = western - (western.min() - self.first_year) // 100 * 100
            western = moved if moved.max() <= max(western.max(), date.today().year) else western
        return np.where(year < 100, western[order], year)

    def _financial_shift(self, year: Ints, month: Ints) -> Ints | int:
        first = self.first_month or _first_month_shown(year, month)
        if first is None and self.surely_financial:
            raise self.document.needs(
                "time.first_month",
                "its years are named as financial years are, and the order of its months does not "
                "show where they begin. Give time.first_month (--first-month with `heliocheck "
                "add`), such as 4 for April, or 1 for calendar years.",
            )
        if first in (None, 1):
            return 0
        assert first
        # British and Japanese years from April take the number of their start. Others vary.
        named_for = self.named_for or ("start" if self.called_financial and first == 4 else None)
        if named_for is None:
            raise self.document.needs(
                "time.year_named_for",
                f"each year runs from {wording.month_name(first)} to "
                f"{wording.month_name(first - 1)}, as a financial year does, and the file does "
                "not say which end gives it its number. Give time.year_named_for "
                "(--year-named-for with `heliocheck add`): start or end.",
            )
        self.notes.append(
            f"Years run from {wording.month_name(first)} and are named for their {named_for}."
        )
        return (month < first).astype(np.int64) - (named_for == "end")


def _first_month_shown(year: Ints, month: Ints) -> int | None:
    """Where January follows December under one year, the month at which that year begins."""
    new = np.flatnonzero(np.diff(year * 100 + month, prepend=-1))
    year, month = year[new], month[new]
    for row in np.flatnonzero((month[:-1] == 12) & (month[1:] == 1) & (np.diff(year) == 0))[:1]:
        own = np.flatnonzero(year == year[row])
        if len(own) > 12 or len(set(month[own])) < len(own) or np.ptp(own) >= len(own):
            return None  # the months come again, as for a second station
        following = month[own[-1] + 1 : own[-1] + 2]
        first = int(following[0] if following.size else month[own[0]])
        return None if first == 2 else first  # the new year was written a month late
    return None


def _years_of_era(year: Ints, era: str) -> Ints:
    if era == "buddhist":
        return np.where(year < 80, 2500, 2400) + year - _BUDDHIST_AHEAD
    western = year + ERAS[era][0]
    for following in _eras_after(era):
        # The count starts again from 1 under the same heading.
        ended = western[:-1] >= ERAS[following][0]
        for row in np.flatnonzero(ended & (year[1:] <= 2) & (year[:-1] > 2))[:1] + 1:
            western[row:] = year[row:] + ERAS[following][0]
    return western


def _eras_after(era: str) -> tuple[str, ...]:
    return _JAPANESE[_JAPANESE.index(era) + 1 :] if era in _JAPANESE else ()


def _last_year_of(era: str) -> int:
    following = _eras_after(era)
    return ERAS[following[0]][0] + 1 if following else date.today().year


def _possible_eras(year: Ints) -> list[str]:
    eras = [era for era in ERAS if year.max() + ERAS[era][0] <= _last_year_of(era) + 1]
    return [*eras, "buddhist", "none"] if year.max() < 100 else eras or ["none"]


def _span(years: Ints) -> str:
    return " to ".join(dict.fromkeys(map(str, (years.min(), years.max()))))
