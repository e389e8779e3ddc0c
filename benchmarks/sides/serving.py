"""A side's end of the pipe: a job's name comes in, and its timing goes out."""

import json
import resource
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass

Job = Callable[[], Sequence[float]]

_TURN_SECONDS = 0.2


@dataclass(frozen=True)
class Timing:
    seconds: float
    processor_seconds: float
    answer: list[float]
    peak_bytes: int


def serve(**jobs: Job) -> None:
    """A turn repeats a short job, from its beginning each time, and reports the fastest run."""
    for line in sys.stdin:
        job, end = jobs[line.strip()], time.perf_counter() + _TURN_SECONDS
        timings = [_timed(job)]
        while time.perf_counter() < end:
            timings.append(_timed(job))
        print(json.dumps(asdict(min(timings, key=lambda each: each.seconds))), flush=True)


def _timed(job: Job) -> Timing:
    processor, start = time.process_time(), time.perf_counter()
    answer = job()
    seconds, processor = time.perf_counter() - start, time.process_time() - processor
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Timing(seconds, processor, [*map(float, answer)], peak)
