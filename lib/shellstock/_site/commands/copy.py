"""Write the chapters as ordinary notebooks, for a student to edit."""

import ast
import contextlib
import io
import json
import os
import warnings
from pathlib import Path
from typing import Any

import jupytext

from shellstock._paths import book_root
from shellstock._site import _notebooks
from shellstock._site._notebooks import Numbers
from shellstock._site._repository import repository
from shellstock._workers import side_by_side


def _run(page: Path) -> Numbers:
    """Run a page, and return the values that its prose and its exercises ask for."""
    os.environ["MPLBACKEND"] = "agg"
    names: dict[str, Any] = {"__name__": "__main__"}
    numbers, label = Numbers(prose=[], answers={}), ""
    cells = jupytext.read(page, fmt="md:myst").cells
    wanted = [_notebooks.EVAL.search(c.source) or "book.answers(" in c.source for c in cells]
    # The reader will see any output and warnings in their place.
    with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(record=True):
        for cell in cells[: max((i + 1 for i, needed in enumerate(wanted) if needed), default=0)]:
            if cell.cell_type != "code":
                asked = _notebooks.EVAL.findall(cell.source)
                numbers["prose"] += [[text, str(eval(text, names))] for text in asked]
                label = [label, *_notebooks.SOLUTION.findall(cell.source)][-1]
            elif "book.answers(" in cell.source:
                *steps, last = map(ast.unparse, ast.parse(cell.source).body)
                exec("\n".join(steps), names)
                numbers["answers"][label] = eval(last, names).questions
            else:
                exec(cell.source, names)
    return numbers


def _numbers(docnames: list[str], stored: Path | None) -> dict[str, Numbers]:
    if stored:
        try:
            pages = json.loads(stored.read_text("utf-8"))
            return {
                name: Numbers(prose=p["prose"], answers=p["answers"]) for name, p in pages.items()
            }
        except (ValueError, KeyError, TypeError, AttributeError):
            raise ValueError(f"{stored} is not a build's notebooks/numbers.json.") from None
    if docnames:
        print("Running the chapters, to fill in the numbers in their text and their answers.")
    with side_by_side() as pool:
        found = pool.map(_run, [book_root() / f"{name}.md" for name in docnames])
        return dict(zip(docnames, found, strict=True))


def _create(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as file:
        file.write(content)


def copy(folder: Path, *, solutions: bool, stored: Path | None = None) -> None:
    """Write each notebook and template that `folder` does not have yet."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Give a folder for the notebooks.")
    root, pages = book_root(), {}
    for page in sorted((root / "chapters").rglob("*.md")):
        docname = page.relative_to(root).with_suffix("").as_posix()
        if (address := _notebooks.address(docname)) and page.parent.name != ".ipynb_checkpoints":
            pages[docname] = folder / address
    new = [docname for docname, target in pages.items() if not os.path.lexists(target)]
    numbers, source = _numbers(new, stored), repository()
    texts = [_notebooks.notebook(root / f"{n}.md", numbers.get(n), source, solutions) for n in new]
    for address, content in _notebooks.templates().items():
        with contextlib.suppress(FileExistsError):
            _create(folder / address, content)
    for docname, text in zip(new, texts, strict=True):
        _create(pages[docname], text.encode())
        print(f"Wrote {pages[docname]}")
    if kept := len(pages) - len(new):
        print(f"Kept {kept} notebook(s) that were there already. Delete one to get a fresh copy.")
    print(f"Open {folder / 'intro.ipynb'} in JupyterLab to begin.")
