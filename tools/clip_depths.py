"""Make data/maps/depths.json from NOAA's ETOPO5, as in the Debian package ferret-datasets.

Usage: python tools/clip_depths.py PATH_OF_etopo5.cdf
"""

import json
import sys
from pathlib import Path
from typing import Any

import contourpy
import numpy as np
from scipy.io import netcdf_file

MAPS = Path(__file__).parents[1] / "data" / "maps"
DEPTHS = (50, 200, 400, 1000)  # m


def main(path: Path) -> None:
    """Write, for each region that has a detailed coastline, the sea deeper than each depth."""
    with netcdf_file(path, mmap=False) as relief:
        longitude = (relief.variables["ETOPO05_X"][:] + 180) % 360 - 180
        latitude, height = relief.variables["ETOPO05_Y"][:], relief.variables["ROSE"][:]
    regions = []
    for region in json.loads((MAPS / "coastlines.json").read_text("utf-8"))[:-1]:
        west, east, south, north = region["extent"]
        across = (longitude > west - 0.1) & (longitude < east + 0.1)
        up = (latitude > south - 0.1) & (latitude < north + 0.1)
        sea = contourpy.contour_generator(
            longitude[across], latitude[up], -height[up][:, across], fill_type="ChunkCombinedOffset"
        )
        deeper = {}
        for depth in DEPTHS:
            filled: Any = sea.filled(depth, np.inf)
            rings = np.split(filled[0][0], filled[1][0][1:-1])
            deeper[depth] = [ring for ring in map(thinned, rings) if len(ring) > 3]
        regions.append({"extent": region["extent"], "deeper": deeper})
    (MAPS / "depths.json").write_text(json.dumps(regions, separators=(",", ":")) + "\n", "utf-8")


def thinned(ring: Any) -> Any:
    """Round a ring's points, and drop those that lie in line with both neighbours."""
    points = ring[:-1].round(2)
    before, after = points - np.roll(points, 1, axis=0), np.roll(points, -1, axis=0) - points
    straight = ((before == 0) & (after == 0)).any(axis=1)
    return points[~straight].tolist()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
