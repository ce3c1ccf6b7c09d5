"""Reads JSON Lines, or one JSON array of objects. A figure keeps the digits that were written."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from rulec.data.column_names import fold
from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.readers.staging import DatasetBuilder
from rulec.data.readers.text_files import TextFile
from rulec_runtime.errors import fault

_MOST_KEYS = 5000

# A row's number, its decoded value, and its problem if it has one.
_Item = tuple[int, Any, str | None]


def looks_like_json(opening: str) -> bool:
    """Whether a file that starts so is JSON. A title or a comment may stand above the first object."""
    lines = ["".join(line.split()) for line in opening.splitlines()]
    if "".join(lines).startswith(("{", "[{")):
        return True
    objects = sum(line.startswith('{"') for line in lines)
    return 2 * objects > len(lines)


def read(context: RunContext, file: TextFile) -> Dataset:
    builder = DatasetBuilder(context, file.name, ())
    columns = _KeyColumns(builder)
    for row, item, problem in _items(file):
        if not isinstance(item, dict):
            problem = f"it is not a JSON object: `{_storable(_encoded(item))}`"
            item = {}
        cells, repeated = columns.cells_of(item)
        if len(builder.headings) > _MOST_KEYS:
            message = f"this file has over {_MOST_KEYS:,} different keys, which is the limit"
            raise fault("limit", message, file=file.name)
        builder.add(row, cells, repeated or problem)
    if not builder.headings:
        advice = "write one object on each line"
        raise fault("bad-data", "this file holds no JSON object", file=file.name, help=advice)
    return builder.finish()


class _KeyColumns:
    """Gives each key a column. Keys that differ only in case or spacing share one, unless a row has both."""

    def __init__(self, builder: DatasetBuilder) -> None:
        self._builder = builder
        self._by_key: dict[str, int] = {}
        self._by_folded_key: dict[str, int] = {}

    def cells_of(self, item: dict[str, Any]) -> tuple[list[str], str | None]:
        """An object's values by column, and its problem if two of them fall in one column."""
        builder = self._builder
        cells: dict[int, str] = {}
        problem = None
        for key, value in item.items():
            position = self._by_key.get(key)
            if position is None:
                position = self._by_key[key] = self._place(key, item)
            if position in cells:
                problem = f"it gives `{builder.headings[position]}` twice"
            elif type(value) is str:  # Not isinstance, which a `_Digits` would pass.
                builder.record_kind(position, "text")
                cells[position] = _storable(value)
            elif value is not None:
                builder.record_kind(position, "raw")
                cells[position] = _storable(_encoded(value))
        return [cells.get(position, "") for position in range(len(builder.headings))], problem

    def _place(self, key: str, keys_of_row: Iterable[str]) -> int:
        """The column for a key that has not been seen before."""
        twin = self._by_folded_key.get(fold(key))
        if twin is not None and all(self._by_key.get(other) != twin for other in keys_of_row):
            return twin
        position = self._by_folded_key[fold(key)] = len(self._builder.headings)
        self._builder.headings.append(_storable(key))
        return position


class _Digits(str):
    """A number, as written."""


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise ValueError("a key is given twice")
    return found


_decode = json.JSONDecoder(
    parse_float=_Digits, parse_int=_Digits, parse_constant=str, object_pairs_hook=_without_repeats
).decode


def _encoded(value: Any) -> str:
    """A decoded value as JSON again, with its numbers as they were written."""
    if isinstance(value, list):
        return "[" + ", ".join(map(_encoded, value)) + "]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_encoded(key)}: {_encoded(item)}" for key, item in value.items()) + "}"
    return str(value) if isinstance(value, _Digits) else json.dumps(value, ensure_ascii=False)


def _storable(text: str) -> str:
    """Escapes any half of a character, which JSON can spell but no file can hold."""
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()


def _items(file: TextFile) -> Iterator[_Item]:
    with file.open() as lines:
        if file.opening.lstrip().startswith("["):
            yield from _array_items(lines.read(), file.name)
        else:
            yield from _line_items(lines)


def _array_items(text: str, file_name: str) -> Iterator[_Item]:
    try:
        items = _decode(text)
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", None)
        raise fault("bad-data", f"this is not JSON: {_cause(error)}", file=file_name, line=line) from None
    return ((row, item, None) for row, item in enumerate(items, 1))


def _line_items(lines: Iterable[str]) -> Iterator[_Item]:
    for row, padded in enumerate(lines, 1):
        line = padded.strip().strip("\ufeff\x1a")
        if not line:
            continue
        try:
            yield row, _decode(line), None
        except (ValueError, RecursionError) as error:
            yield row, {}, f"it is not one JSON object ({_cause(error)}): `{line}`"


def _cause(error: Exception) -> str:
    if isinstance(error, json.JSONDecodeError):
        return f"{error.msg.lower()} at character {error.colno}"
    if isinstance(error, RecursionError):
        return "it is nested too deeply"
    return str(error)
