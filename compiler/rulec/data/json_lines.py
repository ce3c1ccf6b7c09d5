"""Reads JSON Lines, or one JSON array of objects. A figure keeps the digits that were written."""

import json
from collections.abc import Iterator
from typing import Any

from rulec.data import header
from rulec.data.engine import Engine
from rulec.data.staging import Stage
from rulec.data.table import Dataset
from rulec.data.text_files import TextFile
from rulec_runtime.errors import fault

_MOST_KEYS = 5000


class _Digits(str):
    """A number, as written."""


def _unrepeated(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        raise ValueError("a key is given twice")
    return found


_decode = json.JSONDecoder(
    parse_float=_Digits, parse_int=_Digits, parse_constant=str, object_pairs_hook=_unrepeated
).decode


def _written(value: Any) -> str:
    if isinstance(value, list):
        return "[" + ", ".join(map(_written, value)) + "]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_written(key)}: {_written(item)}" for key, item in value.items()) + "}"
    return str(value) if isinstance(value, _Digits) else json.dumps(value, ensure_ascii=False)


def _cause(error: Exception) -> str:
    if isinstance(error, json.JSONDecodeError):
        return f"{error.msg.lower()} at character {error.colno}"
    return "it is nested too deeply" if isinstance(error, RecursionError) else str(error)


def _objects(file: TextFile) -> Iterator[tuple[int, Any, str | None]]:
    with file.open() as lines:
        if file.opening.lstrip().startswith("["):
            text = lines.read()
            try:
                items = _decode(text)
            except (ValueError, RecursionError) as error:
                line = getattr(error, "lineno", None)
                raise fault(
                    "bad-data", f"this is not JSON: {_cause(error)}", file=file.name, line=line
                ) from None
            yield from ((row, item, None) for row, item in enumerate(items, 1))
            return
        for row, line in enumerate(lines, 1):
            if line := line.strip().strip("\ufeff\x1a"):
                try:
                    yield row, _decode(line), None
                except (ValueError, RecursionError) as error:
                    yield row, {}, f"it is not one JSON object ({_cause(error)}): `{line}`"


def _storable(text: str) -> str:
    """JSON can spell half of a character, which no file can hold."""
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()


def read(engine: Engine, file: TextFile) -> Dataset:
    stage = Stage(engine, file.name, ())
    # Keys that differ only in case or spacing are one column, unless a row has both.
    positions: dict[str, int] = {}
    folded: dict[str, int] = {}
    for row, item, problem in _objects(file):
        if not isinstance(item, dict):
            item, problem = {}, f"it is not a JSON object: `{_storable(_written(item))}`"
        cells: dict[int, str] = {}
        for key, value in item.items():
            if key not in positions:
                twin = folded.get(header.fold(key))
                if twin is None or any(positions.get(other) == twin for other in item):
                    twin = folded[header.fold(key)] = len(stage.headings)
                    stage.headings.append(_storable(key))
                positions[key] = twin
            if positions[key] in cells:
                problem = f"it gives `{stage.headings[positions[key]]}` twice"
            elif value is not None:
                is_text = type(value) is str
                stage.saw(positions[key], "text" if is_text else "raw")
                cells[positions[key]] = _storable(value if is_text else _written(value))
        if len(stage.headings) > _MOST_KEYS:
            raise fault(
                "limit",
                f"this file has over {_MOST_KEYS:,} different keys, which is the limit",
                file=file.name,
            )
        stage.add(row, [cells.get(position, "") for position in range(len(stage.headings))], problem)
    if not stage.headings:
        raise fault(
            "bad-data", "this file holds no JSON object", file=file.name, help="write one object on each line"
        )
    return stage.finish()
