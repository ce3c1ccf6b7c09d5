"""How two versions differ in their words, figures and logic, provision by provision."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from rulec.book.compiled import Compiled
from rulec.document.blocks import Paragraph, Table, row_words
from rulec.history.snapshot import ROOT, Provision
from rulec.prose.rule_text import grid
from rulec.source.model import RuleTable
from rulec_runtime.phrasing import listed


@dataclass(frozen=True)
class Difference:
    """None means that the thing is not there on that side."""

    name: str
    before: str | None
    after: str | None


@dataclass(frozen=True)
class ProvisionChange:
    """`change` is added, repealed, moved or amended. `was` is the earlier citation of one that moved."""

    citation: str
    change: str
    was: str | None
    text: Difference | None
    figures: tuple[Difference, ...]
    logic: tuple[Difference, ...]


# What is compared, and how it is shown.
Entries = dict[str, tuple[Any, str]]


def _differences(before: Entries, after: Entries) -> tuple[Difference, ...]:
    missing = (None, None)
    pairs = ((name, before.get(name, missing), after.get(name, missing)) for name in {**before, **after})
    return tuple(Difference(name, old[1], new[1]) for name, old, new in pairs if old[0] != new[0])


def _rows(table: Table) -> list[str]:
    return [row_words(row) for row in table.rows]


def _words(compiled: Compiled, provision: Provision) -> Entries:
    own = compiled.rule_text.own(provision)
    blocks = (
        block.plain if isinstance(block, Paragraph) else "\n".join(_rows(block))
        for block in own.blocks + own.closing
    )
    text = "\n\n".join(filter(None, [own.heading.plain, *blocks]))
    return {"text": (text, text)} if text else {}


def _figures(_: Compiled, provision: Provision) -> Entries:
    content = provision.content
    entries: Entries = {
        name: (one.value, one.typed if isinstance(one.typed, str) else listed(one.typed))
        for name, one in content.parameters.items()
    }
    for name, table in content.tables.items():
        lines = _rows(grid(table))
        for number, (row, line) in enumerate(zip(table.rows, lines[-len(table.rows) :], strict=True), 1):
            entries[f"{name}, row {number}"] = ((row.bands, row.values), line)
        if table.across:
            entries[f"{name}, columns"] = (
                table.across.bands,
                " | ".join(band.span.words for band in table.across.bands),
            )
    return entries


def _lookup(table: RuleTable) -> tuple[Any, str]:
    subjects = (*table.subjects, *([table.across.subject] if table.across else ()))
    names = listed(one.span.words for one in table.signatures)
    return (subjects, table.signatures), f"gives {names} from {listed(one.span.words for one in subjects)}"


def _logic(compiled: Compiled, provision: Provision) -> Entries:
    content, snapshot = provision.content, compiled.snapshot
    entries: Entries = {
        name: (rule, "; ".join(one.span.words for one in rule.definitions))
        for name, rule in content.rules.items()
    }
    entries |= {f"table {name}": _lookup(table) for name, table in content.tables.items()}
    entries |= {f"type {name}": (one, one.span.words or "a record") for name, one in content.types.items()}
    entries |= {
        f"input {name}": (one.declaration, one.declaration.span.words) for name, one in content.inputs.items()
    }
    entries |= {
        f"decision {name}": (one.outputs, listed(output.name for output, _ in one.outputs))
        for name, one in content.decisions.items()
    }
    ranks = {
        "notwithstanding": content.notwithstanding,
        "read as outranking": [one for reading in content.readings for one in reading.outranks],
    }
    for name, cited in ranks.items():
        if targets := [
            link.target for link in map(provision.link, cited) if link and snapshot.get(link.target)
        ]:
            entries[name] = (set(targets), listed(map(snapshot.citation, targets)))
    for prefer in (reading.prefer for reading in content.readings if reading.prefer):
        entries[f"preferred in {prefer.table.text}"] = (
            shown := f"row {prefer.row}" if prefer.row else f"column {prefer.column}",
            shown,
        )
    return entries


def _place(compiled: Compiled, provision: Provision, other: Compiled) -> tuple[Any, ...]:
    """A provision that keeps its label has moved if a filing put it after different siblings."""
    siblings = compiled.snapshot[provision.parent].children
    reordered = provision.moved_by is not other.snapshot[provision.id].moved_by
    earlier = (
        {id for id in siblings[: siblings.index(provision.id)] if other.snapshot.get(id)}
        if reordered
        else None
    )
    return provision.parent, provision.label, earlier


def provision_changes(
    before: Compiled, after: Compiled, ids: Iterable[str]
) -> Iterator[tuple[str, ProvisionChange]]:
    """`ids` are the provisions that may differ."""
    held = [id for id in ids if id != ROOT and (before.snapshot.get(id) or after.snapshot.get(id))]
    for id in sorted(
        held, key=lambda id: ((after if after.snapshot.get(id) else before).snapshot.position(id), id)
    ):
        old, new = before.snapshot.get(id), after.snapshot.get(id)
        text, figures, logic = (
            _differences(entries(before, old) if old else {}, entries(after, new) if new else {})
            for entries in (_words, _figures, _logic)
        )
        moved = old and new and _place(before, old, after) != _place(after, new, before)
        change = "added" if not old else "repealed" if not new else "moved" if moved else "amended"
        if change != "amended" or text or figures or logic:
            citation = (after if new else before).snapshot.citation(id)
            yield (
                id,
                ProvisionChange(
                    citation,
                    change,
                    before.snapshot.citation(id) if moved else None,
                    next(iter(text), None),
                    figures,
                    logic,
                ),
            )
