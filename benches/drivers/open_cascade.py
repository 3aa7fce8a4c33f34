"""Times Open CASCADE's line-surface intersection on Bézier patches.

The argument is a JSON list of patches, each with `degrees`, `points` and `rays`. A ray
is an origin and a unit direction, and passes a point of its patch at distance 1.
"""

import json
import sys
import time
from pathlib import Path

from OCP.collections import Array2_gp_Pnt
from OCP.Geom import Geom_BezierSurface, Geom_Line
from OCP.GeomAPI import GeomAPI_IntCS
from OCP.gp import gp_Dir, gp_Pnt

MISS_DISTANCE = 1e-5


def surface(degrees: list[int], points: list[list[float]]) -> Geom_BezierSurface:
    """The patch whose control points are listed row by row."""
    rows, columns = (degree + 1 for degree in degrees)
    poles = Array2_gp_Pnt(1, rows, 1, columns)
    for index, point in enumerate(points):
        poles.SetValue(index // columns + 1, index % columns + 1, gp_Pnt(*point))
    return Geom_BezierSurface(poles)


def main() -> None:
    """Prints the time spent intersecting, and how many known points were missed."""
    seconds, missed = 0.0, 0
    for job in json.loads(Path(sys.argv[1]).read_text(encoding="utf-8")):
        patch = surface(job["degrees"], job["points"])
        for ray in job["rays"]:
            line = Geom_Line(gp_Pnt(*ray[:3]), gp_Dir(*ray[3:]))
            start = time.perf_counter()
            hits = GeomAPI_IntCS(line, patch)
            seconds += time.perf_counter() - start
            known = line.Value(1.0)
            count = hits.NbPoints() if hits.IsDone() else 0
            gaps = (hits.Point(index + 1).Distance(known) for index in range(count))
            missed += all(gap > MISS_DISTANCE for gap in gaps)
    print(json.dumps({"seconds": seconds, "missed": missed}))


if __name__ == "__main__":
    main()
