import json
import os
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import sync_playwright

from shellstock._commands.serve import serving
from shellstock.book._paths import book_root


@pytest.fixture(scope="session")
def site():
    """The built book. Pages that are up to date do not run again."""
    done = subprocess.run(
        [sys.executable, "-m", "shellstock", "build"], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-6000:]
    return book_root() / "_build" / "html"


@pytest.fixture(scope="session")
def ledger(site):
    return json.loads((site / "reproduction.json").read_text("utf-8"))


@pytest.fixture(scope="session")
def address(site):
    """The site, served on this machine under a sub-path, as a project's Pages site is."""

    with serving(site.parent) as root:
        yield f"{root}{site.name}/"


@pytest.fixture(scope="session")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        stop = pytest.fail if os.environ.get("SHELLSTOCK_REQUIRE_BROWSER") else pytest.skip
        stop("Chromium is not on PATH; install it to run the browser tests.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def tab(browser):
    page = browser.new_page()
    yield page
    page.close()


def pytest_generate_tests(metafunc):
    """A test that takes `name` runs for every page of the book."""
    if "name" in metafunc.fixturenames:
        pages = sorted((book_root() / "chapters").rglob("*.md"))
        names = [page.relative_to(book_root()).with_suffix("").as_posix() for page in pages]
        metafunc.parametrize("name", [name for name in names if "checkpoints" not in name])
