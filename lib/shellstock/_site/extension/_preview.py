"""Build one page alone: every other page is cut down to what a link can point at."""

import re

from sphinx.application import Sphinx

_CODE = re.compile(r"^```\{(?:code-cell|eval-rst)\}.*?^```$", re.S | re.M)
_PLACE = re.compile(r"^(?:#{1,6} .*|\([\w-]+\)=|:label: (?P<label>.+))$", re.M)


def outline(source: str) -> str:
    """Return a page's headings and labels, with nothing to run."""
    places = _PLACE.finditer(_CODE.sub("", source))
    return "\n\n".join(f"({p['label']})=\n\n…" if p["label"] else p[0] for p in places) + "\n"


def _cut_down(app: Sphinx, docname: str, source: list[str]) -> None:
    if app.config.shellstock_only not in ("", docname):
        source[0] = outline(source[0])


def connect(app: Sphinx) -> None:
    """Register the setting that names the page."""
    app.add_config_value("shellstock_only", "", "env")
    app.connect("source-read", _cut_down, priority=100)  # Before a page is announced as running.
