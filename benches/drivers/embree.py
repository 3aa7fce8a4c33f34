"""Times Embree's first hit on tessellated patches.

The argument is a JSON file with the `vertices` of square grids of `cells` cells each
way, and `rays`, each an origin and a unit direction.
"""

import json
import sys
import time
from pathlib import Path

import numpy as np
from embreex.mesh_construction import TriangleMesh
from embreex.rtcore_scene import EmbreeScene


def main() -> None:
    """Prints the least time of five runs over all rays, and the distances to their hits."""
    job = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    side = job["cells"] + 1
    grids = np.array(job["vertices"], dtype=np.float32).reshape(-1, side, side, 3)
    a, b = grids[:, :-1, :-1], grids[:, 1:, :-1]
    c, d = grids[:, 1:, 1:], grids[:, :-1, 1:]
    scene = EmbreeScene()
    TriangleMesh(scene, np.stack([a, b, c, a, c, d], axis=3).reshape(-1, 3, 3))
    rays = np.array(job["rays"], dtype=np.float32)
    origins, directions = rays[:, :3].copy(), rays[:, 3:].copy()
    times = []
    for _ in range(5):
        start = time.perf_counter()
        distances = scene.run(origins, directions, query="DISTANCE")
        times.append(time.perf_counter() - start)
    print(json.dumps({"seconds": min(times), "answers": distances.tolist()}))


if __name__ == "__main__":
    main()
