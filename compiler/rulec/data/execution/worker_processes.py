"""Spreads rows over a process for each core, once there is enough work to pay for starting them."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

from rulec.data.execution.job import Job
from rulec.data.execution.python_rows import Row, RowDecider, RowResult
from rulec_runtime import system
from rulec_runtime.errors import fault

# How long this process works before it starts others, and how much work each is then given at a time.
_ALONE_SECONDS = 0.5
_CHUNK_SECONDS = 0.1
# Python refuses a larger pool there.
_MOST_ON_WINDOWS = 61

# Each worker process has its own.
_decider: RowDecider


def _start_worker(job: Job) -> None:
    global _decider
    _decider = RowDecider(job)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


def _decide_chunk(rows: Sequence[Row]) -> list[RowResult]:
    return [_decider.decide(row) for row in rows]


class WorkerPool:
    """Decides rows in this process at first, and then in others."""

    def __init__(self, job: Job, cores: int) -> None:
        self._job = job
        self._cores = min(cores, _MOST_ON_WINDOWS) if system.IS_WINDOWS else cores
        self._decider = RowDecider(job)
        self._pool: ProcessPoolExecutor | None = None
        self._rows_alone = 0
        self._seconds_alone = 0.0

    def decide(self, rows: Sequence[Row]) -> Iterator[RowResult]:
        """The results, in order."""
        done = 0
        while done < len(rows) and (self._cores == 1 or self._seconds_alone < _ALONE_SECONDS):
            began = time.perf_counter()
            result = self._decider.decide(rows[done])
            self._seconds_alone += time.perf_counter() - began
            self._rows_alone += 1
            done += 1
            yield result
        if done < len(rows):
            size = self._chunk_size(len(rows))
            yield from self._spread(rows[start : start + size] for start in range(done, len(rows), size))

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def _chunk_size(self, row_count: int) -> int:
        """As many rows as take `_CHUNK_SECONDS` at the pace so far, but few enough that each core gets some."""
        by_pace = int(self._rows_alone * _CHUNK_SECONDS / max(self._seconds_alone, _CHUNK_SECONDS))
        return 1 + min(by_pace, row_count // self._cores)

    def _spread(self, chunks: Iterator[Sequence[Row]]) -> Iterator[RowResult]:
        if self._pool is None:
            self._pool = ProcessPoolExecutor(
                self._cores,
                # A forked process would inherit DuckDB's locks without its threads.
                mp_context=multiprocessing.get_context("spawn"),
                initializer=_start_worker,
                initargs=(self._job,),
            )
        try:
            for results in self._pool.map(_decide_chunk, chunks):
                yield from results
        except BrokenProcessPool:
            message = "a worker process was stopped, so nothing was written"
            raise fault("worker-lost", message, help="run it again") from None
