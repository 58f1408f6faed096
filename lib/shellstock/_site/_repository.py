"""Where the book's source is published, if that is known."""

import os

import yaml

from shellstock._paths import book_root


def repository() -> str:
    """Return the address in `_config.yml` or, failing that, the one from GitHub Actions."""
    config = yaml.safe_load((book_root() / "_config.yml").read_text("utf-8"))
    if address := config.get("repository", {}).get("url"):
        return str(address)
    server = os.environ.get("GITHUB_SERVER_URL", "https://github.com")
    return f"{server}/{name}" if (name := os.environ.get("GITHUB_REPOSITORY")) else ""
