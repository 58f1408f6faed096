"""The Sphinx extension that `_config.yml` names."""

import os
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from shellstock._paths import BUILD_VARIABLE
from shellstock._site.extension import (
    _collect,
    _downloads,
    _freshness,
    _glossary,
    _launch,
    _preview,
)
from shellstock.book._display._output import STYLES

_STATIC = Path(__file__).with_name("static")


def _configure(app: Sphinx, config: Any) -> None:
    os.environ[BUILD_VARIABLE] = str(app.srcdir)
    config.html_static_path = [*config.html_static_path, str(_STATIC), str(STYLES)]
    config.html_logo = str(_STATIC / "logo.svg")
    config.html_theme_options["logo"] = {"text": config.html_title}
    config.html_favicon = str(_STATIC / "favicon.svg")
    # These keep no state while pages are read, but do not say so.
    for name in ("jupyter_book", "sphinx-mathjax-offline", "sphinx_multitoc_numbering"):
        app.extensions[name].parallel_read_safe = True


def setup(app: Sphinx) -> dict[str, Any]:
    """Register the extension."""
    for sheet in (STYLES, *sorted(_STATIC.glob("*.css"))):
        app.add_css_file(sheet.name)
    for script in ("book.js", "answers.js"):
        app.add_js_file(script, loading_method="defer")
    app.connect("config-inited", _configure)
    _launch.connect(app)
    _preview.connect(app)
    _freshness.connect(app)
    _collect.connect(app)
    _glossary.connect(app)
    _downloads.connect(app)
    return {"parallel_read_safe": True, "parallel_write_safe": True, "env_version": 4}
