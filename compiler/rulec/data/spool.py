"""Keeps decided rows on disk, so that they are never all in memory."""

from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from rulec.data.engine import Engine
from rulec.targets.sql.quoting import literal

_MOST_SAVING = 4


class Spool:
    """Saves batches as scratch files, a few at once, while the next is being decided."""

    def __init__(self, engine: Engine) -> None:
        self.engine, self.paths = engine, list[Path]()
        self._pool = ThreadPoolExecutor(min(engine.cores, _MOST_SAVING))
        self._saving: deque[Future[None]] = deque()

    def add(self, arrays: list[Any]) -> None:
        if len(self._saving) >= min(self.engine.cores, _MOST_SAVING):
            self._saving.popleft().result()
        self.paths.append(self.engine.scratch_path(".parquet"))
        self._saving.append(self._pool.submit(self._save, arrays, self.paths[-1]))

    def _save(self, arrays: list[Any], path: Path) -> None:
        import pyarrow as pa

        with self.engine.cursor() as cursor:
            cursor.register("batch", pa.table({f"c{index}": array for index, array in enumerate(arrays)}))
            cursor.execute(f"COPY batch TO {literal(str(path))} (FORMAT parquet, COMPRESSION lz4_raw)")

    def close(self) -> None:
        self._pool.shutdown()
        for saving in self._saving:
            saving.result()
