"""Makes a table ready for a decision: its columns matched, its conventions settled and its rows grouped."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from rulec.data import conventions, grouping, matching
from rulec.data.engine import Engine
from rulec.data.job import Feed
from rulec.data.matching import Choices
from rulec.data.table import Dataset, ReadOptions
from rulec_runtime.errors import fault
from rulec_runtime.phrasing import listed
from rulec_runtime.types import NUMERIC_KINDS, Type


@dataclass(frozen=True)
class Binding:
    """`labels` are the positions of the columns that were asked for by name, in the same order."""

    table: Dataset
    feeds: tuple[Feed, ...]
    dated_by: int | None
    labels: tuple[int, ...]


def bind(
    engine: Engine,
    table: Dataset,
    types: Mapping[str, Type],
    required: Sequence[str],
    choices: Choices,
    reading: ReadOptions,
    labels: Sequence[str] = (),
) -> Binding:
    """`types` are the decision's inputs, of which those that are `required` have no default."""
    name = _collected(engine, table, types, required, choices)
    items = types[name].items if name else None
    field_types = (dict(items.fields) or {name: items}) if name and items else {}
    choices.check([*types, *field_types])
    feeds = matching.feeds(engine, table, {one: type for one, type in types.items() if one != name}, choices)
    fields = matching.feeds(engine, table, field_types, choices)
    if conditional := next((feed for feed in feeds if feed.only), None):
        raise fault("bad-input", f"`where` is for the fields of a list, and `{conditional.name}` is not one")
    dated_by = (
        None if choices.at_column is None else matching.position(table, choices.at_column, "--at-column ")
    )
    shown = [matching.position(table, label, "--by ") for label in labels]
    shared = {feed.column: types[feed.name] for feed in feeds if feed.column is not None}
    shared |= {} if dated_by is None else {dated_by: Type("date")}
    read = [
        *shared.items(),
        *((feed.column, field_types[feed.name]) for feed in fields if feed.column is not None),
    ]
    figures = [position for position, type in read if type.kind in NUMERIC_KINDS]
    table = conventions.settle(
        engine, table, figures, [position for position, type in read if type.kind == "date"], reading
    )
    if name is None or items is None:
        return Binding(table, tuple(feeds), dated_by, tuple(shown))
    _check_fields(table, name, field_types, fields, list(shared))
    keys = [matching.position(table, key, "--group-by ") for key in choices.group_by]
    if not keys and not choices.collect:
        keys = _constant_columns(engine, table, name, [position for position, _ in read], fields)
    shared = {position: Type("text") for position in shown if position not in keys} | shared
    groups = grouping.Grouping(name, items, fields, keys, shared)
    moved = groups.kept.index
    feeds = [feed if feed.column is None else replace(feed, column=moved(feed.column)) for feed in feeds]
    return Binding(
        grouping.gather(engine, table, groups),
        (*feeds, Feed(name, len(groups.kept) + 1)),
        None if dated_by is None else moved(dated_by),
        tuple(map(moved, shown)),
    )


def _collected(
    engine: Engine, table: Dataset, types: Mapping[str, Type], required: Sequence[str], choices: Choices
) -> str | None:
    """The list input that rows are gathered into, if any."""
    lists = [name for name, type in types.items() if type.kind == "list"]
    advice = (
        f"the list inputs are {listed(f'`{name}`' for name in lists)}"
        if lists
        else "this decision has no list input"
    )
    if choices.collect:
        if choices.collect not in lists:
            raise fault("unknown-input", f"there is no list input `{choices.collect}`", help=advice)
        return choices.collect
    notes = list(engine.notes)
    fed = {
        feed.name for feed in matching.feeds(engine, table, {name: types[name] for name in lists}, choices)
    }
    engine.notes = notes
    unfed = [name for name in lists if name not in fed]
    needed = [name for name in unfed if name in required and types[name].items.fields]
    candidates = needed or ((unfed or lists) if choices.group_by else [])
    if len(candidates) != 1 and choices.group_by:
        raise fault(
            "ambiguous-data", "--group-by needs --collect, to name the list that the rows make", help=advice
        )
    return candidates[0] if len(candidates) == 1 else None


def _check_fields(
    table: Dataset, name: str, types: Mapping[str, Type], fields: Sequence[Feed], used: list[int]
) -> None:
    fed = {feed.name for feed in fields}
    if absent := [field for field, type in types.items() if field not in fed and not type.optional]:
        guesses = matching.guesses(table, absent, [*used, *(feed.column for feed in fields)])
        flags = guesses if len(guesses) == len(absent) else [f"--column {field}=COLUMN" for field in absent]
        raise fault(
            "missing-column",
            f"no column gives {listed((f'`{field}`' for field in absent), 'or')} for the list `{name}`",
            file=table.name,
            related=(f"the columns are {matching.column_list(table)}",),
            help=f"use {' '.join(flags)}; if an item takes several rows, write 'COLUMN where OTHER=WORD'",
        )


def _constant_columns(
    engine: Engine, table: Dataset, name: str, read: list[int], fields: Sequence[Feed]
) -> list[int]:
    """With no flags, all rows make one list. That is safe only if no other column tells them apart."""
    used = {*read, *(feed.only[0] for feed in fields if feed.only)}
    others = [position for position in range(len(table.columns)) if position not in used]
    if not others:
        return []
    texts = (f"coalesce(trim({table.columns[position].text}), '')" for position in others)
    [varies] = engine.fetch(
        f"SELECT {', '.join(f'min({text}) <> max({text})' for text in texts)} FROM ({table.scan})"
    )
    if varying := [
        f"`{table.columns[position].name}`"
        for position, differs in zip(others, varies, strict=True)
        if differs
    ]:
        raise fault(
            "ambiguous-data",
            f"these rows could make one list `{name}` or several, since they differ in {listed(varying[:12])}",
            file=table.name,
            help=f"divide them with --group-by COLUMN, or make one list with --collect {name}",
        )
    return others
