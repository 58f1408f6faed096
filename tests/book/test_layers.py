"""Data flows one way: methods know no page, and pages know no builder."""

import re
import subprocess
import sys

from shellstock._paths import book_root


def test_the_page_api_loads_no_part_of_the_builder():
    code = "import sys, shellstock.book; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "shellstock.book._study" in loaded
    assert [name for name in loaded if name.startswith(("shellstock._site", "sphinx"))] == []


def test_no_page_reaches_for_a_private_name():
    for page in (book_root() / "chapters").rglob("*.md"):
        assert not re.findall(r"\b(?:shellstock|book|study)\._\w+", page.read_text("utf-8")), page
