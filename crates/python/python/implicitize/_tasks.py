"""The tasks of a big job, on any `concurrent.futures.Executor`."""

from __future__ import annotations

import os
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

from . import _native

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future


def perform(task: bytes) -> bytes:
    """The result of one task of a job that runs with `executor=`. Workers call this; it uses one thread."""
    return _native.perform(task)


def count_workers(executor: Any) -> int:
    """How many tasks an executor runs at once. The interface does not say, so this asks the usual ones."""
    if client := getattr(executor, "_client", None):
        return max(1, sum(client.nthreads().values()))
    return int(getattr(executor, "_max_workers", None) or os.cpu_count() or 1)


class Dispatcher:
    """Submits tasks, and cancels those that are left when the job ends."""

    def __init__(self, executor: Executor) -> None:
        self._executor = executor
        self._open: set[Future[bytes]] = set()

    def submit(self, task: bytes, ticket: _native.Ticket) -> None:
        try:
            future = self._executor.submit(perform, task)
        except Exception:  # noqa: BLE001
            # A pool that has lost a process takes no more; the caller then does the work, and says so.
            ticket.deliver(b"")
            return
        self._open.add(future)
        future.add_done_callback(partial(self._deliver, ticket))

    def _deliver(self, ticket: _native.Ticket, future: Future[bytes]) -> None:
        self._open.discard(future)
        is_sound = not future.cancelled() and future.exception() is None
        result = future.result() if is_sound else b""
        ticket.deliver(result if isinstance(result, bytes) else b"")

    def close(self) -> None:
        for future in self._open.copy():
            with suppress(Exception):
                future.cancel()
