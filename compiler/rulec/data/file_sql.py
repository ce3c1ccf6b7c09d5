"""SQL that names files for DuckDB."""

import glob
from collections.abc import Iterable
from pathlib import Path

from rulec.targets.sql.quoting import literal


def file_list(paths: Iterable[Path]) -> str:
    """A list of exactly these files. Unescaped, a bracket or a star in a name would be a pattern."""
    return "[" + ", ".join(literal(glob.escape(str(path.absolute()))) for path in paths) + "]"


def parquet_source(paths: Iterable[Path], by_name: bool = False) -> str:
    """The rows of Parquet files, for a FROM clause. With `by_name`, a file may lack some columns."""
    return f"read_parquet({file_list(paths)}, hive_partitioning = false, union_by_name = {by_name})"
