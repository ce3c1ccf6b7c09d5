"""Gives a document's notes the names that the rulebook knows them by. In a document they have only numbers."""

from dataclasses import replace

from rulec.document.pairing import words_of
from rulec.document.passage import Passage
from rulec.document.text import Run, Text
from rulec.drafting.from_document.matching import Counterparts, pair_by_words
from rulec.history import notes
from rulec.history.snapshot import Provision, Snapshot
from rulec.importing.notes import with_marks_bound
from rulec.prose.rule_text import RuleText
from rulec.source.model import note_label

_WORDS_IN_NAME = 3


def is_note(read: Passage) -> bool:
    return read.label.startswith(note_label(""))


def name_of(label: str) -> str:
    return label.removeprefix(note_label(""))


def with_named_notes(root: Passage, pairs: Counterparts, rule_text: RuleText) -> Passage:
    """The outline with each note as a provision under its holder, and with the name of its note in each mark.

    A mark whose note the document leaves out is read by the rulebook's own numbers.
    """
    snapshot = rule_text.snapshot
    names: dict[str, str] = {}
    for holder in (passage for passage in root.walk() if passage.notes):
        held = rule_text.notes_in_order(snapshot[pairs[holder.id]]) if holder.id in pairs else []
        names |= _names(holder, [snapshot[id] for id in held], rule_text, set(names.values()))

    def named(passage: Passage, numbered: dict[str, str]) -> Passage:
        if passage.id in pairs and not numbered:
            numbered = _by_mark(snapshot, pairs[passage.id], rule_text)
        own = (
            replace(note, id=f"{passage.id} note {names[note.id]}", label=note_label(names[note.id]))
            for note in passage.notes
        )
        children = tuple(named(child, numbered) for child in (*passage.children, *own))
        return with_marks_bound(replace(passage, children=children, notes=()), numbered | names)

    return named(root, {})


def _names(holder: Passage, held: list[Provision], rule_text: RuleText, taken: set[str]) -> dict[str, str]:
    own = [rule_text.own(note) for note in held]
    names = {
        holder.notes[j].id: name_of(held[i].label) for i, j in pair_by_words(own, holder.notes, is_whole=True)
    }
    taken = taken | {name_of(note.label) for note in held}
    for note in (note for note in holder.notes if note.id not in names):
        words = [
            word
            for word in words_of(" ".join(note.own_words()))
            if word.isascii() and word.isalpha() and len(word) > 2
        ]
        stem = "_".join(words[:_WORDS_IN_NAME]) or "n"
        names[note.id] = next(
            name for name in (stem, *(f"{stem}_{n}" for n in range(2, len(taken) + 3))) if name not in taken
        )
        taken.add(names[note.id])
    return names


def _by_mark(snapshot: Snapshot, id: str, rule_text: RuleText) -> dict[str, str]:
    holder = notes.series_holder(snapshot, id)
    series = (provision for provision in (snapshot.walk(holder.id) if holder else ()) if provision.is_note)
    return {rule_text.label(note): name_of(note.label) for note in series}


def with_names_in_marks(text: Text, snapshot: Snapshot) -> Text:
    """A text of the rulebook, in which a mark has its note's name in place of its id, as a document's does."""
    if not any(run.mark.note for run in text.runs):
        return text
    labels = {mark.note: note.label for mark in text.marks if mark.note and (note := snapshot.get(mark.note))}
    return Text(
        Run(words, mark._replace(note=name_of(labels.get(mark.note, mark.note)))) for words, mark in text.runs
    )


def held_words(rule_text: RuleText, provision: Provision) -> Passage:
    return rule_text.own(provision).with_texts(lambda text: with_names_in_marks(text, rule_text.snapshot))
