"""Run the chapters and write the website."""

import os
import shutil
import tempfile
from pathlib import Path

from jupyter_book.sphinx import build_sphinx
from jupyter_client.manager import KernelManager

from shellstock.book._paths import book_root, default_site, in_checkout

_MARKER = ".shellstock-site"


def _sphinx(out: Path) -> None:
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):  # Pages already run side by side.
        os.environ.setdefault(name, "1")
    # Unencrypted kernels each print a warning, and myst-nb has no setting for this.
    if encryption := getattr(KernelManager, "transport_encryption", None):
        encryption.default_value = "auto"
    root = book_root()
    print("Building the book. The first build takes a few minutes.")
    failed = build_sphinx(
        root,
        out,
        noconfig=True,
        path_config=root / "_config.yml",
        confoverrides={
            "external_toc_path": (root / "_toc.yml").as_posix(),
            "latex_individualpages": False,
            "nitpicky": True,
        },
        quiet=True,
        warningiserror=True,
        keep_going=True,
        jobs=min(os.cpu_count() or 1, 4),
    )
    if failed:
        raise ValueError("The build failed; the messages above name the page.")


def build(out: Path | None) -> None:
    """Build the site with warnings as errors. Nothing in `out` is ever deleted."""
    out = (out or default_site()).resolve()
    if in_checkout() and out == default_site():
        _sphinx(out)
    else:
        if out.exists() and not (out / _MARKER).exists() and (out.is_file() or any(out.iterdir())):
            raise ValueError(
                f"{out} holds files that are not a build of this book. Use a new folder."
            )
        out.mkdir(parents=True, exist_ok=True)
        (out / _MARKER).touch()
        with tempfile.TemporaryDirectory() as scratch:
            # A checkout keeps its work for the next build; an installed package is left as it is.
            work = default_site() if in_checkout() else Path(scratch, "html")
            _sphinx(work)
            shutil.copytree(work, out, dirs_exist_ok=True, copy_function=shutil.copyfile)
    print(f"The book is at {out / 'index.html'}")
