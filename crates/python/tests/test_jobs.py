import multiprocessing
import os
import signal
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import implicitize

CURVE = "x = 10^9 t^7 + t^2 - 3, y = t^6 - 7^9 t^3 + t"
LONG = "x = (t + 2)^200 + t, y = (t - 3)^199 + t^2"
SECANT = ", ".join(f"a{i} b{j} c{k} + d{i} f{j} g{k}" for i in range(3) for j in range(3) for k in range(3))
JOBS = [
    (implicitize.equation, [CURVE], {}),
    (implicitize.equation, [[[10**9, 1], [7, 5**11], [3**19, 2], [4, 9**9], [1, 3]]], {"seed": 5}),
    (implicitize.resultant, ["10^20 a x^2 + b x + 1", "x^3 + 7^20 c x + d"], {"variables": "x"}),
    (implicitize.equation, [SECANT], {"max_degree": 4}),
]


class Meddling(Executor):
    """Runs each task at once, and hands over what `meddle` makes of its number and result."""

    def __init__(self, meddle):
        self.meddle, self.tasks = meddle, []

    def submit(self, function, task):
        self.tasks.append(task)
        future = Future()
        future.set_result(self.meddle(len(self.tasks), function(task)))
        return future


@pytest.mark.parametrize(("command", "arguments", "keywords"), JOBS)
def test_tasks_give_the_same_answer(command, arguments, keywords):
    executor = Meddling(lambda _, result: result)
    found, alone = command(*arguments, executor=executor, **keywords), command(*arguments, **keywords)
    assert executor.tasks
    assert (found, found.notes) == (alone, alone.notes)


def test_a_task_is_pure_and_has_a_version():
    executor = Meddling(lambda _, result: result)
    implicitize.equation(CURVE, executor=executor)
    task = executor.tasks[2]
    with ThreadPoolExecutor(1) as fresh:
        assert fresh.submit(implicitize.perform, task).result() == implicitize.perform(task)
    with pytest.raises(implicitize.BadInput, match="version 99"):
        implicitize.perform(task.replace(b'"version":1', b'"version":99'))


def test_damaged_results_are_never_used():
    first = []
    damages = [
        lambda result: result[:9] + bytes([result[9] ^ 1]) + result[10:],
        lambda result: result[:-4],
        lambda _: None,
        lambda result: first.append(result) or first[0],
    ]
    for damage in damages:
        found = implicitize.equation(
            CURVE, executor=Meddling(lambda k, result, d=damage: d(result) if k % 2 else result)
        )
        assert found == implicitize.equation(CURVE)
        assert "damaged" in found.notes[0]


class Deadly(ProcessPoolExecutor):
    count = 0

    def submit(self, function, task):
        self.count += 1
        return super().submit(os._exit, 1) if self.count == 6 else super().submit(function, task)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("start", multiprocessing.get_all_start_methods()[:2])
def test_processes_even_if_one_is_killed(start):
    alone, context = implicitize.equation(CURVE), multiprocessing.get_context(start)
    with ProcessPoolExecutor(2, context) as pool:
        assert implicitize.equation(CURVE, executor=pool).notes == []
        assert pool.submit(implicitize.equation, CURVE).result(timeout=60) == alone
    with Deadly(2, context) as pool:
        found = implicitize.equation(CURVE, executor=pool)
    assert found == alone
    assert "lost" in found.notes[0]


def test_a_local_dask_cluster_that_loses_a_worker():
    from distributed import Client

    alone = implicitize.equation(CURVE)
    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
        executor = client.get_executor()
        found = implicitize.equation(CURVE, executor=executor)
        assert (found, found.notes) == (alone, [])
        victims = list(client.run(os.getpid).values())[:1]

        def kill(*_):
            if victims:
                os.kill(victims.pop(), signal.SIGKILL)

        assert implicitize.equation(CURVE, executor=executor, seed=1, progress=kill) == alone
        assert not victims


def test_a_long_call_lets_other_threads_run_and_stops_on_ctrl_c(request):
    # A process that a shell starts in the background ignores Ctrl-C.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    started, stages = threading.Event(), []

    def interrupt():
        started.wait()
        signal.raise_signal(signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        implicitize.equation(LONG, threads=1, progress=lambda stage, *_: (stages.append(stage), started.set()))
    assert stages


def test_an_object_outlives_an_interruption():
    stops = [KeyboardInterrupt()]

    def progress(*_):
        if stops:
            raise stops.pop()

    circle = implicitize.Object("x = cos t, y = sin t", progress=progress)
    with pytest.raises(KeyboardInterrupt):
        circle.side([[0, 0]] * 9)
    assert circle.side([[0, 0], [1, 1]]).tolist() == [-1, 1]
