"""Finds columns by name, and guesses at those that were meant."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from difflib import get_close_matches

from rulec.data.column_names import fold
from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.remedies import Remedy, Setting
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.phrasing import did_you_mean, listed

_MOST_LISTED = 30
_SHORTEST_PREFIX = 3
# Short names are alike by chance more often, so they must be closer.
_LONGEST_SHORT_NAME = 8
_LIKENESS_IF_SHORT = 0.8
_LIKENESS_IF_LONG = 0.62


def describe_columns(dataset: Dataset) -> str:
    """Words that tell the user which columns there are."""
    names = [f"`{column.name}`" for column in dataset.visible_columns]
    if len(names) > _MOST_LISTED:
        names = [*names[:_MOST_LISTED], "more"]
    return f"the columns are {listed(names)}"


def find_column(context: RunContext, dataset: Dataset, name: str, named_by: Remedy) -> int | None:
    """The position of the column with a heading. `named_by` is the setting that could pick among several."""
    wanted = fold(name) or name
    found = [
        position
        for position, column in enumerate(dataset.columns)
        if (fold(column.heading) or column.heading) == wanted
    ]
    if len(found) > 1:
        raise _repeated(context, dataset, name, found, named_by)
    return found[0] if found else _find_numbered(dataset, wanted)


def require_column(context: RunContext, dataset: Dataset, name: str, named_by: Remedy) -> int:
    """The position of a column that the user has named."""
    position = find_column(context, dataset, name, named_by)
    if position is None:
        advice = did_you_mean(name, [column.name for column in dataset.columns], describe_columns(dataset))
        raise fault("unknown-column", f"there is no column `{name}`", file=dataset.name, help=advice)
    return position


def _find_numbered(dataset: Dataset, wanted: str) -> int | None:
    """Finds one of the columns that share a heading: `Bid 1` is the first, and `Bid 2` the second."""
    headings = [fold(column.heading) for column in dataset.columns]
    uses = Counter(headings)
    seen: Counter[str] = Counter()
    for position, heading in enumerate(headings):
        seen[heading] += 1
        if uses[heading] > 1 and f"{heading}{seen[heading]}" == wanted:
            return position
    return None


def _repeated(
    context: RunContext, dataset: Dataset, name: str, positions: Sequence[int], named_by: Remedy
) -> RulecError:
    numbers = listed(str(position + 1) for position in positions)
    remedies = [replace(named_by, value=f"{name} {number}") for number in range(1, len(positions) + 1)]
    return fault(
        "ambiguous-data",
        f"{len(positions)} columns are called `{name}`: numbers {numbers}",
        file=dataset.name,
        help=f"pick one with {listed(map(context.spell, remedies), 'or')}",
        parts={"remedies": remedies},
    )


def guess_columns(dataset: Dataset, inputs: Sequence[str], used: Collection[int]) -> list[Remedy]:
    """Remedies that would give these inputs the unused columns that most look like them."""
    spare = {
        fold(column.name): column.name
        for position, column in enumerate(dataset.columns)
        if position not in used and not column.hidden
    }
    remedies = []
    for name in inputs:
        closest = _closest(fold(name), spare)
        if closest is not None:
            remedies.append(Remedy(Setting.COLUMN, spare.pop(closest), input=name))
    return remedies


def _closest(wanted: str, names: Collection[str]) -> str | None:
    for name in names:
        long_enough = min(len(name), len(wanted)) >= _SHORTEST_PREFIX
        if long_enough and (name.startswith(wanted) or wanted.startswith(name)):
            return name
    cutoff = _LIKENESS_IF_LONG if len(wanted) > _LONGEST_SHORT_NAME else _LIKENESS_IF_SHORT
    close = get_close_matches(wanted, names, n=1, cutoff=cutoff)
    return close[0] if close else None
