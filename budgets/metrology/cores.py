"""Work on arrays, shared among the cores. What is computed never depends on how many there are."""

import os
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

Piece = TypeVar("Piece")
Answer = TypeVar("Answer")

_MOST_THREADS = 4


def usable() -> int:
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(allowed or 1, _MOST_THREADS)


def each(work: Callable[[Piece], Answer], pieces: Sequence[Piece]) -> list[Answer]:
    """The answers, in the pieces' order. What is undefined gives NaN or infinity, without a warning."""
    answers: dict[int, Answer] = {}
    waiting = deque(enumerate(pieces))

    def take_pieces() -> None:
        try:
            with np.errstate(all="ignore"):
                while taken := _first(waiting):
                    answers[taken[0]] = work(taken[1])
        finally:
            # After a fault or Ctrl+C, the other threads stop too.
            waiting.clear()

    # A pool of its own, so that one user's long simulation is not a queue for the others.
    with ThreadPoolExecutor(_MOST_THREADS) as pool:
        others = [pool.submit(take_pieces) for _ in range(min(usable(), len(pieces)) - 1)]
        take_pieces()
    for other in others:
        other.result()
    return [answers[index] for index in range(len(pieces))]


def _first(waiting: deque[Piece]) -> Piece | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


def slices(length: int, size: int) -> list[slice]:
    return [slice(start, min(start + size, length)) for start in range(0, length, size)]
