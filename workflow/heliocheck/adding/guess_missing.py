"""Find the numbers and signs that stand for no value, or for none of it."""

import re
import shlex
from collections import Counter

import numpy as np

from heliocheck.adding.draft import GIVEN, Draft
from heliocheck.adding.request import Request
from heliocheck.arrays import Floats, runs
from heliocheck.channels import STATE_CHANNELS
from heliocheck.readers.rows import FileRows
from heliocheck.readers.tables.numbers import MISSING_WORDS, is_missing
from heliocheck.settings.source import BLANK
from heliocheck.wording import count

_MISSING_CODE = re.compile(r"-(9{2,}(\.9+)?|[67]999|8{3,}|32768)|9{3,}(\.9+)?")
_JMA_NONE = "--"
_LONGEST_SUNLESS_DAYS = 14
_FEWEST_DULL_DAYS = 8


def missing_codes(columns: list[Floats]) -> list[float]:
    """Rows of nines. A positive one must be far above the values of every column that has it."""
    codes: dict[float, bool] = {}
    for values in columns:
        finite = values[np.isfinite(values)]
        for code in (
            {finite.min(), finite.max(), *np.unique(finite[finite <= -99])[:20]}
            if finite.size
            else ()
        ):
            if _MISSING_CODE.fullmatch(f"{code:.10g}"):
                codes[float(code)] = True
    for code in (code for code in codes if code > 0):
        holding = [values[values < code] for values in columns if (values == code).any()]
        highest = max(values[values < code].max(initial=0) for values in columns)
        codes[code] = all(map(len, holding)) and code > 3 * highest
    return sorted(code for code, is_code in codes.items() if is_code)


def find_missing_codes(draft: Draft, files: list[FileRows]) -> None:
    columns = [column.values for rows in files for column in rows.columns.values()]
    found, cells = missing_codes(columns), 0
    for values in columns:
        coded = np.isin(values, found)
        cells += int(coded.sum())
        values[coded] = np.nan
    if found:
        missing = [*draft.options.get("missing", ()), *(f"{code:.10g}" for code in found)]
        draft.set_option("missing", missing, f"impossible as a value, and found {cells:,} times")


def find_signs_for_zero(draft: Draft, files: list[FileRows], request: Request) -> bool:
    """Names the signs that were read as missing. True if one is now known to mean zero."""
    declared = {*draft.options.get("missing", ()), *draft.options.get("zero", ())}
    for channel in (name for name in draft.channels if name not in STATE_CHANNELS):
        holding = [rows for rows in files if channel in rows.columns]
        signs = sum((rows.columns[channel].signs for rows in holding), Counter[str]())
        for sign, cells in signs.most_common(3):
            if sign in declared or sign.casefold() in MISSING_WORDS or re.search(r"\d|^#", sign):
                continue
            outage = sign == BLANK and _longest_gap(channel, holding) > _LONGEST_SUNLESS_DAYS
            # JMA's own tables have both: 0.0 for a trace, and -- for none.
            if channel == "sunshine" and (
                _is_jmas_sign(draft, sign)
                or (not outage and _stands_where_zeros_would(holding, cells))
            ):
                return _settle_sign(draft, holding, sign, cells, request)
            if is_missing(sign):
                draft.notes.append(
                    f"'{sign}' is read as missing in {count(cells, 'cell')} of {channel}. "
                    f"--zero={shlex.quote(sign)} would read it as none."
                )
    return False


def _stands_where_zeros_would(files: list[FileRows], cells: int) -> bool:
    """Whether there are many days with little sunshine, and yet none without."""
    values = np.concatenate([rows.columns["sunshine"].values for rows in files])
    values = values[np.isfinite(values)]
    if not values.size or (values == 0).any() or cells < max(3, 0.005 * len(values)):
        return False
    return bool((values < np.percentile(values, 95) / 4).sum() >= _FEWEST_DULL_DAYS)


def _is_jmas_sign(draft: Draft, sign: str) -> bool:
    return sign == _JMA_NONE and "日照" in "".join(draft.header.preamble)


def _longest_gap(channel: str, files: list[FileRows]) -> int:
    gaps = (runs(np.isnan(rows.columns[channel].values)) for rows in files)
    return max((last - first + 1 for own in gaps for first, last in own), default=0)


def _settle_sign(
    draft: Draft, files: list[FileRows], sign: str, cells: int, request: Request
) -> bool:
    column = files[0].columns["sunshine"]
    no_zeros = _stands_where_zeros_would(files, cells)
    brief = _longest_gap("sunshine", files) <= _LONGEST_SUNLESS_DAYS
    if _is_jmas_sign(draft, sign) and no_zeros and brief:
        why = f"as JMA writes none; {count(cells, 'cell')} have it, and no sunshine is written as 0"
        draft.set_option("zero", [*draft.options.get("zero", ()), sign], why)
        return True
    quoted = shlex.quote(sign)
    problem = (
        f"{files[0].document}: '{column.name}' {'is never 0, and ' * no_zeros}has {quoted} in "
        f"{count(cells, 'cell')}. That may mean no sunshine, or no measurement."
    )
    answer = request.ask(problem, f"--zero={quoted} or --missing={quoted}")
    key = "zero" if "zero" in answer else "missing"
    draft.set_option(key, [*draft.options.get(key, ()), sign], GIVEN)
    return key == "zero"
