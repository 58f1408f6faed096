"""Time the commands that people wait for, in a temporary copy of the checkout.

Usage: python tools/benchmark_commands.py
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
PAGE = "chapters/namibia/cohort.md"


def timed(label: str, checkout: Path, *arguments: str) -> None:
    """Run a command with the copy's own package, and print how long it took."""
    started = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "shellstock", *arguments],
        cwd=checkout,
        env={**os.environ, "PYTHONPATH": str(checkout / "lib")},
        stdout=subprocess.DEVNULL,
        check=True,
    )
    print(f"{label}: {time.perf_counter() - started:.0f} s")


def main() -> None:
    """Build from nothing, edit a page, and make a large class's assignment."""
    with tempfile.TemporaryDirectory() as folder:
        checkout = Path(folder, "book")
        shutil.copytree(ROOT, checkout, ignore=shutil.ignore_patterns(".*", "_build"))
        timed("Preview of one page, cold", checkout, "preview", PAGE)
        shutil.rmtree(checkout / "_build")
        timed("Cold build", checkout, "build")
        with (checkout / PAGE).open("a", encoding="utf-8") as page:
            page.write("\nOne more line.\n")
        timed("Build after editing one page", checkout, "build")
        timed("Assignment for 200", checkout, "assignment", "class", "--students=200", "--seed=1")


if __name__ == "__main__":
    main()
