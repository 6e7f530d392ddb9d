"""Small phrases for messages and reports."""

import calendar
import math
import shlex
from collections.abc import Iterable
from datetime import date

WARNING = "WARNING: "  # begins a note on something that may make a number wrong


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(items: Iterable[str], conjunction: str = "and") -> str:
    *first, last = list(items) or [""]
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def option(name: str, value: str) -> str:
    """An option that can be pasted into a shell, whatever a file has called its columns."""
    return f"{name} {shlex.quote(value)}"


def printable(text: str) -> str:
    """With a space for each line break or control character."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def month_name(month: int, year: int | None = None) -> str:
    name = calendar.month_name[month]
    return name if year is None else f"{name} {year}"


def day_range(first: date, last: date) -> str:
    """Such as `14 to 26 April 2017`."""
    end = f"{last.day} {month_name(last.month, last.year)}"
    if first == last:
        return end
    if first.year != last.year:
        return f"{first.day} {month_name(first.month, first.year)} to {end}"
    if first.month != last.month:
        return f"{first.day} {month_name(first.month)} to {end}"
    return f"{first.day} to {end}"


def percent(share: float, decimals: int = 0) -> str:
    """Such as `8 %` for 0.08."""
    return f"{100 * share:.{decimals}f} %"


def higher_or_lower(*log_sizes: float) -> str:
    percents = " to ".join(percent(abs(math.expm1(size))) for size in log_sizes)
    return f"{percents} {'higher' if log_sizes[-1] > 0 else 'lower'}"


def sentence_case(text: str) -> str:
    """Unlike str.capitalize, this leaves a plane's name as it was written."""
    return text[:1].upper() + text[1:]
