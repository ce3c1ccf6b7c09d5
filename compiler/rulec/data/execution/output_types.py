"""The types in which outputs are stored. No figure is ever rounded to fit one."""

from collections.abc import Iterable

from rulec.data.context import RunContext
from rulec.data.dataset import CellKind
from rulec_runtime.types import DECIMAL_KINDS, WHOLE_KINDS, Type

# The digits of a decimal that fits a machine word, and of the widest decimal.
_NARROW = 18
_WIDE = 38


def cell_kind(type: Type) -> CellKind:
    if type.kind in ("list", "record", "boolean", *WHOLE_KINDS):
        return "raw"
    if type.kind in DECIMAL_KINDS:
        return "figure"
    if type.kind == "date":
        return "date"
    return "time" if type.kind == "time" else "text"


def least_places(type: Type) -> int:
    """The digits that a figure always has after its point."""
    return 2 if type.kind == "money" else 0


def usual(type: Type) -> str:
    """The SQL type of an output whose values need nothing wider."""
    if type.kind == "percent":
        # It keeps its % sign, because 0.5 alone could mean 0.5% or 50%.
        return "VARCHAR"
    if type.kind in DECIMAL_KINDS:
        return f"DECIMAL({_NARROW},{least_places(type)})"
    if type.kind in WHOLE_KINDS:
        return "BIGINT"
    return {"boolean": "BOOLEAN", "date": "DATE", "time": "TIME"}.get(type.kind, "VARCHAR")


def holds(sql_type: str, text: str | None) -> bool:
    """Whether an output can be stored in a type without loss."""
    if text is None or not sql_type.startswith(("DECIMAL", "BIGINT")):
        return True
    width, scale = _width_and_scale(sql_type)
    whole, _, part = text.lstrip("-").partition(".")
    return "/" not in text and len(whole) <= width - scale and len(part.rstrip("0")) <= scale


def fitting(context: RunContext, scan: str, text: str, type: Type, at_least: Iterable[str] = ()) -> str:
    """The SQL type that holds every value of an output, given SQL for its `text` and types that it must cover.

    It is text if a value is a fraction such as 1/3, or has more digits than a decimal can.
    """
    usual_type = usual(type)
    if not usual_type.startswith(("DECIMAL", "BIGINT")):
        return usual_type
    whole_digits, places, has_fraction = _measure(context, scan, text)
    widths, scales = zip(*map(_width_and_scale, (usual_type, *at_least)), strict=True)
    places = max(places, *scales)
    if has_fraction or whole_digits + places > _WIDE:
        return "VARCHAR"
    width = max(*widths, _NARROW if whole_digits + places <= _NARROW else _WIDE)
    if usual_type == "BIGINT" and width == _NARROW:
        return usual_type
    return f"DECIMAL({width},{places})"


def _measure(context: RunContext, scan: str, text: str) -> tuple[int, int, bool | None]:
    """The most digits that a value has before its point and after it, and whether any is a fraction."""
    whole_digits = f"coalesce(max(strlen(split_part(ltrim({text}, '-'), '.', 1))), 1)"
    places = f"coalesce(max(strlen(rtrim(split_part({text}, '.', 2), '0'))), 0)"
    has_fraction = f"bool_or(contains({text}, '/'))"
    [measures] = context.fetch(f"SELECT {whole_digits}, {places}, {has_fraction} FROM ({scan})", "Deciding")
    return measures


def _width_and_scale(sql_type: str) -> tuple[int, int]:
    if "," not in sql_type:
        return _NARROW, 0
    width, scale = sql_type.removeprefix("DECIMAL(").removesuffix(")").split(",")
    return int(width), int(scale)


def widened(cell: str, type: Type, sql_type: str) -> str:
    """SQL for a stored output as a wider type. As text it loses the zeros that only its old type gave it."""
    if sql_type != "VARCHAR":
        return f"{cell}::{sql_type}"
    zeros = r"(\.\d\d\d*?)0+$" if type.kind == "money" else r"(?:\.|(\.\d*?[1-9]))0+$"
    return rf"regexp_replace({cell}::VARCHAR, '{zeros}', '\1')"
