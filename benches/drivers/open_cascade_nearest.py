"""Times Open CASCADE's distance from points to a set of Bézier faces.

The argument is a JSON file with `patches`, each with `degrees` and `points`, and the
`points` to ask about.
"""

import json
import sys
import time
from pathlib import Path

from OCP.BRep import BRep_Builder
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakeVertex
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.gp import gp_Pnt
from OCP.TopoDS import TopoDS_Compound
from open_cascade import surface

COLLAPSED_EDGE = 1e-7


def main() -> None:
    """Prints the time spent measuring, and the distances."""
    job = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    faces, builder = TopoDS_Compound(), BRep_Builder()
    builder.MakeCompound(faces)
    for patch in job["patches"]:
        bezier = surface(patch["degrees"], patch["points"])
        builder.Add(faces, BRepBuilderAPI_MakeFace(bezier, COLLAPSED_EDGE).Face())
    extrema = BRepExtrema_DistShapeShape()
    extrema.LoadS1(faces)
    seconds, answers = 0.0, []
    for point in job["points"]:
        extrema.LoadS2(BRepBuilderAPI_MakeVertex(gp_Pnt(*point)).Vertex())
        start = time.perf_counter()
        extrema.Perform()
        seconds += time.perf_counter() - start
        answers.append(extrema.Value())
    print(json.dumps({"seconds": seconds, "answers": answers}))


if __name__ == "__main__":
    main()
