"""Write the chapters as ordinary notebooks, for a student to edit."""

import contextlib
import io
import os
import re
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import jupytext
import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from shellstock._paths import book_root

_EVAL = re.compile(r"\{eval\}`(.*?)`")
_BLOCK = re.compile(r"^```\{([\w-]+)\} ?([^\n]*)\n((?::[^\n]*\n)*)(.*?)^```\n?", re.S | re.M)
# Sphinx's anchors mean nothing in a notebook, so a link goes to the top of its page.
_LINK = re.compile(r"\[([^\]]+)\]\((?!https?:)([^)#]+\.(?:md|csv))(?:#[\w-]+)?\)")
# These are drawn by the site's build, and would be empty as notebooks.
_SITE_ONLY = {"scorecard", "data", "api"}


def _fill_numbers(cells: list[Any]) -> None:
    """Run a page, and write the values that its prose asks for into the prose."""
    names: dict[str, Any] = {"__name__": "__main__"}
    last = max((i for i, cell in enumerate(cells) if _EVAL.search(cell.source)), default=-1)
    with contextlib.redirect_stdout(io.StringIO()):
        for cell in cells[: last + 1]:
            if cell.cell_type == "code":
                exec(cell.source, names)
            else:
                cell.source = _EVAL.sub(lambda match: str(eval(match[1], names)), cell.source)


def _plain(text: str) -> str:
    """Turn MyST's directives, roles and links into Markdown that any notebook shows."""

    def block(match: re.Match[str]) -> str:
        kind, title, _, body = match.groups()
        if kind == "admonition":
            return "".join(f"> {line}\n" for line in [f"**{title}**", *body.splitlines()])
        if kind == "exercise":
            return f"### {title}\n{body}"
        return "**Solution**\n" if kind == "solution-start" else ""

    def link(match: re.Match[str]) -> str:
        words, target = match.groups()
        if Path(target).stem in _SITE_ONLY:
            return f"{words} (on the book's website)"
        return f"[{words}]({target.replace('../data/', '').replace('.md', '.ipynb')})"

    text = re.sub(r"\{ref\}`([^<`]+) <[^>]+>`", r"\1", _BLOCK.sub(block, text))
    return _LINK.sub(link, text).strip()


def notebook(page: Path, solutions: bool) -> str:
    """Return a page as the text of an .ipynb file."""
    os.environ["MPLBACKEND"] = "agg"
    source = jupytext.read(page, fmt="md:myst").cells
    _fill_numbers(source)
    cells, solving = [], False
    for cell in source:
        if cell.cell_type == "code":
            folded = {"hide-input", "remove-input"} & set(cell.metadata.get("tags", []))
            metadata = {"jupyter": {"source_hidden": True}} if folded else {}
            if solutions or not solving:
                cells.append(new_code_cell(cell.source, metadata=metadata))
            continue
        for part in re.split(r"^(?=```\{(?:solution-|exercise))", cell.source, flags=re.M):
            if part.startswith("```{solution-"):
                solving = part.startswith("```{solution-start")
                if solving and not solutions:
                    cells.append(new_code_cell("# Your answer"))
            if (solutions or not solving) and (text := _plain(part + "\n")):
                cells.append(new_markdown_cell(text))
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    return str(nbformat.writes(new_notebook(cells=cells, metadata={"kernelspec": kernel})))


def _create(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as file:
        file.write(content)


def copy(folder: Path, *, solutions: bool) -> None:
    """Write each notebook and template that `folder` does not have yet."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Give a folder for the notebooks.")
    folder.mkdir(parents=True, exist_ok=True)
    chapters = book_root() / "chapters"
    pages = {
        folder / page.relative_to(chapters).with_suffix(".ipynb"): page
        for page in sorted(chapters.rglob("*.md"))
        if page.stem not in _SITE_ONLY and page.parent.name != ".ipynb_checkpoints"
    }
    new = {target: page for target, page in pages.items() if not os.path.lexists(target)}
    for template in (book_root() / "data" / "templates").glob("*.csv"):
        with contextlib.suppress(FileExistsError):
            _create(folder / "templates" / template.name, template.read_bytes())
    if new:
        print("Running the chapters, to fill in the numbers in their text.")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with ProcessPoolExecutor(min(os.cpu_count() or 1, 4), get_context("spawn")) as pool:
        for target, text in zip(
            new, pool.map(notebook, new.values(), repeat(solutions)), strict=True
        ):
            _create(target, text.encode())
            print(f"Wrote {target}")
    if kept := len(pages) - len(new):
        print(f"Kept {kept} notebook(s) that were there already. Delete one to get a fresh copy.")
    print(f"Open {folder / 'intro.ipynb'} in JupyterLab to begin.")
