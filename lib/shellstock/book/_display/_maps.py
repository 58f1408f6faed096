"""Locator maps on Natural Earth's coastlines."""

import json
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.ticker import FuncFormatter, MaxNLocator

from shellstock._paths import book_root
from shellstock.book._display._figures import axes

Position = tuple[float, float]


def _degrees(negative: str, positive: str) -> FuncFormatter:
    return FuncFormatter(
        lambda value, _: f"{abs(value):g}°{negative if value < 0 else positive if value else ''}"
    )


def locator(
    extent: tuple[float, float, float, float],
    *,
    places: Mapping[str, Position] | None = None,
    labels: Mapping[str, Position] | None = None,
    side: str = "right",
    height: float = 4.6,
) -> Axes:
    """Draw land and sea, and return the axes, in degrees, for more drawing.

    Args:
        extent: West, east, south and north limits in degrees.
        places: Points to mark and name, as longitude and latitude.
        labels: Names of countries and seas, written without a mark.
        side: The side of a mark on which its name goes, `"left"` or `"right"`.
        height: Height of the figure in inches.
    """
    west, east, south, north = extent
    regions = json.loads((book_root() / "data" / "maps" / "coastlines.json").read_text("utf-8"))
    for region in regions:  # Detailed regions come first, the coarse world last.
        left, right, bottom, top = region["extent"]
        if left <= west < east <= right and bottom <= south < north <= top:
            break
    else:
        raise ValueError(f"extent must be (west, east, south, north) in degrees, not {extent}.")
    ax = axes("", "", height=height, xlim=(west, east), ylim=(south, north), facecolor="#E6F2F8")
    ax.add_collection(PolyCollection(region["land"], fc="#F3EDDF", ec="#8A8574", lw=0.6))
    ax.set_aspect(1 / np.cos(np.radians((south + north) / 2)))
    ax.grid(visible=False)
    ax.spines[:].set_visible(True)
    for axis, letters in ((ax.xaxis, "WE"), (ax.yaxis, "SN")):
        axis.set_major_locator(MaxNLocator(5, integer=True))
        axis.set_major_formatter(_degrees(*letters))
    offset, align = (6, "left") if side == "right" else (-6, "right")
    for name, at in (places or {}).items():
        ax.plot(*at, "o", color="C1", markersize=4)
        ax.annotate(name, at, (offset, 0), textcoords="offset points", ha=align, va="center")
    for name, at in (labels or {}).items():
        ax.text(*at, name, style="italic", color="0.35", ha="center", va="center")
    return ax
