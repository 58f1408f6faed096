"""Find the columns of a reader's table by what their headings say, and read their cells."""

import re
import unicodedata
from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from shellstock import _checks
from shellstock._checks import Floats


def words(heading: Hashable) -> list[str]:
    """Split a heading into plain words: `"midLength (mm)"` gives mid, length and mm."""
    parts = heading if isinstance(heading, tuple) else (heading,)
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", " ".join(map(str, parts))).lower()
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.findall(r"[^\W\d_]+|\d+|[%#♂♀]", text)


def require_table(table: Any) -> pd.DataFrame:
    """Return a table with rows, its named row labels turned into columns."""
    if not isinstance(table, pd.DataFrame):
        raise ValueError(
            f"table must be a DataFrame, such as read_table gives, not {type(table).__name__}."
        )
    if table.empty:
        raise ValueError("table is empty.")
    if table.columns.has_duplicates:
        twice = table.columns[table.columns.duplicated()][0]
        raise ValueError(f"table has the heading {twice!r} twice. Rename one.")
    if isinstance(table.columns, pd.MultiIndex):
        table = table.set_axis([" ".join(map(str, name)).strip() for name in table], axis=1)
    labels = [name for name in table.index.names if name is not None and name not in table]
    return (table.reset_index(labels) if labels else table).reset_index(drop=True)


def listed(headings: Any) -> str:
    """Write some headings for a message."""
    names = [repr(str(name)) for name in headings]
    return ", ".join(names[:12]) + ", …" * (len(names) > 12)


def named(table: pd.DataFrame, option: str, heading: Hashable) -> Hashable:
    """Return the heading that an option means, whatever its case and whether or not it is text."""
    same = [name for name in table if str(name).strip().lower() == str(heading).strip().lower()]
    if not same:
        raise ValueError(f"{option} is {heading!r}, but the headings are {listed(table)}.")
    return heading if heading in same else same[0]


def matching(table: pd.DataFrame, pattern: str) -> list[Hashable]:
    """Return the headings whose words, joined by spaces, are `pattern`, or else contain it."""
    joined = {name: " ".join(words(name)) for name in table}
    exact = [name for name, text in joined.items() if re.fullmatch(pattern, text)]
    return exact or [n for n, text in joined.items() if re.search(rf"\b(?:{pattern})\b", text)]


def the_column(table: pd.DataFrame, name: str, pattern: str) -> pd.Series:
    """Return the one column that matches `pattern`; `name` is its usual heading."""
    found: list[Hashable] = [name] if name in table else matching(table, pattern)
    if len(found) > 1:
        raise ValueError(f"Which of {listed(found)} is the {name}? Rename that one to '{name}'.")
    if not found:
        raise ValueError(f"The table needs a column '{name}'. It has {listed(table)}.")
    return table[found[0]]


def cell(column: pd.Series, position: int) -> str:
    """Name a cell and its content, counting rows from the first under the headings."""
    value = column.iloc[position]
    shown = "a blank" if pd.isna(value) else repr(value) if isinstance(value, str) else f"{value:g}"
    return f"{shown} in row {column.index[position] + 1} of column {str(column.name)!r}"


def cells(column: pd.Series, flagged: Any) -> str:
    """Name the first few flagged cells."""
    found = np.flatnonzero(flagged)
    more = f", and {found.size - 3:,} more" if found.size > 3 else ""
    return ", ".join(cell(column, int(position)) for position in found[:3]) + more


def numbers(column: pd.Series) -> Floats:
    """Return a column as numbers, with NaN for every cell that is not one."""
    if column.dtype.kind in "mMb":
        raise ValueError(f"Column {str(column.name)!r} must hold numbers, not dates or yes and no.")
    return np.array(pd.to_numeric(column, errors="coerce").astype(float))


def amounts(column: pd.Series) -> Floats:
    """Return a column of counts or weights, with NaN for blanks. Anything else is refused."""
    values = numbers(column)
    wrong = (~np.isfinite(values) & column.notna().to_numpy()) | (values < 0)
    if wrong.any():
        raise ValueError(
            f"{cells(column, wrong)} cannot be used. Write a plain number, zero or more, and "
            "leave the cell blank if there is none."
        )
    if (codes := is_code(values) & (values > 10 * _largest_other(values))).any():
        _checks.doubt(
            f"{cells(column, codes)} looks like a code for a missing value, but was taken as a "
            "real one. Try leaving it blank.",
            depth=3,
        )
    return values


def is_code(values: Floats) -> Any:
    """Flag the numbers that people use to mean "not recorded"."""
    return np.isin(values, [88, 888, 8888, 99, 999, 9999, 99999, 999999, 99.9, 99.99, 999.9])


def _largest_other(values: Floats) -> float:
    return float(np.nanmax(values[~is_code(values)], initial=0) or np.inf)
