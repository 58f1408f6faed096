"""Find the lengths that are no measurement: blanks, words, and codes for a missing value."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shellstock import _checks, _headings
from shellstock._checks import Floats


def measured(column: pd.Series, lengths: Floats, *, zero: bool = False) -> NDArray[np.bool_]:
    """Flag the rows to keep, and warn of the others and of any length far beyond the rest.

    `zero` allows a length of 0, which a class may start from.
    """
    unread = ~np.isfinite(lengths)
    codes = (lengths < 0) | ((lengths == 0) & (not zero)) | _headings.codes_among(lengths, 1.5)
    for flagged, reason in (
        (unread, "is not a length"),
        (codes, "looks like a code for a missing length"),
    ):
        if flagged.any():
            _checks.doubt(
                f"{_headings.cells(column, flagged)} {reason}, and was left out. Try correcting "
                "or deleting it.",
                depth=3,
            )
    keep = ~(unread | codes)
    if not keep.any():
        raise ValueError(f"Column {str(column.name)!r} holds no lengths. Give length=.")
    lower, upper = np.percentile(lengths[keep], [10, 90])
    distinct = np.unique(lengths[keep & (lengths > 0)])
    leaps = np.flatnonzero(distinct[1:] > 2.5 * distinct[:-1])
    high = distinct[leaps + 1][distinct[leaps] >= np.median(lengths[keep])].min(initial=np.inf)
    low = distinct[leaps][distinct[leaps + 1] <= upper].max(initial=0)
    wild = keep & ((lengths >= high) | ((lengths <= min(low, lower / 4)) & (not zero)))
    if wild.any():
        _checks.doubt(
            f"{_headings.cells(column, wild)} is far from the other lengths, but was kept. Try "
            "checking it for a slipped decimal point, or another unit.",
            depth=3,
        )
    return np.asarray(keep)
