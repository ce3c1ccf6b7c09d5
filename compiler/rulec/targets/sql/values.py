"""Values in SQL, and the named columns that let one be used twice.

SQL works out every branch, and has no way to fail on one row. So nothing written here may raise: where Python would
raise, or SQL cannot be exact, the value is *in doubt*, and doubt spreads only along the path that Python would take.
"""

import re
from dataclasses import dataclass, replace
from datetime import date, time
from decimal import Decimal
from typing import Any

from rulec.targets.sql.quoting import literal
from rulec_runtime.times import MICROSECONDS, seconds_of

# A time of day is held in microseconds.
TIME_SCALE = 6
_MOST_COLUMNS = 4000
_MOST_LAYERS = 150
_COLUMN = re.compile(r"\bv\d+\b")
_CONTROL = re.compile(r"[\x00-\x1f]")
_ATOM = re.compile(r"\w+")


class Unsupported(Exception):
    """SQL cannot compute this decision exactly, so all of it runs as Python."""


@dataclass(frozen=True)
class Value:
    """An expression in SQL, which is NULL when in doubt.

    An optional value needs `doubt`, to tell that from having no value. Any other has it only as `false`, which
    says that the value is never NULL.

    A figure is a whole number of units of 10 ** -scale, and never more than `bound` of them either side of zero.
    A list is its `slots`, and its own `sql` says only whether it is in doubt.
    """

    sql: str
    doubt: str | None = None
    scale: int = 0
    bound: int = 0
    constant: Any = None
    # A quotient keeps its two sides, since it can be rounded exactly even where it has no decimal form.
    ratio: "tuple[Value, Value] | None" = None
    slots: "tuple[Slot, ...]" = ()
    # Of a date: SQL for another, and about how many days after that one it is. This sizes a range.
    offset: tuple[str, int] | None = None

    @property
    def in_doubt(self) -> str:
        if self.constant is not None:
            return "false"
        return self.doubt or ("true" if self.sql == "NULL" else f"({self.sql} IS NULL)")


@dataclass(frozen=True)
class Slot:
    """A place in a list. In a row where `is_filled` is false, the list goes on with the next."""

    is_filled: str
    value: Value


DOUBT = Value("NULL")
NONE = Value("NULL", "false")
EMPTY_LIST = Value("true", "false")


def constant(value: Any) -> Value:
    if value is None:
        return NONE
    if isinstance(value, bool):
        return Value(str(value).lower(), constant=value)
    if isinstance(value, date):
        return Value(f"DATE '{value.isoformat()}'", constant=value)
    if isinstance(value, time):
        return whole(int(seconds_of(value) * MICROSECONDS), TIME_SCALE)
    if isinstance(value, list):
        return replace(EMPTY_LIST, slots=tuple(Slot("true", constant(item)) for item in value))
    if isinstance(value, str) and not _CONTROL.search(value):
        return Value(literal(value), constant=value)
    if not isinstance(value, int | Decimal):
        raise Unsupported
    units, divisor = value.as_integer_ratio()
    scale = next((scale for scale in range(19) if 10**scale % divisor == 0), None)
    if scale is None:
        raise Unsupported
    return whole(units * 10**scale // divisor, scale)


def whole(units: int, scale: int = 0) -> Value:
    return Value(f"({units})::{integer_type(abs(units))}", scale=scale, bound=abs(units), constant=units)


def integer_type(bound: int) -> str:
    if bound >= 10**37:
        raise Unsupported
    return "BIGINT" if bound < 10**18 else "HUGEINT"


def any_of(*tests: str) -> str:
    open_tests = list(dict.fromkeys(test for test in tests if test != "false"))
    if "true" in tests:
        return "true"
    return _joined(open_tests, "OR") or "false"


def all_of(*tests: str) -> str:
    open_tests = list(dict.fromkeys(test for test in tests if test != "true"))
    if "false" in tests:
        return "false"
    return _joined(open_tests, "AND") or "true"


def _joined(tests: list[str], word: str) -> str:
    joined = f" {word} ".join(tests)
    return joined if not joined or _ATOM.fullmatch(joined) else f"({joined})"


def case(branches: list[tuple[str, str]], otherwise: str = "NULL") -> str:
    """A CASE, less the branches that can never be taken or would make no difference."""
    kept = []
    for test, result in branches:
        if test == "true":
            otherwise = result
            break
        if test not in ("false", "NULL"):
            kept.append((test, result))
    while kept and kept[-1][1] == otherwise:
        kept.pop()
    if not kept:
        return otherwise
    return f"CASE {' '.join(f'WHEN {test} THEN {result}' for test, result in kept)} ELSE {otherwise} END"


def strict(template: str, *operands: Value, scale: int = 0, bound: int = 0) -> Value:
    """An operation that SQL makes NULL if any operand is."""
    if any(operand.sql == "NULL" for operand in operands):
        return DOUBT
    return Value(template.format(*(operand.sql for operand in operands)), scale=scale, bound=bound)


def total(template: str, *operands: Value, scale: int = 0, bound: int = 0) -> Value:
    """A strict operation that has a value for all operands, so it is in doubt only if one of them can be."""
    value = strict(template, *operands, scale=scale, bound=bound)
    return (
        replace(value, doubt="false") if all(operand.in_doubt == "false" for operand in operands) else value
    )


def names_in(*sql: str) -> list[str]:
    """The named columns that some SQL may use."""
    return _COLUMN.findall(" ".join(sql))


class Columns:
    """Named expressions, in layers: each may use those of the layers before it."""

    def __init__(self) -> None:
        self._layers: list[dict[str, str]] = []
        self._names: dict[str, str] = {}
        self._depths: dict[str, int] = {}

    def name(self, sql: str) -> str:
        if _ATOM.fullmatch(sql):
            return sql
        if sql not in self._names:
            depth = max((self._depths.get(used, -1) for used in names_in(sql)), default=-1) + 1
            if len(self._names) >= _MOST_COLUMNS or depth >= _MOST_LAYERS:
                raise Unsupported
            name = self._names[sql] = f"v{len(self._names)}"
            self._depths[name] = depth
            if depth == len(self._layers):
                self._layers.append({})
            self._layers[depth][name] = sql
        return self._names[sql]

    def share(self, value: Value) -> Value:
        """The value as a column, so that using it twice does not work it out twice."""
        if value.constant is not None:
            return value
        slots = tuple(Slot(self.name(slot.is_filled), self.share(slot.value)) for slot in value.slots)
        return replace(
            value, sql=self.name(value.sql), doubt=value.doubt and self.name(value.doubt), slots=slots
        )

    def needed_by(self, *uses: str) -> tuple[dict[str, str], ...]:
        """The layers, less the expressions that nothing in `uses` depends on."""
        needed = set(names_in(*uses))
        kept = []
        for layer in reversed(self._layers):
            kept.append({name: sql for name, sql in layer.items() if name in needed})
            needed.update(names_in(*kept[-1].values()))
        return tuple(layer for layer in reversed(kept) if layer)
