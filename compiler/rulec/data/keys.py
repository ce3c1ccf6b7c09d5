"""Tells which cells are one key, for grouping and joining: 7/9/2021 is 2021-07-09, 9.50 is 9.5, and spy is SPY."""

import re
from contextlib import suppress

from rulec.data.cells import is_error
from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.file_sql import parquet_source
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.types import Type

# A figure with a zero in front is a code, such as an account's number.
_FIGURE = re.compile(r"-?\$?(?:0|[1-9][\d,]*)?(?:\.\d+)?")
_TIME_OF_DAY = re.compile(r"\d:\d\d")
_MIDNIGHT = re.compile(r"[T ]00:00(?::00(?:\.0+)?)?$")


def key_of(cell: str) -> str:
    """One spelling for each value. It is empty for a cell that gives none."""
    words = _MIDNIGHT.sub("", " ".join(cell.split()))
    if is_error(cell) or not any(map(str.isdigit, words)):
        return "" if is_error(cell) else words.casefold()
    with suppress(Misread):
        if not _TIME_OF_DAY.search(words):
            return str(read_value(words, Type("date")))
    with suppress(Misread):
        if _FIGURE.fullmatch(words):
            figure = f"{read_value(words, Type('money')):f}"
            return figure.rstrip("0").rstrip(".") if "." in figure else figure
    return words.casefold()


def key_table(context: RunContext, scan: str, text: str) -> str:
    """A table, for a FROM clause, of each different `cell` of a column and its `key`."""
    import pyarrow as pa
    from pyarrow import parquet

    cells = [
        cell for (cell,) in context.stream(f"SELECT DISTINCT {text} FROM ({scan}) WHERE {text} IS NOT NULL")
    ]
    columns = {"cell": cells, "key": [key_of(cell) or None for cell in cells]}
    path = context.scratch_path(".parquet")
    parquet.write_table(
        pa.table({name: pa.array(values, pa.string()) for name, values in columns.items()}), path
    )
    return parquet_source([path])


def with_keys(context: RunContext, dataset: Dataset, texts: list[str]) -> str:
    """A query for some rows, in no order, with the index of each as `n` and its keys as k0, k1 and so on."""
    keys = "".join(f", t{at}.key AS k{at}" for at in range(len(texts)))
    joins = "".join(
        f" LEFT JOIN {key_table(context, dataset.scan, text)} t{at} ON t{at}.cell = {text}"
        for at, text in enumerate(texts)
    )
    return f"SELECT own.*{keys} FROM {dataset.numbered_rows} own{joins}"
