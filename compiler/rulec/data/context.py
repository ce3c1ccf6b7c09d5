"""What the steps of one run share: a DuckDB connection, a scratch folder, and the ways to tell the user things."""

import itertools
import os
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rulec.data.file_sql import parquet_source
from rulec.data.remedies import Speller, in_words
from rulec.targets.sql.quoting import literal
from rulec_runtime.errors import Diagnostic, Severity

# What is being done, the rows done so far if they are known, and the share of the whole if that is.
Progress = Callable[[str, int | None, float | None], None]

MOST_BAD_ROWS_KEPT = 1000
# With less, DuckDB makes its threads wait for each other in order to keep the rows in order.
_MEMORY_MB = 700
_MEMORY_MB_PER_CORE = 96
_PROGRESS_SECONDS = 0.25
_INTERRUPT_SECONDS = 0.05
_FETCHED_ROWS = 10_000


class RunContext:
    """The resources of one run, and the notes that it has gathered for the user."""

    def __init__(self, scratch: Path, progress: Progress, spell: Speller, cores: int) -> None:
        import duckdb

        self.progress = progress
        self.spell = spell
        self.cores = cores
        self.notes: list[Diagnostic] = []
        # Finding where bad rows are can take a second scan, which stops when it has this many.
        self.bad_rows_wanted = MOST_BAD_ROWS_KEPT
        self._scratch = scratch
        self._scratch_numbers = itertools.count()
        self.connection = duckdb.connect(
            config={
                "threads": cores,
                "memory_limit": f"{_MEMORY_MB + _MEMORY_MB_PER_CORE * cores}MB",
                "temp_directory": str(self.scratch_path()),
                "autoinstall_known_extensions": False,
                "enable_external_file_cache": False,
            }
        )
        self.connection.execute(
            "SET GLOBAL TimeZone = 'UTC'; SET enable_progress_bar_print = false; SET enable_progress_bar = true"
        )

    def scratch_path(self, suffix: str = "") -> Path:
        """A new path, which is removed when the run ends."""
        return self._scratch / f"{next(self._scratch_numbers)}{suffix}"

    def note(self, code: str, message: str, severity: Severity = "note", help: str | None = None) -> None:
        self.notes.append(Diagnostic(code, message, severity, help=help))

    def rows_done(self, doing: str, done: int, total: int | None) -> None:
        """Reports progress through a number of rows, whose total may not be known."""
        self.progress(doing, done, done / total if total else None)

    def fetch(self, sql: str, doing: str = "Reading") -> list[tuple[Any, ...]]:
        """The whole result of a query. It runs in a thread, so that this one can show progress and be interrupted."""
        with ThreadPoolExecutor(1) as pool:
            result = pool.submit(lambda: self.connection.execute(sql).fetchall())
            try:
                while wait([result], _PROGRESS_SECONDS).not_done:
                    percent = self.connection.query_progress()
                    self.progress(doing, None, percent / 100 if percent > 0 else None)
            finally:
                while not result.done():
                    self.connection.interrupt()
                    wait([result], _INTERRUPT_SECONDS)
        return result.result()

    def saved(self, sql: str) -> str:
        """A query for the result of another, which is kept in a scratch file so that it is worked out only once."""
        path = self.scratch_path(".parquet")
        self.fetch(f"COPY ({sql}) TO {literal(str(path))} (FORMAT parquet)")
        return f"SELECT * FROM {parquet_source([path])}"

    def cursor(self) -> Any:
        """A second connection, for a result that is read while other queries run."""
        cursor = self.connection.cursor()
        cursor.execute("SET enable_progress_bar = false")
        return cursor

    def stream(self, sql: str) -> Iterator[tuple[Any, ...]]:
        """The result of a query, never all in memory at once."""
        with self.cursor() as cursor:
            cursor.execute(sql)
            while rows := cursor.fetchmany(_FETCHED_ROWS):
                yield from rows


def _all_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def open_context(
    *, progress: Progress = lambda *_: None, spell: Speller = in_words, cores: int | None = None
) -> Iterator[RunContext]:
    with tempfile.TemporaryDirectory(prefix="rulec-", ignore_cleanup_errors=True) as scratch:
        context = RunContext(Path(scratch), progress, spell, cores or _all_cores())
        try:
            yield context
        finally:
            context.connection.close()
