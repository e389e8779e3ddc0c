"""Processes for slow work, at a low priority. In the server's own, it would take turns with every page."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import TypeVar

Given = TypeVar("Given")
Made = TypeVar("Made")

_FEWEST_WORKERS, _MOST_WORKERS = 2, 4
_NICENESS = 10


class _Pool:
    def __init__(self) -> None:
        self._lock, self._executor = threading.Lock(), self._new()

    def submit(self, work: Callable[[Given], Made], given: Given) -> Future[Made]:
        with self._lock:
            try:
                return self._executor.submit(work, given)
            except BrokenProcessPool:
                self._executor = self._new()
                return self._executor.submit(work, given)

    def close(self) -> None:
        self._executor.shutdown(cancel_futures=True)

    @staticmethod
    def _new() -> ProcessPoolExecutor:
        count = min(max(os.cpu_count() or 1, _FEWEST_WORKERS), _MOST_WORKERS)
        # Not forked: the server has threads, and open connections to the database.
        return ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _begin)


_pool: _Pool | None = None


@contextmanager
def workers() -> Iterator[None]:
    """Each starts when there is first work for it."""
    global _pool
    _pool = pool = _Pool()
    try:
        yield
    finally:
        _pool = None
        pool.close()


def in_worker(work: Callable[[Given], Made], given: Given) -> Made:
    """Waits for `work`, which gets no settings, database or language. Outside `workers`, simply calls it."""
    if not (pool := _pool):
        return work(given)
    try:
        return pool.submit(work, given).result()
    except BrokenProcessPool:
        # When one worker dies, all work that was waiting fails with it.
        return pool.submit(work, given).result()


def _begin() -> None:
    # Ctrl+C reaches every process of a terminal; it is the server's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    threading.Thread(target=_end_with_the_server, daemon=True).start()


def _end_with_the_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(0)
