"""Point the Binder buttons at the book's repository, or leave them out."""

import os
from typing import Any


def configure(app: object, config: Any) -> None:
    """Take the repository from `_config.yml` or, failing that, from GitHub Actions."""
    options = config.html_theme_options
    if not options.get("repository_url") and "GITHUB_REPOSITORY" in os.environ:
        server = os.environ.get("GITHUB_SERVER_URL", "https://github.com")
        options["repository_url"] = f"{server}/{os.environ['GITHUB_REPOSITORY']}"
    if not options.get("repository_url"):
        options["launch_buttons"] = {}
