"""Run the chapters and write the website."""

import os
from pathlib import Path

from jupyter_book.sphinx import build_sphinx

from shellstock.book._paths import book_root


def build(out: Path | None) -> None:
    """Build the site with warnings as errors."""
    root = book_root()
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    status = build_sphinx(
        root,
        out or root / "_build" / "html",
        noconfig=True,
        path_config=root / "_config.yml",
        confoverrides={
            "external_toc_path": (root / "_toc.yml").as_posix(),
            "latex_individualpages": False,
            "nitpicky": True,
        },
        warningiserror=True,
        keep_going=True,
        jobs=os.cpu_count(),
    )
    if status:
        raise RuntimeError("The build failed; the messages above name the page.")
