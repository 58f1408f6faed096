"""Tables as HTML: the book's own, and a study's with our values beside the printed ones."""

import math
import numbers
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from html import escape
from typing import Any

import pandas as pd

from shellstock.book._checking._rounding import Cell
from shellstock.book._checking._verdicts import Value, label_parts
from shellstock.book._data._printed import Printed, PrintedTable
from shellstock.book._display._output import Output, prose

_FOLD_ABOVE = 16  # rows


def _typeset(number: str) -> str:
    """Group the thousands of a number, and give it a true minus sign."""
    grouped = re.sub(r"^[-<>]?\d{4,}", lambda m: re.sub(r"\B(?=(\d{3})+$)", ",", m[0]), number)
    return re.sub(r"^-(?=[0.]+$)", "", grouped).replace("-", "−")


def _cell(text: str, number: bool) -> str:
    if number:
        return f"<td>{escape(_typeset(text))}</td>"
    return f'<td class="ss-text">{escape(text)}</td>' if text else "<td></td>"


def _row_heads(label: Hashable) -> str:
    parts = label_parts(label)
    texts = (f"{part:.12g}" if isinstance(part, float) else str(part) for part in parts)
    return "".join(f'<th scope="row">{escape(text)}</th>' for text in texts)


def _heads(names: Iterable[Any], attributes: str = 'scope="col"') -> str:
    return "".join(f"<th {attributes}>{escape(str(name))}</th>" for name in names)


def grid(head: str, rows: list[str], name: str, fold: bool | None = None) -> str:
    """Assemble a table that scrolls on a narrow screen and folds when it is long."""
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    html = (
        f'<div class="ss-scroll" tabindex="0" role="group" aria-label="{escape(name)}">'
        f"<table><thead>{head}</thead><tbody>{body}</tbody></table></div>"
    )
    if fold if fold is not None else len(rows) > _FOLD_ABOVE:
        return f"<details><summary>Show the table ({len(rows)} rows)</summary>{html}</details>"
    return html


def table(
    data: pd.DataFrame, caption: str, *, digits: int | Mapping[str, int] = 2, index: str = ""
) -> Output:
    """Show a table of our own, which is no exhibit of a study.

    Args:
        data: The table. Its column names are the headings, so give them units.
        caption: What the table shows.
        digits: Decimals for every column, or by column name (2 for those not named).
        index: A heading for the row labels, in place of the index's name.
    """

    def cell(column: str, value: Any) -> str:
        if pd.isna(value):
            return "<td>–</td>"
        if not isinstance(value, numbers.Real) or isinstance(value, bool):
            return _cell(str(value), number=False)
        places = digits if isinstance(digits, int) else digits.get(column, 2)
        if places and 0 < abs(float(value)) < 10.0**-places:  # It would show as zero.
            return _cell(f"{value:.2g}", number=True)
        whole = isinstance(value, numbers.Integral)
        return _cell(f"{value:.{0 if whole else places}f}", number=True)

    keys = [index or name or "Case" for name in data.index.names]
    rows = [
        _row_heads(label) + "".join(map(cell, data.columns, values))
        for label, *values in data.itertuples(name=None)
    ]
    head = f"<tr>{_heads(keys, 'scope=col class=ss-text')}{_heads(data.columns)}</tr>"
    body = grid(head, rows, caption)
    return Output(f"<figure><figcaption>{prose(caption)}</figcaption>{body}</figure>", caption)


def like_printed(value: Value, text: str) -> str:
    """Write a computed value with the printed digits, and one more if it rounds otherwise."""
    tie = abs(value.computed - value.printed.value) > 0.999 * value.printed.half_unit
    extra = int(value.verdict == "differs" or (value.verdict == "agrees" and tie))
    places = max(0, -round(math.log10(2 * value.printed.half_unit)))
    if value.printed.bound == "<" and value.computed < 1e-300:  # Too small for a float.
        return "<1e−300"
    if value.printed.bound:
        return _typeset(f"{value.computed:#.4g}" if value.computed > 1 else f"{value.computed:.2g}")
    if mantissa := re.match(r"-?\d+\.?(\d*)[eE]", text):
        return _typeset(f"{value.computed:.{len(mantissa[1]) + extra}E}")
    return _typeset(f"{value.computed:.{places + (extra if places or len(text) < 4 else 0)}f}")


def tally(verdicts: Iterable[str]) -> str:
    """Say in words how many values have each verdict."""
    count = Counter(verdicts)
    words = {"agrees": "agree", "differs": "differ", "calibrated": "calibrated"}
    return ", ".join(
        f"{count[verdict]:,} {verdict if count[verdict] == 1 else plural}"
        for verdict, plural in words.items()
        if count[verdict]
    )


def comparison(printed: PrintedTable, values: dict[Cell, Value], fold: bool | None) -> str:
    """Lay out a study's table, with a column of ours beside each that was computed."""
    compared = {column for _, column in values}
    notes = list(dict.fromkeys(value.note for value in values.values() if value.note))

    def ours(value: Value | None, text: str) -> str:
        if value is None:
            return '<td class="ss-ours"></td>'
        sign = {"differs": "≠ ", "calibrated": "◇ ", "agrees": "≈ " if value.allowance else ""}
        number = f" <small>[{notes.index(value.note) + 1}]</small>" if value.note else ""
        shown = sign[value.verdict] + escape(like_printed(value, text))
        return f'<td class="ss-ours ss-{value.verdict}">{shown}{number}</td>'

    rows = []
    for label, *texts in printed.cells.itertuples(name=None):
        row = _row_heads(label)
        for column, text in zip(printed.cells, texts, strict=True):
            row += _cell(text, Printed.parse(text) is not None or text in printed.codes)
            row += ours(values.get((label, column)), text) if column in compared else ""
        rows.append(row)

    tall = f'scope="col" rowspan="{2 if compared else 1}"'
    head = _heads((printed.columns[key] for key in printed.key), f'{tall} class="ss-text"')
    for column in printed.cells:
        wide = 'scope="colgroup" colspan="2" class="ss-pair"'
        head += _heads([printed.columns[column]], wide if column in compared else tall)
    head = f"<tr>{head}</tr>"
    if compared:
        head += f"<tr>{_heads(['printed', 'ours'] * len(compared))}</tr>"
    html = grid(head, rows, printed.about, fold)
    if not values:
        return html
    summary = f"Values compared: {tally(value.verdict for value in values.values())}."
    if any(value.allowance and value.verdict == "agrees" for value in values.values()):
        summary += " ≈ marks agreement within the rounding of the printed inputs."
    if any(value.verdict == "differs" and not value.note for value in values.values()):
        summary += " A ≠ with no number beside it is a difference that no note explains."
    items = "".join(
        f"<li><b>{'≠ Differs' if note.verdict == 'differs' else '◇ Calibrated'}.</b> "
        f"{prose(note.text)}</li>"
        for note in notes
    )
    return f'{html}<p class="ss-tally">{summary}</p>' + (f"<ol>{items}</ol>" if items else "")
