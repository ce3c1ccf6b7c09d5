"""The process that runs one proof for `proofs.py`. The job comes on standard input, and the result goes out."""

import os
import pickle
import sys
import threading


def _end_with_server() -> None:
    """The server holds the pipe open, so it closes however the server ends."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def main() -> None:
    # Its priority is not lowered: the solver's limit is by the clock, so a starved proof would end as unproved.
    try:
        files, (method, *arguments) = pickle.load(sys.stdin.buffer)
    except (EOFError, pickle.UnpicklingError):
        return
    threading.Thread(target=_end_with_server, daemon=True).start()

    from rulec.analysis.check import check
    from rulec.analysis.diff.comparison import compare
    from rulec.book.rulebook import from_files
    from rulec.workbench.failures import diagnostics_of
    from rulec_runtime.errors import RulecError

    try:
        book = from_files(files)
        result: object
        if method == "check":
            result = check(book.history, prove=True)
        else:
            result = compare(book.history, *book.pair(*arguments), search=True)
    except Exception as error:
        result = RulecError(*diagnostics_of(error))
    pickle.dump(result, sys.stdout.buffer)
    sys.stdout.buffer.flush()
    os._exit(0)


if __name__ == "__main__":
    main()
