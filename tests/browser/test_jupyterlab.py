"""What Binder gives a reader: real JupyterLab, with Binder's settings, on this machine."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time

import openpyxl
import pytest
from playwright.sync_api import expect

from shellstock._paths import book_root

pytestmark = pytest.mark.xdist_group("lab")

PATIENCE = 120_000  # ms


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    home = tmp_path_factory.mktemp("lab")
    shutil.copytree(book_root() / "chapters", home / "chapters")
    (home / "config" / "labconfig").mkdir(parents=True)
    shutil.copy(book_root() / "binder/default_setting_overrides.json", home / "config/labconfig")
    token = secrets.token_hex()
    private = {"JUPYTER_CONFIG_DIR": str(home / "config"), "JUPYTER_RUNTIME_DIR": str(home / "run")}
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    server = subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", *options],
        cwd=home,
        env=os.environ | private | {"JUPYTER_TOKEN": token},
    )
    try:
        for _ in range(600):
            time.sleep(0.1)
            if list(home.glob("run/jpserver-*-open.html")):
                break
        url = json.loads(next(home.glob("run/jpserver-*.json")).read_text())["url"]
        yield lambda page: f"{url}lab/tree/chapters/{page}.md?token={token}&reset"
    finally:
        server.terminate()
        server.wait(30)


def run_all(tab, url):
    tab.goto(url)
    tab.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus == 'idle'",
        timeout=PATIENCE,
    )
    tab.evaluate("async () => { await jupyterapp.commands.execute('notebook:run-all-cells') }")


def show(tab, code, last=False):
    """Scroll to a cell, since JupyterLab draws only those in view."""
    tab.evaluate(
        """async ([code, last]) => {
          const notebook = jupyterapp.shell.currentWidget.content;
          const has = cell => cell.model.sharedModel.getSource().includes(code);
          const index = notebook.widgets[last ? 'findLastIndex' : 'findIndex'](has);
          await notebook.scrollToItem(index, 'end');
        }""",
        [code, last],
    )


def test_a_chapter_opens_as_a_notebook_and_its_slider_drives_the_kernel(tab, lab):
    run_all(tab, lab("lobster/survivorship"))
    show(tab, "A value above 1 is impossible")
    expect(tab.get_by_text("survivorship between 0.88 and 0.95")).to_be_attached(timeout=PATIENCE)
    show(tab, "book.explorer(")
    readout = tab.locator(".ss-readout")
    expect(readout).to_contain_text("A mean of 94 mm gives s = 0.928", timeout=PATIENCE)
    tab.locator(".noUi-handle").nth(1).press("ArrowRight")
    expect(readout).to_contain_text("A mean of 98 mm", timeout=PATIENCE)


def test_a_readers_file_goes_up_and_a_workbook_comes_down(tab, lab, tmp_path):
    (tmp_path / "tags.csv").write_text(
        "Experiment;Marked;Caught;Recaptured\n=Baía;999;4 999;49\n", "utf-8"
    )
    run_all(tab, lab("course/own-data"))
    show(tab, "book.upload(", last=True)
    form = tab.locator(".jp-CodeCell", has_text="book.upload(tag_report)")
    with tab.expect_file_chooser() as chooser:
        form.get_by_role("button", name="Upload a file").click(timeout=PATIENCE)
    chooser.value.set_files(tmp_path / "tags.csv")
    with tab.expect_download(timeout=PATIENCE) as download:
        form.get_by_text("Save the results").click(timeout=PATIENCE)
    download.value.save_as(tmp_path / "results.xlsx")
    name, estimate = openpyxl.load_workbook(tmp_path / "results.xlsx").active[2][:2]
    assert (name.value, name.data_type, estimate.value) == ("=Baía", "s", 999 * 5000 / 50)
