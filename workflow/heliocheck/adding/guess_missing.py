"""Find the numbers that stand for no value."""

import re

import numpy as np

from heliocheck.adding.draft import Draft
from heliocheck.readers.rows import FileRows

_MISSING_CODE = re.compile(r"-(9{2,}(\.9+)?|[67]999|8{3,}|32768)|9{3,}(\.9+)?")


def find_missing_codes(draft: Draft, files: list[FileRows]) -> None:
    """Rows of nines. A positive one must be far above the values of every column that has it."""
    columns = [column.values for rows in files for column in rows.columns.values()]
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
    found = sorted(code for code, is_code in codes.items() if is_code)
    cells = 0
    for values in columns:
        coded = np.isin(values, found)
        cells += int(coded.sum())
        values[coded] = np.nan
    if found:
        missing = [*draft.options.get("missing", ()), *(f"{code:.10g}" for code in found)]
        draft.set_option("missing", missing, f"impossible as a value, and found {cells:,} times")
