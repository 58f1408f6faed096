"""Point the Binder buttons at the pages' notebooks in the book's repository, or leave them out."""

from typing import Any

from sphinx.application import Sphinx

from shellstock._site import _notebooks
from shellstock._site._repository import repository


def _configure(app: Sphinx, config: Any) -> None:
    options = config.html_theme_options
    options["repository_url"] = options.get("repository_url") or repository()
    if not options["repository_url"]:
        options["launch_buttons"] = {}


def _open_the_notebook(app: Sphinx, page: str, template: str, context: Any, doctree: Any) -> None:
    """The theme would open the page's source. `binder/postBuild` writes the notebooks."""
    for group in context.get("header_buttons", []):
        for button in group.get("buttons", []):
            if button.get("text") == "Binder":
                notebook = f"notebooks/{_notebooks.address(page)}"
                button["url"] = button["url"].replace(f"{page}.md", notebook)


def connect(app: Sphinx) -> None:
    """Register the steps above."""
    app.connect("config-inited", _configure)
    app.connect("html-page-context", _open_the_notebook, priority=600)  # After the theme's own.
