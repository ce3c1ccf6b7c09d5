"""How two versions differ in their words, figures and logic, provision by provision."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from rulec.book.compiled import Compiled
from rulec.document.blocks import Paragraph, Table, row_words
from rulec.document.levels import on_one_level
from rulec.history import expiry
from rulec.history.snapshot import ROOT, Provision, Snapshot
from rulec.source.model import Content, RuleTable
from rulec_runtime.phrasing import listed


@dataclass(frozen=True)
class Difference:
    """One part of a provision as each version shows it. A side that lacks the part is None."""

    name: str
    before: str | None
    after: str | None


@dataclass(frozen=True)
class ProvisionChange:
    """How one provision differs between two versions.

    `change` is added, repealed, moved or amended. `was` is the earlier citation of one that moved.
    """

    citation: str
    change: str
    was: str | None
    text: Difference | None
    figures: tuple[Difference, ...]
    logic: tuple[Difference, ...]


class _Entry(NamedTuple):
    """One part of a provision: what is compared, and how it is shown."""

    compared: Any
    shown: str | None


_Entries = dict[str, _Entry]
_ABSENT = _Entry(None, None)


def provision_changes(
    before: Compiled, after: Compiled, ids: Iterable[str]
) -> Iterator[tuple[str, ProvisionChange]]:
    """Each provision that differs, with its id, in the rulebook's order. `ids` are those that may differ."""

    def order(id: str) -> tuple[Any, str]:
        snapshot = after.snapshot if after.snapshot.get(id) else before.snapshot
        return snapshot.position(id), id

    held = [id for id in ids if id != ROOT and (before.snapshot.get(id) or after.snapshot.get(id))]
    for id in sorted(held, key=order):
        if change := _provision_change(before, after, id):
            yield id, change


def _provision_change(before: Compiled, after: Compiled, id: str) -> ProvisionChange | None:
    text = _differences(_words, before, after, id)
    figures = _differences(_figures, before, after, id)
    logic = _differences(_logic, before, after, id)
    change = _kind_of_change(before, after, id)
    if change == "amended" and not (text or figures or logic):
        return None
    holder = before if change == "repealed" else after
    return ProvisionChange(
        citation=holder.snapshot.citation(id),
        change=change,
        was=before.snapshot.citation(id) if change == "moved" else None,
        text=text[0] if text else None,
        figures=figures,
        logic=logic,
    )


def _kind_of_change(before: Compiled, after: Compiled, id: str) -> str:
    old, new = before.snapshot.get(id), after.snapshot.get(id)
    if not old:
        return "added"
    if not new:
        return "repealed"
    if (old.parent, old.label) != (new.parent, new.label):
        return "moved"
    if old.moved_by is new.moved_by:
        return "amended"
    # A provision that keeps its label has moved if a filing put it after different siblings.
    is_reordered = _earlier_siblings(old, before, after) != _earlier_siblings(new, after, before)
    return "moved" if is_reordered else "amended"


def _earlier_siblings(provision: Provision, own: Compiled, other: Compiled) -> set[str]:
    """The siblings that stand before a provision in its own version, and that the other version has too."""
    siblings = own.snapshot[provision.parent].children
    return {id for id in siblings[: siblings.index(provision.id)] if other.snapshot.get(id)}


def _differences(
    entries_of: Callable[[Compiled, Provision], _Entries], before: Compiled, after: Compiled, id: str
) -> tuple[Difference, ...]:
    """How a provision's entries of one kind differ."""

    def entries_in(compiled: Compiled) -> _Entries:
        provision = compiled.snapshot.get(id)
        return entries_of(compiled, provision) if provision else {}

    old_entries, new_entries = entries_in(before), entries_in(after)
    differences = []
    for name in old_entries | new_entries:
        old, new = old_entries.get(name, _ABSENT), new_entries.get(name, _ABSENT)
        if old.compared != new.compared:
            differences.append(Difference(name, old.shown, new.shown))
    return tuple(differences)


