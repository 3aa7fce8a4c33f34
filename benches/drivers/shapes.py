"""Plants shapes and fits them with other libraries: shapes.py JOB KIND COUNT POINTS SEED.

Prints one JSON object for each shape: its noisy points, some true ones, its radii, the noise, and each peer's result.
The jobs are `scipy` (the residual of a fit started at the truth), `strays` (40% strays, no peer), `direct` and `robust`.
"""

import json
import random
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import cv2
import numpy as np
import pyransac3d
from scipy import optimize
from scipy.spatial.transform import Rotation
from skimage import measure

OFFSET = 1e4
STRAY_SHARE = 0.4
PLANAR = ("line", "circle", "ellipse")


@dataclass
class Shape:
    """The columns of `axes` are the shape's own axes; the last is its normal or its axis. A cone's radius is its half-angle."""

    kind: str
    centre: Any
    axes: Any
    radii: Any

    def distances(self, points: Any) -> Any:
        local = (points - self.centre) @ self.axes
        height, across = local[:, -1], np.linalg.norm(local[:, :-1], axis=1)
        if self.kind in ("line", "plane"):
            return height
        if self.kind in ("circle", "sphere"):
            return np.linalg.norm(local, axis=1) - self.radii[0]
        if self.kind == "cylinder":
            return across - self.radii[0]
        if self.kind == "cone":
            return across * np.cos(self.radii[0]) - height * np.sin(self.radii[0])
        if self.kind == "torus":
            return np.hypot(across - self.radii[0], height) - self.radii[1]
        return ellipsoid_distances(local, np.abs(self.radii))


def ellipsoid_distances(local: Any, radii: Any) -> Any:
    """The foot is a² p / (t + a²), where sum (a p / (t + a²))² = 1. Newton's method rises to t from the left."""
    scaled = np.abs(local) * radii + 1e-12
    t = (scaled - radii**2).max(axis=1, keepdims=True)
    for _ in range(60):
        terms = (scaled / (t + radii**2)) ** 2
        excess = terms.sum(axis=1, keepdims=True) - 1
        t = t + excess / (2 * (terms / (t + radii**2)).sum(axis=1, keepdims=True))
        if excess.max() < 1e-13:
            break
    return t[:, 0] * np.linalg.norm(scaled / radii / (t + radii**2), axis=1)


def plant(kind: str, count: int, rng: Any) -> tuple[Shape, Any, float]:
    """A shape in any pose, points on 40% to all of each of its turns, and a noise of 0.2% to 2% of its least radius."""
    size = rng.uniform(1, 10)

    def turn() -> Any:
        return 2 * np.pi * (rng.uniform() + rng.uniform(0.4, 1) * rng.uniform(size=count))

    u, v, flat = turn(), turn(), rng.uniform(-1, 1, (count, 2))
    ring = np.column_stack([np.cos(u), np.sin(u)])
    height = rng.uniform(rng.uniform(-1, 0.2), 1, count)
    cap = np.column_stack([ring * np.sqrt(1 - height**2)[:, None], height])
    least, radii = size, np.array([size])
    if kind in ("line", "plane"):
        radii = np.array([])
        local = size * np.column_stack([flat[:, : 1 + (kind == "plane")], np.zeros(count)])
    elif kind in ("circle", "ellipse", "sphere", "ellipsoid"):
        unit = ring if kind in PLANAR else cap @ Rotation.random(random_state=rng).as_matrix()
        if kind.startswith("ellips"):
            radii = size * np.sort([1, *rng.uniform(0.3, 0.9, unit.shape[1] - 1)])[::-1]
        least, local = radii[-1], unit * radii
    elif kind == "cylinder":
        local = size * np.column_stack([ring, rng.uniform(0.5, 5) * flat[:, 0]])
    elif kind == "cone":
        radii, width = rng.uniform(0.2, 1.1, 1), size * rng.uniform(0.4, 1, count)
        local = np.column_stack([ring * width[:, None], width / np.tan(radii[0])])
    else:
        least = size * rng.uniform(0.1, 0.6)
        radii = np.array([size, least])
        local = np.column_stack([ring * (size + least * np.cos(v))[:, None], least * np.sin(v)])
    axes = np.linalg.qr(rng.normal(size=(local.shape[1],) * 2))[0]
    shape = Shape(kind, OFFSET * np.linalg.qr(rng.normal(size=axes.shape))[0][0], axes, radii)
    return (
        shape,
        shape.centre + local @ axes.T,
        float(least * 10 ** rng.uniform(-2.7, -1.7)),
    )


