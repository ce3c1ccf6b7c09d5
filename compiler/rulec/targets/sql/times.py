"""Times of day in SQL. Within a query a time is a figure: its seconds since midnight."""

from collections.abc import Sequence

from rulec.targets.sql import figures
from rulec.targets.sql.values import TIME_SCALE, Columns, Unsupported, Value, case, strict
from rulec_runtime.times import MICROSECONDS
from rulec_runtime.types import SECONDS_IN_DAY

OPERATORS = ("add_duration", "time_since")
_DAY = SECONDS_IN_DAY * MICROSECONDS
_MINUTES_ON = r":[0-5]\d(:[0-5]\d(\.\d{1,6})?)?"


def operate(columns: Columns, operator: str, operands: Sequence[Value]) -> Value:
    moment, other = operands
    if operator == "time_since":
        return figures.operate(columns, "-", moment, other)
    moved = columns.share(figures.operate(columns, "+", moment, other))
    if moved.scale > TIME_SCALE:
        raise Unsupported
    template = f"CASE WHEN {{0}} >= 0 AND {{0}} < {_DAY} THEN {{0}} END::BIGINT"
    return strict(template, figures.rescaled(moved, TIME_SCALE), scale=TIME_SCALE, bound=_DAY)


def from_text(text: str) -> Value:
    """Reads the usual forms. Any other is NULL, and is left to Python."""
    twelve_hours = f"try_strptime({text}, ['%I:%M:%S %p', '%I:%M %p'])::TIME"
    forms = {
        rf"([01]\d|2[0-3]|[7-9]){_MINUTES_ON}": f"TRY_CAST({text} AS TIME)",
        r"(0?[1-9]|1[0-2]):[0-5]\d(:[0-5]\d)? [AP]M": twelve_hours,
        rf"\d{{4}}-\d\d-\d\d[ T]([01]\d|2[0-3]){_MINUTES_ON}": f"TRY_CAST({text}[12:] AS TIME)",
    }
    moment = case([(f"regexp_full_match({text}, '{pattern}')", sql) for pattern, sql in forms.items()])
    return Value(f"date_diff('microsecond', TIME '00:00', {moment})", scale=TIME_SCALE, bound=_DAY)


def as_time(value: Value) -> str:
    return f"(TIME '00:00' + to_microseconds(({figures.rescaled(value, TIME_SCALE).sql})::BIGINT))"
