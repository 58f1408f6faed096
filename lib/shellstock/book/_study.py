"""A study, as a chapter sees it: its printed data, and the calls that show its exhibits."""

import re
from collections.abc import Sequence
from dataclasses import replace
from html import escape
from typing import Any

import pandas as pd

from shellstock._paths import building
from shellstock.book._checking import _verdicts
from shellstock.book._checking._rounding import ORIGIN, Cell, Input
from shellstock.book._checking._verdicts import Note, Value
from shellstock.book._data import _printed
from shellstock.book._data._printed import PrintedTable
from shellstock.book._display import _figures, _tables
from shellstock.book._display._output import STATUSES, Output, badge, prose


def _anchor(name: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")


def _entry(label: str, text: str, value: Value) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "label": label,
        "printed": value.printed.value,
        # Enough digits for any comparison, and few enough to be the same on every machine.
        "computed": float(f"{value.computed:.8g}"),
        "verdict": value.verdict,
        "printed_as": text,
        "computed_as": _tables.like_printed(value, text),
    }
    if value.printed.bound:
        entry["bound"] = value.printed.bound
    if value.allowance:
        entry["rounding_allowance"] = float(f"{value.allowance:.3g}")
    if value.note:
        entry["note"] = value.note.text
    if value.note and value.note.matters:
        entry["changes_conclusion"] = True
    return entry


