"""What a student is given beside the data: a brief, and a notebook to start from."""

import functools
import re
from importlib.resources import files

from nbformat.v4 import new_code_cell, new_markdown_cell

from shellstock._assignment._stock import YEARS, A, B, Stock
from shellstock._site import _notebooks
from shellstock._site._repository import repository

_START = """\
from shellstock import assess, frequency, growth, mortality, plots, read_table

widths = read_table("widths.csv")
recaptures = read_table("recaptures.csv")
logbook = read_table("logbook.csv")
tags = read_table("tags.csv")
widths.describe()"""


@functools.cache
def _brief() -> str:
    return files(__package__).joinpath("brief.md").read_text("utf-8")


@functools.cache
def _notebook() -> str:
    """The same for every student, with a cell to work in under each of the brief's tasks."""
    cells = [
        _notebooks.setup_cell(repository()),
        new_markdown_cell("# Your assessment\n\nRead [the brief](brief.md) first."),
        new_code_cell(_START),
    ]
    for title, task in re.findall(r"^\d\. \*\*(.+?)\.\*\* (.+?)(?=^\S|\Z)", _brief(), re.M | re.S):
        cells.append(new_markdown_cell(f"## {title}\n\n{' '.join(task.split())}"))
        cells.append(new_markdown_cell("*Your advice*") if title == "Advice" else new_code_cell())
    return _notebooks.as_text(cells)


def write(name: str, stock: Stock) -> dict[str, str]:
    """Return the text of each file by its name."""
    fence = "`" * (1 + max(map(len, re.findall("`+", name)), default=0))  # Keeps any name as text.
    brief = _brief().format(
        name=f"{fence} {name} {fence}", m=stock.borrowed_m, a=A, b=B, first=YEARS[0]
    )
    return {"brief.md": brief, "assessment.ipynb": _notebook()}
