"""Worker processes for the commands."""

import os
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context


def side_by_side() -> ProcessPoolExecutor:
    """Return a pool of up to four workers, which start only when given work."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    return ProcessPoolExecutor(min(os.cpu_count() or 1, 4), get_context("spawn"))
