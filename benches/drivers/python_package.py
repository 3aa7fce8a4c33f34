"""Times the installed Python package, and prints the seconds as JSON.

`calls PATCHES RAYS` times a small call, and a batch of rays from a file of doubles. `cluster FORMULA`
times one job on one and on two Dask workers, and with workers that answer at once.
"""

import json
import sys
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from pathlib import Path
from statistics import median
from typing import Any

import numpy

import implicitize

# About as many as the harness takes of the Rust call.
RUNS = 7


def timed(call: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def calls(patches: str, rays: str) -> dict[str, float]:
    small = median(timed(lambda: implicitize.equation("x = t^2, y = t^3"))[0] for _ in range(1001))
    model, rows = implicitize.Object(Path(patches)), numpy.fromfile(rays).reshape(-1, 6)
    runs = [timed(lambda: len(model.ray(rows[:, :3], rows[:, 3:]).t)) for _ in range(RUNS)]
    return {"small": small, "rays": median(seconds for seconds, _ in runs), "hits": runs[0][1]}


class Memory(Executor):
    """Keeps the results that another executor finds, and gives them again at once."""

    def __init__(self, inner: Executor) -> None:
        self.inner = inner
        self.futures: dict[bytes, Future[Any]] = {}

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **_: Any) -> Future[Any]:
        if arguments[0] not in self.futures:
            self.futures[arguments[0]] = self.inner.submit(function, *arguments)
        return self.futures[arguments[0]]


def cluster(formula: str) -> dict[str, float]:
    from distributed import Client

    def solve(executor: Executor, workers: int) -> tuple[float, implicitize.Equations]:
        return timed(lambda: implicitize.equation(Path(formula), executor=executor, workers=workers, threads=1))

    seconds, answers = {}, []
    connect: Any = Client
    for workers in (1, 2):
        with connect(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
            memory = Memory(client.get_executor())
            seconds[str(workers)], answer = solve(memory, workers)
            answers.append(answer)
            if workers == 2:
                seconds["caller"], answer = solve(memory, workers)
                answers.append(answer)
    first, second = list(memory.futures)[:2]
    start, _ = timed(lambda: implicitize.perform(first))
    seconds["task"], _ = timed(lambda: implicitize.perform(second))
    if any(answer != answers[0] or answer.notes for answer in answers):
        sys.exit("the answers differ, or a result was lost")
    return {**seconds, "replay": start - seconds["task"], "tasks": len(memory.futures)}


if __name__ == "__main__":
    print(json.dumps(calls(*sys.argv[2:]) if sys.argv[1] == "calls" else cluster(sys.argv[2])))
