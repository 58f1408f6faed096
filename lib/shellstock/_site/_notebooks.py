"""Turn a page into a student's notebook: plain Markdown, folded plotting and no solutions."""

import re
import textwrap
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import Any, TypedDict
from urllib.parse import quote

import jupytext
import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from shellstock._paths import book_root
from shellstock.book._display._answers import Question, sealed


class Numbers(TypedDict):
    """What running a page gave: each expression in its prose, and each exercise's answers."""

    prose: list[list[str]]
    answers: dict[str, list[Question]]


EVAL = re.compile(r"\{eval\}`(.*?)`")
SOLUTION = re.compile(r"^```\{solution-start\} (\S+)", re.M)
_BLOCK = re.compile(r"^```\{([\w-]+)\} ?([^\n]*)\n((?::[^\n]*\n)*)(.*?)^```\n?", re.S | re.M)
_LINK = re.compile(r"\[([^\]]+)\]\((?!https?:)([^)#\s]*)(?:#([\w-]+))?\)")
# These are drawn by the site's build, and would be empty as notebooks.
_SITE_ONLY = {"scorecard", "data", "api"}
_NOTE = (
    "*Choose **Run › Run All Cells** to see the pictures, sliders and answer boxes. The numbers in "
    "the text are those of the published book, and will not follow your changes; the cells' output "
    "will. Links to other pages work if their notebooks are beside this one.*"
)


def address(docname: str) -> str | None:
    """Return where a page's notebook goes within a folder of notebooks, if it has one."""
    page = PurePosixPath(docname)
    if page.parts[0] != "chapters" or page.name in _SITE_ONLY:
        return None
    return f"{page.relative_to('chapters')}.ipynb"


def templates() -> dict[str, bytes]:
    """Return the templates that the notebooks link to, by their addresses."""
    paths = sorted((book_root() / "data" / "templates").glob("*.csv"))
    return {f"templates/{path.name}": path.read_bytes() for path in paths}


def setup_cell(repository: str) -> Any:
    """Return a first cell, which says how to install whatever is missing."""
    source = f"git+{repository}" if repository else "file:///path/to/the/book"
    code = f"""\
        # Checks that the book's package is installed.
        from importlib.util import find_spec

        if missing := [n for n in ("shellstock", "ipywidgets", "statsmodels") if not find_spec(n)]:
            raise ModuleNotFoundError(
                f"This notebook needs {{', '.join(missing)}}. Run this in a new cell, and then "
                "restart the kernel:\\n"
                {f'%pip install "shellstock[notebook] @ {source}"'!r}
            )"""
    return new_code_cell(textwrap.dedent(code), metadata={"jupyter": {"source_hidden": True}})


def as_text(cells: list[Any]) -> str:
    """Return cells as the text of an .ipynb file, the same on every run."""
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    return str(nbformat.writes(new_notebook(cells=cells, metadata={"kernelspec": kernel})))


def _heading_anchor(page: Path, slug: str) -> str:
    """JupyterLab names a heading by its own words, where the site has a slug."""
    for heading in re.findall(r"^#+ (.+)$", page.read_text("utf-8"), re.M):
        if re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") == slug:
            return "#" + quote(heading.replace(" ", "-"), safe="?,:'")
    return ""


def _plain(text: str, page: Path) -> str:
    """Turn MyST's directives, roles and links into Markdown that any notebook shows."""

    def block(match: re.Match[str]) -> str:
        kind, title, _, body = match.groups()
        if kind == "admonition":
            return "".join(f"> {line}\n" for line in [f"**{title}**", *body.splitlines()])
        if kind == "exercise":
            return f"### {title}\n{body}"
        return "**Solution**\n" if kind == "solution-start" else ""

    def link(match: re.Match[str]) -> str:
        words, target, slug = match.groups()
        if Path(target).stem in _SITE_ONLY:
            return f"{words} (on the book's website)"
        anchor = _heading_anchor(page.parent / target if target else page, slug) if slug else ""
        return f"[{words}]({target.replace('../data/', '').replace('.md', '.ipynb')}{anchor})"

    text = re.sub(r"\{ref\}`([^<`]+) <[^>]+>`", r"\1", _BLOCK.sub(block, text))
    text = re.sub(r"<a [^>]+>([^<]+)</a>", r"\1 (on the book's website)", text)
    return _LINK.sub(link, text).strip()


def _folded(comment: str, source: str) -> Any:
    # JupyterLab shows only the first line of a folded cell.
    return new_code_cell(f"# {comment}\n{source}", metadata={"jupyter": {"source_hidden": True}})


def _cells(
    page: Path, source: list[Any], answers: dict[str, list[Question]], solutions: bool
) -> Iterator[Any]:
    solving = False
    for cell in source:
        if cell.cell_type == "code":
            if "book.answers(" in cell.source or (solving and not solutions):
                continue
            folded = {"hide-input", "remove-input"} & set(cell.metadata.get("tags", []))
            comment = "Draws what follows. Click to see the code."
            yield _folded(comment, cell.source) if folded else new_code_cell(cell.source)
            continue
        for part in re.split(r"^(?=```\{(?:solution-|exercise))", cell.source, flags=re.M):
            if part.startswith("```{solution-"):
                solving = part.startswith("```{solution-start")
            if started := SOLUTION.match(part):
                if not solutions:
                    yield new_code_cell("# Your answer")
                if started[1] in answers:
                    packed = sealed(answers[started[1]])
                    code = f'from shellstock import book\n\nbook.check("{packed}")'
                    yield _folded("Run this to check your answer.", code)
            if (solutions or not solving) and (text := _plain(part + "\n", page)):
                yield new_markdown_cell(text)


def notebook(page: Path, numbers: Numbers | None, repository: str, solutions: bool = False) -> str:
    """Return a page as the text of an .ipynb file. Nothing is run."""
    source = jupytext.read(page, fmt="md:myst").cells
    prose = [cell for cell in source if cell.cell_type == "markdown"]
    asked = [expression for cell in prose for expression in EVAL.findall(cell.source)]
    if asked != [expression for expression, _ in (numbers["prose"] if numbers else [])]:
        raise ValueError(f"The stored numbers are not those of {page}. Build the book again.")
    values = (text for _, text in (numbers["prose"] if numbers else []))
    for cell in prose:
        cell.source = EVAL.sub(lambda _: next(values), cell.source)
    cells = list(_cells(page, source, numbers["answers"] if numbers else {}, solutions))
    if len(prose) < len(source):
        cells = [setup_cell(repository), new_markdown_cell(_NOTE), *cells]
    return as_text(cells)
