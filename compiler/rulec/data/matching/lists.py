"""Works out which list input a file's rows are gathered into, and which columns divide them into groups."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.feed import Feed
from rulec.data.matching.columns import describe_columns, guess_columns, require_column
from rulec.data.matching.feeds import find_feeds
from rulec.data.remedies import Remedy, Setting
from rulec.data.settings import InputChoices
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.phrasing import listed
from rulec_runtime.types import Type

_MOST_LISTED = 12


@dataclass(frozen=True)
class ListInput:
    """A list input whose items are made from rows."""

    name: str
    item_type: Type

    @property
    def field_types(self) -> dict[str, Type]:
        """What columns must give for each item. An item that is no record is one field, named as the list is."""
        return dict(self.item_type.fields) or {self.name: self.item_type}


def choose_list(
    context: RunContext,
    dataset: Dataset,
    types: Mapping[str, Type],
    required: Collection[str],
    choices: InputChoices,
) -> ListInput | None:
    """The list input that rows are gathered into, if any."""
    lists = {name: type for name, type in types.items() if type.kind == "list"}
    if choices.collect and choices.collect not in lists:
        raise fault(
            "unknown-input", f"there is no list input `{choices.collect}`", help=_describe_lists(lists)
        )
    names = (
        [choices.collect] if choices.collect else _likely_lists(context, dataset, lists, required, choices)
    )
    if len(names) == 1:
        [name] = names
        return ListInput(name, lists[name].items)
    if choices.group_by:
        raise _no_list_named(context, lists)
    return None


def _likely_lists(
    context: RunContext,
    dataset: Dataset,
    lists: Mapping[str, Type],
    required: Collection[str],
    choices: InputChoices,
) -> list[str]:
    """The lists that the rows may be meant for. Unless rows are grouped, only a required list of records can be."""
    unfed = _unfed(context, dataset, lists, choices)
    needed = [name for name in unfed if name in required and lists[name].items.fields]
    if needed or not choices.group_by:
        return needed
    return unfed or list(lists)


def _unfed(
    context: RunContext, dataset: Dataset, lists: Mapping[str, Type], choices: InputChoices
) -> list[str]:
    """The lists that no column or constant gives whole."""
    # This is only a trial, so its notes are dropped.
    earlier_notes = list(context.notes)
    fed = {feed.name for feed in find_feeds(context, dataset, lists, choices)}
    context.notes = earlier_notes
    return [name for name in lists if name not in fed]


def _describe_lists(names: Collection[str]) -> str:
    if not names:
        return "this decision has no list input"
    return f"the list inputs are {listed(f'`{name}`' for name in names)}"


def _no_list_named(context: RunContext, lists: Collection[str]) -> RulecError:
    group_by = context.spell(Remedy(Setting.GROUP_BY))
    remedy = Remedy(Setting.COLLECT)
    return fault(
        "ambiguous-data",
        f"{group_by} needs {context.spell(remedy)}, to name the list that the rows make",
        help=_describe_lists(lists),
        parts={"remedies": [remedy]},
    )


def check_fields_are_fed(
    context: RunContext,
    dataset: Dataset,
    list_input: ListInput,
    fields: Sequence[Feed],
    used: Collection[int],
) -> None:
    """Stops if a field that every item needs has no feed. The `used` columns are not offered for it."""
    fed = {feed.name for feed in fields}
    absent = [name for name, type in list_input.field_types.items() if name not in fed and not type.optional]
    if not absent:
        return
    remedies = guess_columns(dataset, absent, used)
    if len(remedies) < len(absent):
        remedies = [Remedy(Setting.COLUMN, "COLUMN", input=name) for name in absent]
    settings = " ".join(map(context.spell, remedies))
    raise fault(
        "missing-column",
        f"no column gives {listed((f'`{name}`' for name in absent), 'or')} for the list `{list_input.name}`",
        file=dataset.name,
        related=(describe_columns(dataset),),
        help=f"use {settings}; if an item takes several rows, write 'COLUMN where OTHER=WORD'",
        parts={"remedies": remedies},
    )


def key_columns(
    context: RunContext,
    dataset: Dataset,
    list_input: ListInput,
    used: Collection[int],
    choices: InputChoices,
) -> list[int]:
    """The columns that name a group. The `used` columns are those that inputs and fields read or test."""
    if choices.group_by or choices.collect:
        return [require_column(context, dataset, key, Remedy(Setting.GROUP_BY)) for key in choices.group_by]
    # With nothing said, all rows make one list. That is safe only if no other column tells them apart.
    others = [position for position in range(len(dataset.columns)) if position not in used]
    if varying := _varying_columns(context, dataset, others):
        raise _one_list_or_several(context, dataset, list_input, varying)
    return others


def _varying_columns(context: RunContext, dataset: Dataset, positions: Sequence[int]) -> list[str]:
    """The names of those of these columns that are not the same in every row."""
    if not positions:
        return []
    columns = [dataset.columns[position] for position in positions]
    texts = (f"coalesce(trim({column.text}), '')" for column in columns)
    tests = ", ".join(f"min({text}) <> max({text})" for text in texts)
    [results] = context.fetch(f"SELECT {tests} FROM ({dataset.scan})")
    return [column.name for column, varies in zip(columns, results, strict=True) if varies]


def _one_list_or_several(
    context: RunContext, dataset: Dataset, list_input: ListInput, varying: Sequence[str]
) -> RulecError:
    names = listed(f"`{name}`" for name in varying[:_MOST_LISTED])
    divide = Remedy(Setting.GROUP_BY, "COLUMN")
    collect = Remedy(Setting.COLLECT, list_input.name)
    return fault(
        "ambiguous-data",
        f"these rows could make one list `{list_input.name}` or several, since they differ in {names}",
        file=dataset.name,
        help=f"divide them with {context.spell(divide)}, or make one list with {context.spell(collect)}",
        parts={"remedies": [divide, collect]},
    )