def scipy_residual(truth: Shape, points: Any) -> float:
    dimension = points.shape[1]
    turns = 1 if dimension == 2 else 3

    def distances(change: Any) -> Any:
        turn = Rotation.from_rotvec([*[0] * (3 - turns), *change[:turns]]).as_matrix()
        shift, growth = change[turns : turns + dimension], change[turns + dimension :]
        axes = turn[:dimension, :dimension] @ truth.axes
        moved = replace(truth, centre=shift, axes=axes, radii=truth.radii + growth)
        return moved.distances(points - truth.centre)

    start = np.zeros(turns + dimension + len(truth.radii))
    return float(np.sqrt(np.mean(optimize.least_squares(distances, start).fun ** 2)))


def along(kind: str, centre: Any, axis: Any, radii: Any) -> Shape:
    axes = np.linalg.svd(np.array([axis], dtype=float))[2][::-1].T
    return Shape(kind, np.array(centre), axes, np.array(radii))


def ellipse(centre: Any, radii: Any, angle: float) -> Shape:
    axes = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    return Shape("ellipse", np.array(centre), axes, np.array(radii))


def direct_peers() -> dict[str, Callable[[Any], Shape]]:
    def opencv(name: str) -> Callable[[Any], Shape]:
        def fit(points: Any) -> Shape:
            # OpenCV takes single precision, so it gets the points centred.
            mean = points.mean(axis=0)
            centre, sides, angle = getattr(cv2, name)((points - mean).astype(np.float32))
            return ellipse(mean + centre, np.array(sides) / 2, np.radians(angle))

        return fit

    def scikit(points: Any) -> Shape:
        model = measure.EllipseModel.from_estimate(points)
        return ellipse(model.center, model.axis_lengths, model.theta)

    names = ("fitEllipse", "fitEllipseAMS", "fitEllipseDirect")
    return {
        **{f"OpenCV {name}": opencv(name) for name in names},
        "scikit-image": scikit,
    }


def robust_peers(kind: str, threshold: float) -> dict[str, Callable[[Any], Shape]]:
    """Each is told a threshold of three times the true noise, and keeps its other defaults."""

    def scikit(points: Any) -> Shape:
        name, size = {"line": ("LineModelND", 2), "circle": ("CircleModel", 3)}.get(kind, ("EllipseModel", 5))
        model = measure.ransac(points, getattr(measure, name), size, threshold, rng=0)[0]
        if kind == "line":
            return along(kind, model.origin, [-model.direction[1], model.direction[0]], [])
        if kind == "circle":
            return along(kind, model.center, [0, 1], [model.radius])
        return ellipse(model.center, model.axis_lengths, model.theta)

    def spatial(points: Any) -> Shape:
        found = getattr(pyransac3d, kind.title())().fit(points, thresh=threshold)
        if kind == "plane":
            normal = np.array(found[0][:3])
            return along(kind, -found[0][3] * normal, normal, [])
        if kind == "sphere":
            return along(kind, found[0], [0, 0, 1], [found[1]])
        return along(kind, found[0], found[1], [found[2]])

    return {"scikit-image": scikit} if kind in PLANAR else {"pyRANSAC-3D": spatial}


def trial(job: str, kind: str, count: int, rng: Any) -> dict[str, Any]:
    truth, clean, noise = plant(kind, count, rng)
    points = clean + rng.normal(0, noise, clean.shape)
    if job in ("strays", "robust"):
        low, high = points.min(axis=0), points.max(axis=0)
        margin = 0.1 * (high - low).max()
        strays = rng.choice(count, round(STRAY_SHARE * count), replace=False)
        points[strays] = rng.uniform(low - margin, high + margin, (len(strays), len(low)))
    peers: dict[str, Any] = {}
    if job == "scipy":
        peers["SciPy"] = {"residual": scipy_residual(truth, points)}
    elif job != "strays":
        fits = direct_peers() if job == "direct" else robust_peers(kind, 3 * noise)
        for name, fit in fits.items():
            started = time.perf_counter()
            shape = fit(points)
            seconds = time.perf_counter() - started
            error = float(np.sqrt(np.mean(shape.distances(clean) ** 2)))
            peers[name] = {"seconds": seconds, "error": error}
    found = {
        "points": points.tolist(),
        "clean": clean.tolist(),
        "radii": truth.radii.tolist(),
    }
    return {**found, "noise": noise, "peers": peers}


def main() -> None:
    job, kind, trials, count, seed = sys.argv[1:]
    random.seed(seed)
    rng = np.random.default_rng(int(seed))
    for _ in range(int(trials)):
        print(json.dumps(trial(job, kind, int(count), rng)))


if __name__ == "__main__":
    main()
