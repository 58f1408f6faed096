"""Find the heading among a file's rows, and gather the columns under it."""

import itertools
import re
from collections.abc import Iterator
from typing import TypeAlias

from shellstock import _checks
from shellstock._reading._numbers import Cell, is_missing, is_number

Row: TypeAlias = tuple[int, list[Cell]]  # A line number, from 1, and the cells on it.

MOST_CELLS = 50_000_000
_HEADING_WITHIN = 50  # rows
_SPOILT = re.compile(r"^[<>#\d]|\s[\d.,]+$")  # "<5", "#DIV/0!", "about 50": data, not a heading.
_TOTAL = re.compile(r"(grand )?(total|totals|totaux|sum|suma|soma|somme):?", re.IGNORECASE)


def _filled(cells: list[Cell]) -> set[int]:
    return {i for i, cell in enumerate(cells) if cell != ""}


def _is_wording(cells: list[Cell]) -> bool:
    """Tell whether a row could be headings: words, perhaps followed by a run of years."""
    numbers = [str(cell) for cell in cells if is_number(cell)]
    years = len(numbers) > 1 and all(len(n) == 4 and n[:2] in ("19", "20") for n in numbers)
    words = [cell for cell in cells if not is_number(cell) and not is_missing(cell)]
    return bool(words) and (not numbers or (years and numbers == sorted(set(numbers))))


def _find_heading(rows: list[Row]) -> int:
    """Return the position of the heading among the first non-empty rows."""
    found = None
    for i, (line, cells) in enumerate(rows[:_HEADING_WITHIN]):
        below = [row for _, row in rows[i + 1 :]]
        used = set().union(*map(_filled, below))
        count = sum(map(is_number, cells))
        numbers_follow = any(is_number(cell) for row in below for cell in row)
        # A table saved with its row labels has no heading over the first column.
        covers = used - _filled(cells) <= ({0} if len(used) > 2 else set())
        if found is None:
            if _is_wording(cells) and (covers or _heads_most_rows(cells, below)):
                found = i
            elif count > 1 or count == len(_filled(cells)):
                break
            continue
        # A title can look like a heading; the real one is the last before the numbers start.
        odd_value = any(is_missing(c) or _SPOILT.search(str(c)) for c in cells if c != "")
        if count or odd_value or not numbers_follow:
            break
        if covers:
            if len(used) > 1 and line == rows[found][0] + 1:
                _checks.doubt(
                    f"Line {rows[found][0]} was taken as a title and line {line} as the headings. "
                    f"If that is wrong, try header_row={rows[found][0]}.",
                    depth=3,
                )
            found = i
    if found is None:
        raise ValueError(
            f"No row of headings was found above line {line}. Give every column a name, or give "
            "header_row= and delimiter=."
        )
    return found


def _heads_most_rows(cells: list[Cell], below: list[list[Cell]]) -> bool:
    """Tell whether a row is the heading of a table in which a few rows are too long."""
    heads = _filled(cells)
    fitting = sum(_filled(row) <= heads for row in below)
    return len(heads) > 1 and fitting > len(below) / 2 and _filled(below[0]) <= heads


def columns(rows: Iterator[Row], header_row: int | None) -> tuple[list[int], dict[str, list[Cell]]]:
    """Return the line number of each row of data, and the cells of each named column."""
    rows = (row for row in rows if row[1].count("") + row[1].count("-") < len(row[1]))
    if header_row is not None:
        first = _checks.scalar("header_row", header_row, "positive")
        rows = itertools.dropwhile(lambda row: row[0] < first, rows)
    sample = list(itertools.islice(rows, 4 * _HEADING_WITHIN))
    if header_row is not None and (not sample or sample[0][0] != header_row):
        raise ValueError(f"header_row is {header_row}, but that line is empty.")
    if not sample:
        raise ValueError("path holds no table: it is empty.")
    start = 0 if header_row else _find_heading(sample)
    heading_line, heading = sample[start]
    names = {i: " ".join(str(heading[i]).split()).lower() for i in sorted(_filled(heading))}
    if 0 not in names and any(cells[0] != "" for _, cells in sample[start + 1 :]):
        names = {0: "unnamed", **names}
    if len(set(names.values())) < len(names):
        twice = next(name for name in names.values() if list(names.values()).count(name) > 1)
        raise ValueError(f"Line {heading_line} has the heading {twice!r} twice. Rename one.")

    lines: list[int] = []
    table: dict[int, list[Cell]] = {i: [] for i in names}
    for line, cells in itertools.chain(sample[start + 1 :], rows):
        if len(cells) != len(names) or len(heading) != len(names):
            if strays := _filled(cells) - names.keys():
                raise ValueError(
                    f"Line {line} has {cells[min(strays)]!r} in column {min(strays) + 1}, which "
                    "has no heading. Name the column; or, if a comma inside a number or a name "
                    "has split it, save the file with semicolons or as xlsx."
                )
            cells = cells + [""] * (len(heading) - len(cells))
        lines.append(line)
        for i, column in table.items():
            column.append(cells[i])
        if len(lines) * max(len(names), len(cells)) > MOST_CELLS:
            raise ValueError(f"path is over the limit of {MOST_CELLS:,} cells. Split it.")
    if not lines:
        raise ValueError(f"path has headings on line {heading_line}, but no rows under them.")
    if _TOTAL.fullmatch(label := str(next(iter(table.values()))[-1])):
        _checks.doubt(f"Line {lines[-1]} ({label!r}) was read as data. Try deleting it.", depth=2)
    return lines, {names[i]: column for i, column in table.items()}
