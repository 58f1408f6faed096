"""Length frequencies: count measured animals into classes, and check a table of classes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shellstock import _checks
from shellstock._checks import Floats
from shellstock._result import Result

__all__ = ["Frequency", "class_edges", "count"]

_MOST_CLASSES = 10_000


@dataclass(frozen=True, eq=False)
class Frequency(Result):
    """Animals counted into length classes.

    Attributes:
        table: `lower`, `upper` and `catch` for each class, the empty ones included.
    """

    table: pd.DataFrame


def count(length: ArrayLike, *, width: float, plus_group: float | None = None) -> Frequency:
    """Count animals into classes whose edges are multiples of `width`.

    An animal exactly on an edge belongs to the class above it.

    Args:
        length: The length of each animal.
        width: The width of a class.
        plus_group: A multiple of `width`, from which all animals share one last class.

    Example:
        >>> count([61, 64, 75, 98], width=5, plus_group=75).table["catch"].tolist()
        [2, 0, 0, 2]
    """
    lengths = _checks.series("length", length, "positive")
    width = _checks.scalar("width", width, "positive")
    classes = np.floor(lengths / width + 1e-9)  # 0.3 / 0.1 falls just short of 3.
    first, last = classes.min(), classes.max()
    if plus_group is not None:
        steps = _checks.scalar("plus_group", plus_group, "positive") / width
        last = round(steps)
        if abs(steps - last) > 1e-9 or last <= first:
            raise ValueError(
                f"plus_group ({plus_group:g}) must be a multiple of width ({width:g}), above the "
                f"smallest length ({lengths.min():g})."
            )
    if last - first >= _MOST_CLASSES:
        raise ValueError(
            f"width ({width:g}) would make over {_MOST_CLASSES:,} classes. Check its unit, and the "
            f"length of {lengths.max():g} in {_checks.row(int(lengths.argmax()), length)}."
        )
    edges = width * np.arange(first, last + 2)
    if plus_group is not None:
        edges[-1] = np.inf
    counts = np.bincount((classes.clip(max=last) - first).astype(int), minlength=edges.size - 1)
    return Frequency(pd.DataFrame({"lower": edges[:-1], "upper": edges[1:], "catch": counts}))


def class_edges(lower: ArrayLike, upper: ArrayLike) -> Floats:
    """Return the n + 1 edges of n classes, refusing any gap or overlap between them.

    Args:
        lower: The lower boundary of each class.
        upper: The upper boundary. A blank or `inf` in the last row marks a plus group.

    Example:
        >>> class_edges([60, 65, 75], [65, 75, None]).tolist()
        [60.0, 65.0, 75.0, inf]
    """
    lows = _checks.series("lower", lower, "non-negative")
    highs = _checks.series("upper", upper, missing=True, infinite=True)
    _checks.same_length(lower=lows, upper=highs)
    _checks.increasing("lower", lows, lower)
    highs[-1] = np.inf if np.isnan(highs[-1]) else highs[-1]
    _checks.refuse("upper", np.isnan(highs), "may be blank only in the last row", upper)
    _checks.refuse("upper", highs <= lows, "must be above lower", upper)
    apart = np.r_[False, ~np.isclose(lows[1:], highs[:-1], rtol=1e-9, atol=0)]
    problem = (
        "must equal upper in the row before; keep an empty class as a row with a catch of 0, and "
        "write 60-64 as 60 to 65"
    )
    _checks.refuse("lower", apart, problem, lower)
    return np.append(lows, highs[-1])
