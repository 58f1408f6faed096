"""Publish each page as a student's notebook, with the numbers that this build gave it."""

import json
import zipfile
from pathlib import Path

from docutils import nodes
from myst_nb.ext.eval import EvalRoleAny
from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

from shellstock._site import _notebooks
from shellstock._site.extension import _collect


class _RecordedEval(EvalRoleAny):  # type: ignore[misc]
    """The `eval` role, which also keeps what it wrote."""

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        written, messages = super().run()
        text = "".join(node.astext() for node in written)
        self.document.settings.env.temp_data.setdefault(_collect.PROSE, []).append(
            [self.text, text]
        )
        return written, messages


def _offer(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    address, title = _notebooks.address(docname), doctree.next_node(nodes.title)
    if address and title and _collect.numbers(app.env).get(docname):
        link = relative_uri(f"{docname}.html", f"notebooks/{address}")
        html = f'<p class="ss-download"><a download href="{link}">Download as a notebook</a></p>'
        title.parent.insert(title.parent.index(title) + 1, nodes.raw("", html, format="html"))


def _write(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html" or app.config.shellstock_only:
        return
    numbers, site = _collect.numbers(app.env), Path(app.outdir)
    repository = app.config.html_theme_options.get("repository_url", "")
    files = _notebooks.templates()
    for docname in sorted(app.env.found_docs):
        if address := _notebooks.address(docname):
            page = Path(app.env.doc2path(docname))
            files[address] = _notebooks.notebook(page, numbers.get(docname), repository).encode()
    with zipfile.ZipFile(site / "notebooks.zip", "w") as archive:
        for address, content in files.items():
            (site / "notebooks" / address).parent.mkdir(parents=True, exist_ok=True)
            (site / "notebooks" / address).write_bytes(content)
            archive.writestr(f"notebooks/{address}", content, zipfile.ZIP_DEFLATED)
    # A line to a page, so that a change shows where it is.
    lines = (f"{json.dumps(name)}: {json.dumps(numbers[name])}" for name in sorted(numbers))
    (site / "notebooks" / "numbers.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


def connect(app: Sphinx) -> None:
    """Register the role and the steps above."""
    app.add_role("eval", _RecordedEval(), override=True)
    app.connect("doctree-resolved", _offer)
    app.connect("build-finished", _write)
