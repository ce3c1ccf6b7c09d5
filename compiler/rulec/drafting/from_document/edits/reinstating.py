"""Brings back a provision that the draft repeals and a colleague has restored, with its logic and its history."""

from collections.abc import Container
from dataclasses import replace

from rulec.book.driver import History
from rulec.document.pairing import likeness, words_of
from rulec.document.passage import Passage
from rulec.drafting.from_document import fitting, matching
from rulec.drafting.from_document.matching import Pairing
from rulec.history.edits import Patch
from rulec.history.merging.labels import merged_position
from rulec.history.snapshot import Snapshot

_ALIKE = 0.6


def with_reinstated(
    rules: Snapshot,
    draft: Patch,
    root: Passage,
    pairing: Pairing,
    history: History,
    untouched: Container[str],
) -> Snapshot:
    """The rules with each such provision in its old place. If its label is taken, it gets one that is free."""
    before = draft.before
    old_text = fitting.text_of(history, before)
    repealed = [before[edit.id] for edit in draft.edits if edit.verb == "repeal" and not rules.get(edit.id)]
    new = [read for read in matching.unpaired_children(root, pairing.pairs) if read.id not in untouched]
    restored = rules.copy()
    for number, provision in enumerate(old for old in repealed if rules.get(old.parent)):
        words = words_of(matching.all_words(old_text.passage(provision.id)))
        if not any(likeness(words, words_of(matching.all_words(read))) >= _ALIKE for read in new):
            continue
        for inner in (inner for inner in before.walk(provision.id) if not rules.get(inner.id)):
            restored.put(replace(inner, children=tuple(id for id in inner.children if not rules.get(id))))
        parent, at = restored[provision.parent], merged_position(before, restored, provision)
        restored.put(replace(parent, children=(*parent.children[:at], provision.id, *parent.children[at:])))
        if any(sibling.label == provision.label for sibling in rules.children(rules[parent.id])):
            restored.put(replace(restored[provision.id], label=f"(r{number})"))
    return restored
