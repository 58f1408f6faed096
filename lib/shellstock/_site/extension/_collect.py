"""Collect what the pages computed, and publish it."""

import base64
import hashlib
import json
import re
from dataclasses import dataclass, field
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.docutils import SphinxDirective
from sphinx.util.osutil import relative_uri

from shellstock._site._notebooks import Numbers
from shellstock._site.extension import _catalogue, _conclusions, _exercises, _ledger, _scorecard
from shellstock.book._display._output import ATTACHMENT

PROSE = "shellstock_prose"  # Where the `eval` role leaves what it wrote on a page.
_IMAGE = re.compile(r'<img src="data:image/svg\+xml;base64,([^"]+)"')
_VIEWS = {**_scorecard.VIEWS, "data-files": _catalogue.data_files}
_ASSET = "shellstock-asset:"  # Stands for the way to the assets until a page is written.


@dataclass
class _Page:
    """What is kept of a page between builds."""

    records: list[_ledger.Record] = field(default_factory=list)
    conclusions: list[_ledger.Record] = field(default_factory=list)
    assets: dict[str, bytes] = field(default_factory=dict)
    shows_ledger: bool = False
    numbers: Numbers | None = None


def _pages(env: BuildEnvironment) -> dict[str, _Page]:
    pages: dict[str, _Page] = vars(env).setdefault("shellstock_pages", {})
    return pages


def numbers(env: BuildEnvironment) -> dict[str, Numbers]:
    """Return what each page that runs code needs for its notebook."""
    return {name: page.numbers for name, page in _pages(env).items() if page.numbers}


class collected(nodes.General, nodes.Element):  # noqa: N801 (docutils names its nodes so)
    """Holds the place of a view that can be drawn only when every page has run."""


class _Collected(SphinxDirective):
    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        if self.arguments[0] not in _VIEWS:
            raise self.error(f"Choose a view from {', '.join(_VIEWS)}.")
        return [collected(view=self.arguments[0])]


def _set_html(node: nodes.raw, html: str) -> None:
    node.children[:] = [nodes.Text(html)]


def _collect(app: Sphinx, doctree: nodes.document) -> None:
    """Take records, images and explorer frames out of a page's outputs."""
    page = _pages(app.env)[app.env.docname] = _Page()
    page.shows_ledger = any(doctree.findall(collected))
    page.conclusions = _conclusions.collect(doctree, app.env.docname)
    if any("cell" in node["classes"] for node in doctree.findall(nodes.container)):
        prose = app.env.temp_data.get(PROSE, [])
        page.numbers = Numbers(prose=prose, answers=_exercises.collect(doctree))

    def asset(content: bytes, suffix: str) -> str:
        name = hashlib.sha256(content).hexdigest()[:16] + suffix
        page.assets[name] = content
        return _ASSET + name

    def detach(match: re.Match[str]) -> str:
        if match[1] == "ledger":
            page.records += json.loads(match[2])
            return ""
        # A script, not JSON, so that the site also works when opened from a disk.
        script = f"document.currentScript.frames={match[2]};".encode()
        return f'<span hidden data-frames="{asset(script, ".js")}"></span>'

    def link_image(match: re.Match[str]) -> str:
        return f'<img loading="lazy" src="{asset(base64.b64decode(match[1]), ".svg")}"'

    for node in doctree.findall(nodes.raw):
        _set_html(node, _IMAGE.sub(link_image, ATTACHMENT.sub(detach, node.astext())))


def _gathered(env: BuildEnvironment) -> _scorecard.Ledger:
    # In the order of reading, so that a table shown in parts is at home in its lesson.
    order = list(env.collect_relations())
    pages = {name: _pages(env)[name] for name in order if name in _pages(env)}
    ledger = _ledger.gather({name: page.records for name, page in pages.items()})
    return {**ledger, "conclusions": [c for page in pages.values() for c in page.conclusions]}


def _homes(env: BuildEnvironment) -> bytes:
    """A script that gives each exhibit's page, for links made when it stood on another."""
    homes = {
        f"{record['study']}#{record['anchor']}": f"{name}.html"
        for name, page in sorted(_pages(env).items())
        for record in page.records
    }
    return f"document.currentScript.homes={json.dumps(homes)};".encode()


def _resolve(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    def link(address: str) -> str:
        path, _, anchor = address.partition("#")
        return relative_uri(f"{docname}.html", path) + (f"#{anchor}" if anchor else "")

    for node in doctree.findall(nodes.raw):
        _set_html(node, node.astext().replace(_ASSET, link("_exhibits/")))
    for place in list(doctree.findall(collected)):
        html = _VIEWS[place["view"]](_gathered(app.env), link)
        place.replace_self(nodes.raw("", html, format="html"))


def _write(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    ledger = json.dumps(_gathered(app.env), indent=1, ensure_ascii=False)
    Path(app.outdir, "reproduction.json").write_text(ledger + "\n", encoding="utf-8")
    _catalogue.publish(Path(app.outdir))
    folder = Path(app.outdir, "_exhibits")
    folder.mkdir(exist_ok=True)
    assets = {name: data for p in _pages(app.env).values() for name, data in p.assets.items()}
    assets["homes.js"] = _homes(app.env)
    for stale in (path for path in folder.iterdir() if path.name not in assets):
        stale.unlink()
    for name, content in assets.items():
        (folder / name).write_bytes(content)


def _forget(app: Sphinx, env: BuildEnvironment, docname: str) -> None:
    _pages(env).pop(docname, None)


def _merge(app: Sphinx, env: BuildEnvironment, names: list[str], other: BuildEnvironment) -> None:
    _pages(env).update({name: _pages(other)[name] for name in names})


def _always_rewritten(app: Sphinx, env: BuildEnvironment) -> list[str]:
    return [name for name, page in _pages(env).items() if page.shows_ledger]


def connect(app: Sphinx) -> None:
    """Register the `collected` directive and the steps above."""
    app.add_directive("collected", _Collected)
    app.connect("doctree-read", _collect)
    app.connect("env-purge-doc", _forget)
    app.connect("env-merge-info", _merge)
    app.connect("env-updated", _always_rewritten)
    app.connect("doctree-resolved", _resolve)
    app.connect("build-finished", _write)
