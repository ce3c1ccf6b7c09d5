"""Runs proofs in processes of their own: they are slow, and the solver is not safe to share between threads."""

import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from rulec.source.folder import Folder
from rulec.workbench.failures import diagnostics_of
from rulec_runtime.errors import Diagnostic, RulecError, fault

T = TypeVar("T")
_AT_ONCE = 2


@dataclass(frozen=True)
class Proof(Generic[T]):
    """`result` is only the quick one while the proof is `running`, or if it stopped with `faults`."""

    result: T
    running: bool = False
    faults: tuple[Diagnostic, ...] = ()


class Proofs:
    """The proofs of one edition. Each is begun when it is first asked for. `finished` counts those that ended."""

    def __init__(self, files: Folder) -> None:
        self.finished = 0
        self._files = files
        self._lock = threading.RLock()
        self._pool, self._near = ThreadPoolExecutor(_AT_ONCE), ThreadPoolExecutor(1)
        self._jobs: dict[tuple[str, ...], Future[Any]] = {}
        self._processes: set[subprocess.Popen[bytes]] = set()
        self._dropped = False

    def best(self, quick: T, *call: str) -> Proof[T]:
        """`call` is a method of Rulebook, and its arguments."""
        return self._follow(quick, call, self._pool, lambda: self._run(call))

    def beside(self, meanwhile: T, work: Callable[[], T]) -> Proof[T]:
        """The one job that needs no solver. It runs in this process, and never waits behind a proof."""
        return self._follow(meanwhile, (), self._near, work)

    def _follow(self, quick: T, call: tuple[str, ...], pool: Executor, work: Callable[[], T]) -> Proof[T]:
        with self._lock:
            if self._dropped:
                return Proof(quick, running=True)
            if call not in self._jobs:
                self._jobs[call] = pool.submit(work)
                self._jobs[call].add_done_callback(self._count)
            job = self._jobs[call]
            if not job.done():
                return Proof(quick, running=True)
        try:
            return Proof(job.result())
        except Exception as error:
            return Proof(quick, faults=diagnostics_of(error))

    def interrupted(self) -> "Proofs":
        """Drops these. Their successor keeps what was finished, and begins the rest again if it is asked."""
        successor = Proofs(self._files)
        with self._lock:
            successor._jobs = {call: job for call, job in self._jobs.items() if job.done()}
            self.drop()
        return successor

    def drop(self) -> None:
        with self._lock:
            self._dropped = True
            for pool in (self._pool, self._near):
                pool.shutdown(wait=False, cancel_futures=True)
            for process in self._processes:
                process.kill()

    def _count(self, _: Future[Any]) -> None:
        with self._lock:
            self.finished += 1

    def _run(self, call: tuple[str, ...]) -> Any:
        # -P keeps the working folder, which may be anyone's, off the path of imports.
        command = [sys.executable, "-P", "-m", "rulec.workbench.prover"]
        with self._lock:
            if self._dropped:
                return None
            # In a group of its own, it does not see the Ctrl+C that is meant for the server.
            process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, process_group=0
            )
            self._processes.add(process)
        assert process.stdin and process.stdout
        reply = b""
        with suppress(OSError), process:
            pickle.dump((self._files, call), process.stdin)
            process.stdin.flush()
            reply = process.stdout.read()
            process.wait()
        with self._lock:
            self._processes.discard(process)
        if process.returncode or not reply:
            advice = "run `rulec check` or `rulec diff` in a terminal, or start the workbench again"
            raise fault("no-proof", "the proofs stopped before they had an answer", help=advice)
        result = pickle.loads(reply)
        if isinstance(result, RulecError):
            raise result
        return result
