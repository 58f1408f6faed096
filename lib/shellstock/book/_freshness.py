"""Decide when a page must run again, and never let a failed page pass for a finished one."""

import re
from collections.abc import Collection
from pathlib import Path

from myst_nb.sphinx_ import NbMetadataCollector
from sphinx.application import Sphinx
from sphinx.errors import SphinxError

from shellstock.book._paths import PACKAGE


class PageError(SphinxError):
    """A cell raised an exception."""

    category = "A page failed to run"


def _note_dependencies(app: Sphinx, docname: str, source: list[str]) -> None:
    """Make a page that runs code depend on the package, and on the data that it names."""
    if "{code-cell}" not in source[0]:
        return
    files = [*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.mplstyle")]
    for folder in Path(app.srcdir, "data").glob("*/"):
        if folder.name == "maps" or re.search(rf"""["']{folder.name}["'/]""", source[0]):
            files += folder.glob("*.*")
    for path in files:
        app.env.note_dependency(str(path))


def _unproven(app: Sphinx) -> Path:
    """The file that lists the pages read since the last build without a warning.

    Sphinx caches a page even if it warned, so a second build would pass in silence.
    """
    return Path(app.doctreedir, "unproven.txt")


def _retry(app: Sphinx, *_: object) -> list[str]:
    return _unproven(app).read_text("utf-8").splitlines() if _unproven(app).exists() else []


def _start(app: Sphinx, env: object, docnames: Collection[str]) -> None:
    _unproven(app).parent.mkdir(parents=True, exist_ok=True)
    _unproven(app).write_text("\n".join(docnames), "utf-8")


def _finish(app: Sphinx, error: Exception | None) -> None:
    if error:
        return
    pages = NbMetadataCollector.get_doc_data(app.env)
    runs = {name: page["exec_data"] for name, page in pages.items() if "exec_data" in page}
    if failed := [f"{name}.md" for name, run in runs.items() if not run["succeeded"]]:
        raise PageError(f"{', '.join(failed)} (the cell and its error are shown above)")
    if not app._warncount:
        _unproven(app).unlink(missing_ok=True)


def connect(app: Sphinx) -> None:
    """Register these checks."""
    app.connect("source-read", _note_dependencies)
    app.connect("env-get-outdated", _retry)
    app.connect("env-before-read-docs", _start)
    app.connect("build-finished", _finish)
