"""Keeps decided rows on disk, so that they are never all in memory."""

from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from rulec.data.context import RunContext
from rulec.targets.sql.quoting import literal

_MOST_THREADS = 4


class Spool:
    """Saves batches as scratch files, a few at once, while the next is being decided."""

    def __init__(self, context: RunContext) -> None:
        self.paths: list[Path] = []
        self._context = context
        self._threads = min(context.cores, _MOST_THREADS)
        self._pool = ThreadPoolExecutor(self._threads)
        self._saving: deque[Future[None]] = deque()

    def add(self, arrays: list[Any]) -> None:
        """Saves Arrow arrays as the columns c0, c1 and so on. It waits if every thread is busy."""
        if len(self._saving) >= self._threads:
            self._saving.popleft().result()
        path = self._context.scratch_path(".parquet")
        self.paths.append(path)
        self._saving.append(self._pool.submit(self._save, arrays, path))

    def close(self) -> None:
        self._pool.shutdown()
        for saving in self._saving:
            saving.result()

    def _save(self, arrays: list[Any], path: Path) -> None:
        import pyarrow as pa

        with self._context.cursor() as cursor:
            cursor.register("batch", pa.table({f"c{index}": array for index, array in enumerate(arrays)}))
            cursor.execute(f"COPY batch TO {literal(str(path))} (FORMAT parquet, COMPRESSION lz4_raw)")
