"""The process that runs one proof job. The job comes on standard input, and the result goes to standard output."""

import os
import pickle
import sys
import threading

from rulec.source.folder import Folder
from rulec.workbench.live.proof_jobs import CheckJob, CompareJob, ProofJob
from rulec.workbench.request_errors import diagnostics_of
from rulec_runtime.errors import RulecError


def _end_with_server(pipe: int) -> None:
    """Ends this process when the server ends, however it does: the pipe that the server holds then closes."""
    os.read(pipe, 1)
    os._exit(1)


def _taken_from_standard_input() -> int:
    """The server's pipe, under another number. On Windows, loading a library can hang while standard input is read."""
    pipe = os.dup(sys.stdin.fileno())
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
    return pipe


def _run(files: Folder, job: ProofJob) -> object:
    # These are slow to import, so they wait until the process is sure to end with the server.
    from rulec.analysis.check import check
    from rulec.analysis.diff.comparison import compare
    from rulec.book.rulebook import from_files

    book = from_files(files)
    match job:
        case CheckJob():
            return check(book, prove=True)
        case CompareJob(before, after):
            return compare(book.history, *book.pair(before, after), search=True)


def main() -> None:
    try:
        files, job = pickle.load(sys.stdin.buffer)
    except (EOFError, pickle.UnpicklingError):
        return
    threading.Thread(target=_end_with_server, args=[_taken_from_standard_input()], daemon=True).start()
    try:
        result = _run(files, job)
    except Exception as error:
        result = RulecError(*diagnostics_of(error))
    pickle.dump(result, sys.stdout.buffer)
    sys.stdout.buffer.flush()
    os._exit(0)


if __name__ == "__main__":
    main()
