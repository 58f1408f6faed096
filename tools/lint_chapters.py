"""Run ruff on the code cells of the chapters, which it cannot read as Markdown."""

import subprocess
import sys
import tempfile
from pathlib import Path

import jupytext

ROOT = Path(__file__).parents[1]


def main() -> int:
    """Convert each chapter to a notebook in a scratch folder, and check those."""
    with tempfile.TemporaryDirectory() as scratch:
        for page in (ROOT / "chapters").rglob("*.md"):
            if "{code-cell}" in page.read_text(encoding="utf-8"):
                name = f"{page.parent.name}_{page.stem}.ipynb"
                jupytext.write(jupytext.read(page), Path(scratch, name))
        command = [sys.executable, "-m", "ruff", "check", "--config", "pyproject.toml", scratch]
        return subprocess.run(command, cwd=ROOT, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
