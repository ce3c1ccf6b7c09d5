"""The DuckDB connection of one run, with its scratch folder and its progress."""

import glob
import itertools
import os
import tempfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rulec.targets.sql.quoting import literal
from rulec_runtime.errors import Diagnostic, Severity

# What is being done, the rows done so far if they are known, and the share of the whole if that is.
Progress = Callable[[str, int | None, float | None], None]

BATCH_ROWS = 122_880
# With less, DuckDB makes its threads wait for each other in order to keep the rows in order.
_MEMORY_MB, _MEMORY_MB_A_CORE = 700, 96


def file_list(paths: Iterable[Path]) -> str:
    """DuckDB would take a bracket or a star in a name for a pattern."""
    return "[" + ", ".join(literal(glob.escape(str(path.absolute()))) for path in paths) + "]"


def parquet_source(paths: Iterable[Path], by_name: bool = False) -> str:
    return f"read_parquet({file_list(paths)}, hive_partitioning = false, union_by_name = {by_name})"


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Engine:
    def __init__(self, scratch: Path, progress: Progress, cores: int) -> None:
        import duckdb

        self.progress, self.cores = progress, cores
        self.notes: list[Diagnostic] = []
        self._scratch, self._count = scratch, itertools.count()
        self.connection = duckdb.connect(
            config={
                "threads": cores,
                "memory_limit": f"{_MEMORY_MB + _MEMORY_MB_A_CORE * cores}MB",
                "temp_directory": str(self.scratch_path()),
                "autoinstall_known_extensions": False,
                "enable_external_file_cache": False,
            }
        )
        self.connection.execute(
            "SET GLOBAL TimeZone = 'UTC'; SET enable_progress_bar_print = false; SET enable_progress_bar = true"
        )

    def scratch_path(self, suffix: str = "") -> Path:
        return self._scratch / f"{next(self._count)}{suffix}"

    def note(self, code: str, message: str, severity: Severity = "note", help: str | None = None) -> None:
        self.notes.append(Diagnostic(code, message, severity, help=help))

    def fetch(self, sql: str, doing: str = "Reading") -> list[tuple[Any, ...]]:
        """Runs a query in a thread, so that this one can show progress and be interrupted."""
        with ThreadPoolExecutor(1) as pool:
            result = pool.submit(lambda: self.connection.execute(sql).fetchall())
            try:
                while wait([result], 0.25).not_done:
                    percent = self.connection.query_progress()
                    self.progress(doing, None, percent / 100 if percent > 0 else None)
            finally:
                while not result.done():
                    self.connection.interrupt()
                    wait([result], 0.05)
        return result.result()

    def cursor(self) -> Any:
        """A second connection, for a result that is read while other queries run."""
        cursor = self.connection.cursor()
        cursor.execute("SET enable_progress_bar = false")
        return cursor

    def rows(self, sql: str) -> Iterator[tuple[Any, ...]]:
        with self.cursor() as cursor:
            cursor.execute(sql)
            while rows := cursor.fetchmany(10_000):
                yield from rows


@contextmanager
def start(progress: Progress = lambda *_: None, cores: int | None = None) -> Iterator[Engine]:
    with tempfile.TemporaryDirectory(prefix="rulec-") as scratch:
        engine = Engine(Path(scratch), progress, cores or all_cores())
        try:
            yield engine
        finally:
            engine.connection.close()