class Study:
    """One of the book's studies, named as its folder in `data/`.

    Example:
        >>> Study("lobster").load("mean_lengths").loc[("Malgas Island", "1985/86"), "male"].item()
        102.4
    """

    def __init__(self, name: str) -> None:
        self._name = name
        _printed.describe(name)
        self._exhibits = _printed.exhibits(name).index

    def load(self, table: str) -> pd.DataFrame:
        """Return a printed table as numbers, indexed by its key columns."""
        numbers = _printed.read(self._name, table).numbers()
        numbers.attrs[ORIGIN] = (self._name, table)
        return numbers

    @property
    def text(self) -> pd.Series:
        """The numbers that the study gives in its running text, by name."""
        return self.load("text")["value"]

    def show(self, table: str, caption: str = "", *, fold: bool | None = None) -> Output:
        """Show a printed table as it stands."""
        return self._table(_printed.read(self._name, table), {}, "transcribed", caption, fold)

    def compare(
        self,
        table: str,
        computed: Any,
        *inputs: Input,
        notes: Sequence[Note] = (),
        status: str = "recomputed",
        caption: str = "",
        fold: bool | None = None,
    ) -> Output:
        """Show a printed table with our values beside it, each with its verdict.

        Args:
            table: The printed table's name.
            computed: A DataFrame, or a dict of Series, with the table's row labels and column
                names; or a function that returns one from `inputs`. Cells left out or NaN
                get no verdict.
            *inputs: Printed data for that function. Their rounding is allowed for.
            notes: A `differs` for every difference, and a `calibrated` for every value used
                to recover an input. The site's build fails if one is lacking or idle.
            status: `"recomputed"` or `"reconstructed"`.
            caption: Replaces the table's own description.
            fold: Whether to fold the table away; by default, if it is long.
        """
        printed = _printed.read(self._name, table)
        values = self._judge(printed, computed, inputs, notes, status)
        return self._table(printed, values, status, caption, fold)

    def claims(
        self,
        title: str,
        computed: Any,
        *inputs: Input,
        notes: Sequence[Note] = (),
        status: str = "recomputed",
    ) -> Output:
        """Compare numbers from the study's running text, as `compare` does for a table.

        `computed` is, or returns, a dict from names in `text` to our values.
        """

        def column(*data: Input) -> dict[str, pd.Series]:
            return {"value": pd.Series(computed(*data) if callable(computed) else computed)}

        text = replace(_printed.read(self._name, "text"), source="In the text", part=title)
        values = self._judge(text, column, inputs, notes, status)
        about = text.cells["about"]
        cells = text.cells.loc[[name for name, _ in values]].set_index("about")[["where", "value"]]
        by_words: dict[Cell, Value] = {(about[name], c): v for (name, c), v in values.items()}
        shown = replace(text, cells=cells, key=["about"], about="")
        return self._table(shown, by_words, status, "", None)

    def figure(
        self,
        exhibit: str | list[str],
        drawing: Any,
        status: str,
        caption: str,
        *,
        alt: str,
        simulated: bool = False,
    ) -> Output:
        """Show our version of one of the study's figures, or of several of a kind."""
        if simulated and status != "illustrated":
            raise ValueError(f"A figure of simulated data is illustrated, not {status}.")
        names = self._numbered(exhibit)
        return self._exhibit(names, status, caption, _figures.image(drawing, alt, simulated))

    def missing(self, exhibit: str | list[str], *, showed: str, needs: str) -> Output:
        """Account for exhibits that cannot be shown: what they showed, and what data they need."""
        caption = f"What the study showed: {showed} What it would take: {needs}"
        return self._exhibit(self._numbered(exhibit), "missing", caption, "")

    def _numbered(self, exhibit: str | list[str]) -> list[str]:
        names = [exhibit] if isinstance(exhibit, str) else exhibit
        for name in names:
            if name not in self._exhibits:
                raise ValueError(f"{name!r} is not in data/{self._name}/exhibits.csv.")
        return names

    def _judge(
        self,
        printed: PrintedTable,
        computed: Any,
        inputs: Sequence[Input],
        notes: Sequence[Note],
        status: str,
    ) -> dict[Cell, Value]:
        if status not in ("recomputed", "reconstructed"):
            raise ValueError(f"status must be 'recomputed' or 'reconstructed', not {status!r}.")
        if status == "recomputed" and any(note.verdict == "calibrated" for note in notes):
            raise ValueError("A table with calibrated values needs status='reconstructed'.")
        values = _verdicts.judge(printed, computed, inputs, notes)
        # A reader who changes an input should see the verdicts change, not an error.
        if building() and (problems := _verdicts.problems(values, notes)):
            raise ValueError(f"{self._name}, {printed.source}:\n" + "\n".join(problems))
        return values

    def _table(
        self,
        printed: PrintedTable,
        values: dict[Cell, Value],
        status: str,
        caption: str,
        fold: bool | None,
    ) -> Output:
        entries = []
        for (row, column), value in values.items():
            parts = _verdicts.label_parts(row)
            # A bare number needs its heading to be understood away from the table; a year does not.
            words = [
                part if isinstance(part, str) or key == "year" else f"{printed.columns[key]} {part}"
                for key, part in zip(printed.key, parts, strict=True)
            ]
            words += [printed.columns[column]] if column != "value" else []
            label = ", ".join(map(str, words))
            entries.append(_entry(label, printed.cells.at[row, column], value))
        body = _tables.comparison(printed, values, fold)
        caption = caption or printed.about
        return self._exhibit([printed.source], status, caption, body, printed.part, entries)

    def _exhibit(
        self,
        names: list[str],
        status: str,
        caption: str,
        body: str,
        part: str = "",
        values: Sequence[dict[str, Any]] = (),
    ) -> Output:
        if status not in STATUSES:
            raise ValueError(f"status must be one of {', '.join(STATUSES)}, not {status!r}.")
        title = names[0]
        if len(names) > 1:
            kind = names[0].split()[0]
            title = f"{kind}s " + ", ".join(name.removeprefix(f"{kind} ") for name in names)
        title += f": {part}" if part else ""
        records = [
            {
                "study": self._name,
                "exhibit": name if name in self._exhibits else title,
                "status": status,
                "anchor": _anchor(f"{name} {part}"),
                "values": list(values),
            }
            for name in names
        ]
        anchors = "".join(f'<span id="{record["anchor"]}"></span>' for record in records)
        head = f"<figcaption><b>{escape(title)}</b> {badge(status)} {prose(caption)}</figcaption>"
        inner = body + head if body.startswith("<img") else head + body
        return Output(f"{anchors}<figure>{inner}</figure>", f"{title} ({status})", records)
