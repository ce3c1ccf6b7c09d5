"""Makes one dataset of several files that have the same columns, in any order."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from rulec.data.column_names import fold
from rulec.data.context import RunContext
from rulec.data.dataset import NULL_TEXT, Column, Dataset
from rulec_runtime.errors import fault
from rulec_runtime.phrasing import listed


def stacked(context: RunContext, parts: Sequence[Dataset], name: str) -> Dataset:
    aligned = [_in_order_of(parts[0], part) for part in parts]
    columns = [
        _common(same).stored_in(f"c{position}") for position, same in enumerate(zip(*aligned, strict=True))
    ]
    sizes = [_size(context, part) for part in parts]
    starts = list(accumulate(sizes, initial=0))

    def locate(index: int) -> tuple[str, int]:
        which = bisect_right(starts, index) - 1
        return parts[which].locate(index - starts[which])

    delimiters = {part.delimiter for part in parts}
    return Dataset(
        name=name,
        scan=" UNION ALL ".join(_rows(part, own, columns) for part, own in zip(parts, aligned, strict=True)),
        columns=tuple(columns),
        locate=locate,
        size=sum(sizes),
        problem="problem",
        # Semicolons give most reason to doubt how figures and dates are written.
        delimiter=";" if ";" in delimiters else min(delimiters),
        is_for_excel=any(part.is_for_excel for part in parts),
        unchecked=any(part.unchecked for part in parts),
        day_zero=parts[0].day_zero,
    )


def _in_order_of(first: Dataset, part: Dataset) -> list[Column]:
    wanted, own = (
        {fold(column.name) or column.name: column for column in each.columns} for each in (first, part)
    )
    if [column.name for column in part.columns] == [column.name for column in first.columns]:
        return list(part.columns)
    if wanted.keys() != own.keys() or len(own) < len(part.columns) or len(wanted) < len(first.columns):
        odd = listed(f"`{(own | wanted)[key].name}`" for key in sorted(wanted.keys() ^ own.keys()))
        message = f"its columns are not those of {first.name}" + (f": only one has {odd}" if odd else "")
        raise fault("bad-data", message, file=part.name, help="give every file the same columns")
    return [own[key] for key in wanted]


def _common(same: Sequence[Column]) -> Column:
    """One column of all the files. It is text unless they all give it one type, so that nothing is rounded."""
    if len({(column.sql_type, column.kind) for column in same}) == 1:
        return replace(same[0], mixed=any(column.mixed for column in same))
    return replace(same[0], sql_type="VARCHAR", kind="text", mixed=True)


def _size(context: RunContext, part: Dataset) -> int:
    if part.size is not None:
        return part.size
    [(size,)] = context.fetch(f"SELECT count(*) FROM ({part.scan})")
    part.on_counted(size)
    return int(size)


def _rows(part: Dataset, own: Sequence[Column], common: Sequence[Column]) -> str:
    cells = (
        f"{column.text if wanted.sql_type == 'VARCHAR' else column.value} AS {wanted.value}"
        for column, wanted in zip(own, common, strict=True)
    )
    return f"SELECT {', '.join(cells)}, {part.problem or NULL_TEXT} AS problem FROM ({part.scan})"