def _lines(table: Table) -> list[str]:
    return [row_words(row) for row in table.rows]


def _words(compiled: Compiled, provision: Provision) -> _Entries:
    own = compiled.rule_text.own(provision).with_texts(on_one_level)
    blocks = (
        block.plain if isinstance(block, Paragraph) else "\n".join(_lines(block))
        for block in own.blocks + own.closing
    )
    text = "\n\n".join(filter(None, [own.heading.plain, *blocks]))
    return {"text": _Entry(text, text)} if text else {}


def _figures(_: Compiled, provision: Provision) -> _Entries:
    entries = {}
    for name, parameter in provision.content.parameters.items():
        shown = parameter.typed if isinstance(parameter.typed, str) else listed(parameter.typed)
        entries[name] = _Entry(parameter.value, shown)
    for name, table in provision.content.tables.items():
        for number, row in enumerate(table.rows, 1):
            entries[f"{name}, row {number}"] = _Entry((row.bands, row.values), " | ".join(row.printed))
        if table.across:
            names = (", ".join(band.span.words for band in column) for column in table.across.columns)
            entries[f"{name}, columns"] = _Entry(table.across.columns, " | ".join(names))
    return entries


def _logic(compiled: Compiled, provision: Provision) -> _Entries:
    content = provision.content
    snapshot = compiled.snapshot
    return (
        _definitions(content)
        | _precedence(snapshot, provision)
        | _preferences(content)
        | _term(snapshot, provision)
    )


def _term(snapshot: Snapshot, provision: Provision) -> _Entries:
    day = expiry.last_day(snapshot, provision)
    if day is None:
        return {}
    shown = f"{day}, and has lapsed" if provision.id in snapshot.lapsed else str(day)
    return {"expires": _Entry(shown, shown)}


def _definitions(content: Content) -> _Entries:
    entries = {}
    for name, rule in content.rules.items():
        entries[name] = _Entry(rule, "; ".join(definition.span.words for definition in rule.definitions))
    for name, table in content.tables.items():
        entries[f"table {name}"] = _lookup(table)
    for name, declared in content.types.items():
        entries[f"type {name}"] = _Entry(declared, declared.span.words or "a record")
    for name, given in content.inputs.items():
        entries[f"input {name}"] = _Entry(given.declaration, given.declaration.span.words)
    for name, decision in content.decisions.items():
        outputs = listed(output.name for output, _ in decision.outputs)
        entries[f"decision {name}"] = _Entry(decision.outputs, outputs)
    return entries


def _lookup(table: RuleTable) -> _Entry:
    """What a table gives, and from what. Its rows count as figures."""
    subjects, *_ = table.lookup
    results = listed(signature.span.words for signature in table.signatures)
    sources = listed(subject.span.words for subject in subjects)
    shown = f"gives {results} from {sources}"
    if table.best:
        shown += f", by the row with the {table.best.span.words}"
    if table.is_marginal:
        shown += ", in marginal tiers"
    return _Entry((table.lookup, table.signatures), shown)


def _precedence(snapshot: Snapshot, provision: Provision) -> _Entries:
    """The provisions that this one outranks, by its own words or by a reading."""
    content = provision.content
    outranked = {
        "notwithstanding": content.notwithstanding,
        "read as outranking": [cited for reading in content.readings for cited in reading.outranks],
    }
    entries = {}
    for name, citations in outranked.items():
        links = map(provision.link, citations)
        targets = [link.target for link in links if link and snapshot.get(link.target)]
        if targets:
            entries[name] = _Entry(set(targets), listed(map(snapshot.citation, targets)))
    return entries


def _preferences(content: Content) -> _Entries:
    """The row or column that a reading prefers, for each table in which some overlap."""
    entries = {}
    for reading in content.readings:
        if prefer := reading.prefer:
            shown = f"row {prefer.row}" if prefer.row else f"column {prefer.column}"
            entries[f"preferred in {prefer.table.text}"] = _Entry(shown, shown)
    return entries
