"""Finds the note that a mark names, and numbers the notes in the order of their first marks."""

import re
from collections.abc import Iterator

from rulec.document.labels import citing
from rulec.history.snapshot import Provision, Snapshot
from rulec.source.markup import NOTE_MARK
from rulec.source.model import Template, note_label

_MARK_OR_NAME = re.compile(rf"{NOTE_MARK.pattern}|\{{\{{-?\s*(\w+)\s*-?\}}\}}")


def named(snapshot: Snapshot, name: str, origin: str) -> Provision | None:
    """The note that a mark means: the nearest one of that name, looking outward."""
    spelling = citing.spellings(note_label(name))[0]
    found = (snapshot.child(holder.id, spelling) for holder in reversed(snapshot.path(origin)))
    return next((note for note in found if note and note.is_note), None)


def series_holder(snapshot: Snapshot, id: str) -> Provision | None:
    """The highest provision at or above this one that has notes. All notes under it are numbered as one series."""
    if not snapshot.store.note_holders:
        return None
    return next((above for above in snapshot.path(id) if snapshot.notes(above)), None)


def marked_under(snapshot: Snapshot, holder: Provision) -> list[str]:
    """The notes that have a mark at or under a provision, in the order of their first marks."""
    if not snapshot.store.note_holders:
        return []
    found = dict.fromkeys(_marked_outside_notes(snapshot, holder))
    pending = list(found)
    while pending:
        further = [id for id in _marked_outside_notes(snapshot, snapshot[pending.pop(0)]) if id not in found]
        pending += dict.fromkeys(further)
        found |= dict.fromkeys(further)
    return list(found)


def numbers(snapshot: Snapshot, holder: Provision) -> dict[str, int]:
    """The number of each note of a series. Any that has no mark comes last."""
    unmarked = (provision.id for provision in snapshot.walk(holder.id) if provision.is_note)
    in_order = dict.fromkeys((*marked_under(snapshot, holder), *unmarked))
    return {id: number for number, id in enumerate(in_order, 1)}


def mark_names(provision: Provision) -> Iterator[tuple[str, Template]]:
    """The name in each of a provision's own marks, with the text or the cell that has it."""
    content = provision.content
    cells = (cell for table in content.tables.values() for cell in table.cells)
    for template in filter(None, (content.heading, content.text, content.closing, *cells)):
        yield from ((name, template) for name in template.note_names)


def _marked_outside_notes(snapshot: Snapshot, provision: Provision) -> Iterator[str]:
    content = provision.content
    opening = [*_in_print(provision, content.heading), *_in_print(provision, content.text)]
    yield from _ids(snapshot, opening, provision)
    for child in snapshot.children(provision):
        if not child.is_note:
            yield from _marked_outside_notes(snapshot, child)
    # A table that only another provision prints counts where it is written.
    rest = [*_in_print(provision, content.closing), *(name for name, _ in mark_names(provision))]
    yield from _ids(snapshot, rest, provision)


def _in_print(provision: Provision, template: Template | None) -> Iterator[str]:
    """The names in a text's marks, with those of a table at the place where the text prints it."""
    for name, printed in _MARK_OR_NAME.findall(template.source if template else ""):
        if table := provision.content.tables.get(printed):
            yield from (name for cell in table.cells for name in cell.note_names)
        elif name:
            yield name


def _ids(snapshot: Snapshot, names: list[str], origin: Provision) -> Iterator[str]:
    return (note.id for name in names if (note := named(snapshot, name, origin.id)))
