"""The types in which outputs are stored. No figure is ever rounded to fit one."""

from collections.abc import Iterable

from rulec.data.engine import Engine
from rulec.data.table import Kind
from rulec_runtime.types import DECIMAL_KINDS, WHOLE_KINDS, Type

_NARROW, _WIDE = 18, 38


def kind(type: Type) -> Kind:
    if type.kind in ("list", "record", "boolean", *WHOLE_KINDS):
        return "raw"
    return "figure" if type.kind in DECIMAL_KINDS else "date" if type.kind == "date" else "text"


def usual(type: Type) -> str:
    """A percentage is text, with its sign, because 0.5 alone could mean 0.5% or 50%."""
    if type.kind in DECIMAL_KINDS - {"percent"}:
        return f"DECIMAL({_NARROW},{2 if type.kind == 'money' else 0})"
    return (
        "BIGINT"
        if type.kind in WHOLE_KINDS
        else {"boolean": "BOOLEAN", "date": "DATE"}.get(type.kind, "VARCHAR")
    )


def _digits(sql_type: str) -> tuple[int, int]:
    width, places = (
        sql_type.removeprefix("DECIMAL(").removesuffix(")").split(",") if "," in sql_type else (_NARROW, 0)
    )
    return int(width), int(places)


def fitting(engine: Engine, scan: str, text: str, type: Type, others: Iterable[str] = ()) -> str:
    """The type for an output, given SQL for its `text`. It is at least as wide as the `others`.

    It is text if a value is a fraction such as 1/3, or has more digits than a decimal can.
    """
    least = usual(type)
    if not least.startswith(("DECIMAL", "BIGINT")):
        return least
    measures = (
        f"coalesce(max(strlen(split_part(ltrim({text}, '-'), '.', 1))), 1),"
        f" coalesce(max(strlen(rtrim(split_part({text}, '.', 2), '0'))), 0), bool_or(contains({text}, '/'))"
    )
    [(whole, places, has_fraction)] = engine.fetch(f"SELECT {measures} FROM ({scan})", "Deciding")
    widths, scales = zip(*(_digits(one) for one in (least, *others)), strict=True)
    places = max(places, *scales)
    if has_fraction or whole + places > _WIDE:
        return "VARCHAR"
    width = max(*widths, _NARROW if whole + places <= _NARROW else _WIDE)
    return least if (least, width) == ("BIGINT", _NARROW) else f"DECIMAL({width},{places})"


def converted(cell: str, type: Type, sql_type: str) -> str:
    """A stored output as a wider type. As text it loses the zeros that only its old type gave it."""
    if sql_type != "VARCHAR":
        return f"{cell}::{sql_type}"
    zeros = r"(\.\d\d\d*?)0+$" if type.kind == "money" else r"(?:\.|(\.\d*?[1-9]))0+$"
    return rf"regexp_replace({cell}::VARCHAR, '{zeros}', '\1')"
