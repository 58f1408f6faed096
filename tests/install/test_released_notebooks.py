"""The notebooks that `shellstock copy --solutions` wrote in a release still run today."""

import json
import re
import subprocess
import sys
import zipfile

import pytest

from shellstock._paths import book_root

with zipfile.ZipFile(book_root() / "tests" / "released" / "notebooks-1.zip") as archive:
    CODE = {
        name: "\n\n".join(
            "".join(cell["source"])
            for cell in json.loads(archive.read(name))["cells"]
            if cell["cell_type"] == "code"
        )
        for name in archive.namelist()
        if name.endswith(".ipynb")
    }


# This one does just what the package now warns of. Its results are unchanged.
NEW_DOUBTS = {"namibia/tagging.ipynb": r"With only \d recaptured, these limits"}


@pytest.mark.parametrize("notebook", [name for name, code in CODE.items() if code])
def test_a_students_old_notebook_runs_without_a_warning(notebook, tmp_path):
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-"],
        input=CODE[notebook],
        cwd=tmp_path,
        capture_output=True,
        encoding="utf-8",
    )
    doubts = re.sub(
        rf".*DoubtfulResultWarning: {NEW_DOUBTS.get(notebook, '$')}.*\n", "", done.stderr
    )
    assert (done.returncode, doubts) == (0, "")
