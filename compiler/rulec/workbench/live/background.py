"""Runs a save's checks and proofs in the background, so that no page waits for them.

Each proof has a process of its own: proofs are slow, and the solver is not safe to share between threads.
"""

import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Hashable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from rulec.source.folder import Folder
from rulec.workbench.live.proof_jobs import ProofJob
from rulec.workbench.request_errors import diagnostics_of
from rulec_runtime.errors import Diagnostic, RulecError, fault

T = TypeVar("T")
_PROOFS_AT_ONCE = 2
_QUICK_CHECK = "quick check"


@dataclass(frozen=True)
class Progress(Generic[T]):
    """How far a job has come. While it is `running`, or if it stopped with `faults`, `result` is a stand-in."""

    result: T
    running: bool = False
    faults: tuple[Diagnostic, ...] = ()


class BackgroundJobs:
    """The jobs of one save. Each is begun when it is first asked for. `finished` counts those that ended."""

    def __init__(self, files: Folder) -> None:
        self.finished = 0
        self._files = files
        self._lock = threading.RLock()
        self._proof_pool = ThreadPoolExecutor(_PROOFS_AT_ONCE)
        self._quick_pool = ThreadPoolExecutor(1)
        self._futures: dict[Hashable, Future[Any]] = {}
        self._workers: set[subprocess.Popen[bytes]] = set()
        self._dropped = False

    def prove(self, job: ProofJob, meanwhile: T) -> Progress[T]:
        """Follows a job that runs in a worker process."""
        return self._follow(job, self._proof_pool, lambda: self._run_in_worker(job), meanwhile)

    def check_quickly(self, work: Callable[[], T], meanwhile: T) -> Progress[T]:
        """Follows the one job that needs no solver. It runs in this process, and never waits behind a proof."""
        return self._follow(_QUICK_CHECK, self._quick_pool, work, meanwhile)

    def _follow(self, key: Hashable, pool: Executor, work: Callable[[], T], meanwhile: T) -> Progress[T]:
        """Starts a job if it is new, and tells how far it has come."""
        with self._lock:
            if self._dropped:
                return Progress(meanwhile, running=True)
            if key not in self._futures:
                self._futures[key] = pool.submit(work)
                self._futures[key].add_done_callback(self._count_finished)
            future = self._futures[key]
            if not future.done():
                return Progress(meanwhile, running=True)
        try:
            return Progress(future.result())
        except Exception as error:
            return Progress(meanwhile, faults=diagnostics_of(error))

    def interrupted(self) -> "BackgroundJobs":
        """Drops these jobs. Their successor keeps what was finished, and begins the rest again if it is asked."""
        successor = BackgroundJobs(self._files)
        with self._lock:
            successor._futures = {key: future for key, future in self._futures.items() if future.done()}
            self.drop()
        return successor

    def drop(self) -> None:
        """Ends every job, and starts no more."""
        with self._lock:
            self._dropped = True
            for pool in (self._proof_pool, self._quick_pool):
                pool.shutdown(wait=False, cancel_futures=True)
            for worker in self._workers:
                worker.kill()

    def _count_finished(self, _: Future[Any]) -> None:
        with self._lock:
            self.finished += 1

    def _run_in_worker(self, job: ProofJob) -> Any:
        with self._lock:
            if self._dropped:
                return None
            worker = _start_worker()
            self._workers.add(worker)
        reply = _ask(worker, self._files, job)
        with self._lock:
            self._workers.discard(worker)
        if worker.returncode or not reply:
            advice = "run `rulec check` or `rulec diff` in a terminal, or start the workbench again"
            raise fault("no-proof", "the proofs stopped before they had an answer", help=advice)
        result = pickle.loads(reply)
        if isinstance(result, RulecError):
            raise result
        return result


def _start_worker() -> subprocess.Popen[bytes]:
    # -P keeps the working folder, which may be anyone's, off the path of imports.
    command = [sys.executable, "-P", "-m", "rulec.workbench.live.proof_worker"]
    # In a group of its own, it does not see the Ctrl+C that is meant for the server.
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP
        return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, creationflags=flags)
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, process_group=0)


def _ask(worker: subprocess.Popen[bytes], files: Folder, job: ProofJob) -> bytes:
    """Gives a worker its job, and waits for the reply. There is none from a worker that was ended."""
    assert worker.stdin and worker.stdout
    reply = b""
    with suppress(OSError), worker:
        pickle.dump((files, job), worker.stdin)
        # Its input stays open, since a worker takes the closing for the end of the server.
        worker.stdin.flush()
        reply = worker.stdout.read()
        worker.wait()
    return reply
