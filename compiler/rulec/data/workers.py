"""Spreads rows over a process for each core, once there is enough work to pay for starting them."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

from rulec.data.job import Job
from rulec.data.rows import Answer, Decider, Row
from rulec_runtime.errors import fault

_ALONE_SECONDS = 0.5
_CHUNK_SECONDS = 0.1

_decider: Decider


def _begin(job: Job) -> None:
    global _decider
    _decider = Decider(job)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


def _decide(rows: Sequence[Row]) -> list[Answer]:
    return _decider.decide_all(rows)


class Workers:
    def __init__(self, job: Job, cores: int) -> None:
        self._job, self._cores = job, cores
        self._decider = Decider(job)
        self._pool: ProcessPoolExecutor | None = None
        self._done_alone, self._seconds_alone = 0, 0.0

    def decide(self, rows: Sequence[Row]) -> Iterator[Answer]:
        """The answers, in order."""
        done = 0
        while done < len(rows) and (self._cores == 1 or self._seconds_alone < _ALONE_SECONDS):
            began = time.perf_counter()
            answer = self._decider.decide(rows[done])
            self._seconds_alone += time.perf_counter() - began
            self._done_alone += 1
            done += 1
            yield answer
        if done == len(rows):
            return
        # A forked process would inherit DuckDB's locks without its threads.
        self._pool = self._pool or ProcessPoolExecutor(
            self._cores, multiprocessing.get_context("spawn"), _begin, (self._job,)
        )
        size = 1 + min(
            int(self._done_alone * _CHUNK_SECONDS / max(self._seconds_alone, _CHUNK_SECONDS)),
            len(rows) // self._cores,
        )
        try:
            for answers in self._pool.map(
                _decide, (rows[start : start + size] for start in range(done, len(rows), size))
            ):
                yield from answers
        except BrokenProcessPool:
            raise fault(
                "worker-lost", "a worker process was stopped, so nothing was written", help="run it again"
            ) from None

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
