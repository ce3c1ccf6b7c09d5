"""Shows that long work is going on."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread

import click

# In a terminal, progress shows after a pause and is then redrawn often. In a log it is rare.
_QUIET_SECONDS = 1.5
_REDRAW_SECONDS = 0.2
_LOG_SECONDS = 5


class ProgressLine:
    """Shows progress: as one line that is rewritten in a terminal, and as a line every few seconds in a log."""

    def __init__(self) -> None:
        self._in_terminal = sys.stderr.isatty()
        self._due = time.monotonic() + (_QUIET_SECONDS if self._in_terminal else _LOG_SECONDS)
        self._width = 0

    def show(self, doing: str, rows: int | None = None, share: float | None = None) -> None:
        if time.monotonic() < self._due:
            return
        self._due = time.monotonic() + (_REDRAW_SECONDS if self._in_terminal else _LOG_SECONDS)
        facts = []
        if rows:
            facts.append(f"{rows:,} rows")
        if share:
            facts.append(f"{share:.0%}")
        line = f"{doing}... {', '.join(facts)}".strip()
        if self._in_terminal:
            self._width = max(self._width, len(line))
            click.echo("\r" + line.ljust(self._width), err=True, nl=False)
        else:
            click.echo(line, err=True)

    def clear(self) -> None:
        if self._width:
            click.echo("\r" + " " * self._width + "\r", err=True, nl=False)
            self._width = 0


@contextmanager
def proof_progress(doing: str) -> Iterator[Callable[[str], None]]:
    """In a terminal, shows the latest step and the time so far. It has a thread, since a proof does not pause."""
    steps, line, finished, start = [doing], ProgressLine(), Event(), time.monotonic()

    def redraw() -> None:
        while sys.stderr.isatty() and not finished.wait(_REDRAW_SECONDS):
            line.show(f"{steps[-1]} ({time.monotonic() - start:.0f} s)")

    thread = Thread(target=redraw, daemon=True)
    thread.start()
    try:
        yield steps.append
    finally:
        finished.set()
        thread.join()
        line.clear()
