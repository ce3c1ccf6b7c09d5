"""SQL that writes JSON Lines. DuckDB's own writer would turn exact figures into doubles."""

import json
from collections.abc import Sequence

from rulec.data.dataset import FLOAT_TYPES, Column
from rulec.targets.sql.quoting import literal

# Each row is one cell of CSV, written as it stands.
COPY_OPTIONS = "FORMAT csv, HEADER false, QUOTE '', ESCAPE '', DELIMITER '\x01'"


def row_object(columns: Sequence[Column]) -> str:
    """SQL for a row as the text of a JSON object."""
    pieces: list[str] = []
    for column in columns:
        lead = ", " if pieces else "{"
        key = json.dumps(column.name, ensure_ascii=False)
        pieces += [literal(f"{lead}{key}: "), f"coalesce({_json_value(column)}, 'null')"]
    return f"concat({', '.join(pieces)}, '}}')"


def _json_value(column: Column) -> str:
    quoted = f"to_json({column.text})::VARCHAR"
    value = column.text if column.kind == "raw" else quoted
    if column.sql_type in FLOAT_TYPES:
        # JSON has no NaN and no infinity.
        return f"CASE WHEN isfinite({column.value}) THEN {value} ELSE {quoted} END"
    return value
