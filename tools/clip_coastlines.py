"""Make data/maps/coastlines.json from the npm package world-atlas. Needs shapely.

Usage: python tools/clip_coastlines.py FOLDER_OF_THE_UNPACKED_PACKAGE
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapely

# West, east, south, north; the source file; the detail kept, in degrees.
REGIONS = [
    ((30, 45, -27, -10), "countries-10m.json", 0.01),  # Mozambique
    ((12, 23, -36, -27), "countries-10m.json", 0.005),  # The Cape
    ((2, 20, -28, -10), "countries-10m.json", 0.01),  # Namibia and Angola
    ((-80, -62, 33, 46), "countries-10m.json", 0.015),  # North-west Atlantic
    ((-28, -20, 13, 19), "countries-10m.json", 0.005),  # Cape Verde
    ((-180, 180, -90, 90), "land-110m.json", 0.2),
]


def outlines(path: Path) -> Iterator[shapely.Geometry]:
    """Yield the outer ring of each polygon in a TopoJSON file."""
    topology = json.loads(path.read_text(encoding="utf-8"))
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]
    for shape in topology["objects"][path.name.split("-")[0]]["geometries"]:
        for rings in shape["arcs"] if shape["type"] == "MultiPolygon" else [shape["arcs"]]:
            points = np.vstack([arcs[i] if i >= 0 else arcs[~i][::-1] for i in rings[0]])
            points[:, 0] = np.unwrap(points[:, 0], period=360)  # Across the date line.
            points[:, 0] -= 360 * np.round(points[:, 0].mean() / 360)
            if len(points) >= 4:
                yield shapely.make_valid(shapely.Polygon(points))


def main(folder: Path) -> None:
    """Clip the land to each region and write the result."""
    regions = []
    for (west, east, south, north), name, detail in REGIONS:
        box = shapely.box(west, south, east, north)
        pieces = shapely.get_parts([land.intersection(box) for land in outlines(folder / name)])
        land = [
            np.round(piece.simplify(detail).exterior.coords, 3).tolist()
            for piece in pieces
            if piece.geom_type == "Polygon" and not piece.is_empty
        ]
        regions.append({"extent": [west, east, south, north], "land": land})
    target = Path(__file__).parents[1] / "data" / "maps" / "coastlines.json"
    target.write_text(json.dumps(regions, separators=(",", ":")) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
