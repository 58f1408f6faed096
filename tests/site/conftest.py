import functools
import http.server
import json
import os
import shutil
import subprocess
import sys
import threading

import pytest
from playwright.sync_api import sync_playwright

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

    class Quiet(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *args):
            pass

    handler = functools.partial(Quiet, directory=site.parent)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        server.shutdown()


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
