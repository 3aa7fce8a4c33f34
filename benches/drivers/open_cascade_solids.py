"""Open CASCADE's answers to random queries on a STEP file, and its time for them.

The arguments are the file and the number of queries of each kind. Lengths are in
millimetres. Points fill the bounding box widened by a tenth on each side, and each ray
runs from one of them through a point of the box. Given a JSON file of points in place
of the number, it prints their distances from the faces.
"""

import json
import random
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Builder
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeVertex
from OCP.BRepClass3d import BRepClass3d_SolidClassifier
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.gp import gp_Dir, gp_Lin, gp_Pnt, gp_Vec
from OCP.IntCurvesFace import IntCurvesFace_ShapeIntersector
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_FACE, TopAbs_IN, TopAbs_ON, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS_Compound

CONFUSION = 1e-7
MARGIN = 0.1

Query = Callable[[list[float]], object]


def members(shape: Any, kind: Any) -> Iterator[Any]:
    """The solids or faces of a shape."""
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def box(shape: Any) -> Any:
    """The shape's bounding box."""
    bounds = Bnd_Box()
    BRepBndLib.AddOptimal_s(shape, bounds, False, False)
    return bounds


def ray(shape: Any) -> Query:
    """The sorted distances of all hits."""
    intersector = IntCurvesFace_ShapeIntersector()
    intersector.Load(shape, CONFUSION)

    def answer(row: list[float]) -> list[float]:
        intersector.Perform(gp_Lin(gp_Pnt(*row[:3]), gp_Dir(*row[3:])), 0.0, 1e100)
        return sorted(intersector.WParameter(k + 1) for k in range(intersector.NbPnt()))

    return answer


def inside(shape: Any) -> Query:
    """1 inside some solid, else 0 on a boundary, else -1."""
    solids = [(box(solid), BRepClass3d_SolidClassifier(solid)) for solid in members(shape, TopAbs_SOLID)]

    def answer(row: list[float]) -> int:
        point, location = gp_Pnt(*row), -1
        for bounds, classifier in solids:
            if not bounds.IsOut(point):
                classifier.Perform(point, CONFUSION)
                if classifier.State() == TopAbs_IN:
                    return 1
                if classifier.State() == TopAbs_ON:
                    location = 0
        return location

    return answer


def nearest(shape: Any) -> Callable[[list[float]], list[float]]:
    """The distance to the faces, then the nearest point."""
    faces, builder = TopoDS_Compound(), BRep_Builder()
    builder.MakeCompound(faces)
    for face in members(shape, TopAbs_FACE):
        builder.Add(faces, face)
    extrema = BRepExtrema_DistShapeShape()
    extrema.LoadS1(faces)

    def answer(row: list[float]) -> list[float]:
        extrema.LoadS2(BRepBuilderAPI_MakeVertex(gp_Pnt(*row)).Vertex())
        if not extrema.Perform():
            return []
        return [extrema.Value(), *extrema.PointOnShape1(1).Coord()]

    return answer


def main() -> None:
    """Prints the queries, the answers and the processor times as JSON."""
    start = time.process_time()
    reader = STEPControl_Reader()
    reader.ReadFile(sys.argv[1])
    reader.TransferRoots()
    shape = reader.OneShape()
    if not sys.argv[2].isdigit():
        disputed = json.loads(Path(sys.argv[2]).read_text(encoding="utf-8"))
        print(json.dumps([answer[0] for answer in map(nearest(shape), disputed)]))
        return
    report: dict[str, object] = {"loading": time.process_time() - start}
    bounds, generator = box(shape), random.Random(1)
    corners = list(zip(bounds.CornerMin().Coord(), bounds.CornerMax().Coord(), strict=True))

    def point(margin: float) -> list[float]:
        return [a + (b - a) * generator.uniform(-margin, 1 + margin) for a, b in corners]

    points = [point(MARGIN) for _ in range(int(sys.argv[2]))]
    rays = [[*origin, *gp_Vec(gp_Pnt(*origin), gp_Pnt(*point(0))).Normalized().Coord()] for origin in points]
    for kind, rows in [(ray, rays), (inside, points), (nearest, points)]:
        query = kind(shape)
        start = time.process_time()
        answers = [query(row) for row in rows]
        seconds = time.process_time() - start
        report[kind.__name__] = {"rows": rows, "answers": answers, "seconds": seconds}
    print(json.dumps(report))


if __name__ == "__main__":
    main()
