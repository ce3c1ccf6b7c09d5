"""Works out the changes that take a version of the rulebook to what a document says."""

from collections.abc import Container, Iterator
from difflib import SequenceMatcher
from typing import Any

from rulec.book.compiled import Compiled
from rulec.book.driver import History
from rulec.document.blocks import Paragraph, Table
from rulec.document.labels import citing
from rulec.document.passage import Passage
from rulec.drafting.files.changes import ChangeData, preview
from rulec.drafting.files.yaml_writer import Remark
from rulec.drafting.from_document import matching
from rulec.drafting.from_document.matching import Counterparts, Pairing
from rulec.drafting.from_document.merged_words import merge_words
from rulec.drafting.from_document.note_names import held_words, is_note, name_of
from rulec.drafting.from_document.table_rows import is_abridged
from rulec.drafting.from_document.tags.tagger import changed_word_keys
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.history.snapshot import Provision, Snapshot
from rulec.importing.omissions import has_omission
from rulec.source.positions import Report

_NOT_GIVEN = Remark("", "The document does not give this text.")


class ChangeBuilder:
    """Builds the changes of one file.

    The outline is settled first, so that references and figures are tagged as they will then stand. The words of
    the passages in `untouched` are left as the rulebook has them.
    """

    def __init__(
        self,
        history: History,
        base: Snapshot,
        root: Passage,
        pairing: Pairing,
        log: ReadingLog,
        untouched: Container[str] = (),
    ) -> None:
        self.history = history
        self.base = base
        self.root = root
        self.pairing = pairing
        self.pairs = pairing.pairs
        self.log = log
        self.untouched = untouched
        self._word_keys: dict[str, dict[str, Any]] = {}  # By the id of a passage.
        self._disordered: set[str] = set()  # The passages whose children's labels are out of natural order.
        self._displaced: set[str] = set()  # The provisions that change places among their siblings.
        self._is_draft = False

    def changes(self, head: dict[str, Any], earlier: Passage | None = None) -> list[ChangeData]:
        """The changes of a file whose other keys are `head`. `earlier` is the old side of a marked document."""
        self._is_draft = "filing" in head
        repeals = [self._change_to("repeal", id) for id in self.pairing.dropped]
        outline_only = preview(head, [*repeals, *self._changes_under(self.root, [])], self.base)
        self._settle_words_and_order(outline_only, earlier)
        return [*repeals, *self._changes_under(self.root, [])]

    def _settle_words_and_order(self, after: Snapshot, earlier: Passage | None) -> None:
        placed = matching.by_label(self.root, after)
        compiled = self.history.compile(after, Report())
        old_forms = {passage.id: passage for passage in earlier.walk()} if earlier else {}
        for read in self.root.walk():
            if read.id not in placed:
                continue
            self._note_order(read, placed, after)
            if read is not self.root and not (read.id in self.untouched and read.id in self.pairs):
                self._note_words(read, after[placed[read.id]], compiled, old_forms.get(read.id))

    def _note_order(self, parent: Passage, placed: Counterparts, after: Snapshot) -> None:
        order = [placed[child.id] for child in parent.children if child.id in placed and not is_note(child)]
        given = set(order)
        held = [id for id in after[placed[parent.id]].children if id in given]
        if order != held:
            self._disordered.add(parent.id)
            runs = SequenceMatcher(None, order, held, autojunk=False).get_matching_blocks()
            self._displaced |= given - {id for start, _, size in runs for id in order[start : start + size]}

    def _note_words(
        self, read: Passage, provision: Provision, compiled: Compiled, earlier: Passage | None
    ) -> None:
        is_new = read.id not in self.pairs
        held = Passage(provision.id, read.label) if is_new else held_words(compiled.rule_text, provision)
        words = merge_words(read, held, earlier, is_whole=read.id in self.pairing.whole)
        _refuse_abridged_tables(words, self.log)
        _refuse_abridged_words(words, held, self.log)
        self._word_keys[read.id] = changed_word_keys(compiled, held, words, self.log)
        if read.shows_label != provision.content.labelled and (read.blocks or read.heading):
            self._word_keys[read.id]["labelled"] = "yes" if read.shows_label else "no"
        if words.heading_above != held.heading_above:
            self._word_keys[read.id]["heading_above"] = "yes" if words.heading_above else "no"

    def _change_to(self, verb: str, id: str, **details: str) -> ChangeData:
        """A change to a provision that exists. A draft also records the text that it started from."""
        change = {verb: self.base.citation(id), **details}
        if self._is_draft:
            change["based_on"] = self.base[id].content.fingerprint
        return change

    def _changes_under(self, parent: Passage, path: list[str]) -> Iterator[ChangeData]:
        """The changes to all that is under a passage. `path` holds the labels down to it, as they will be."""
        for index, read in enumerate(parent.children):
            label = self._label(read)
            ending = "" if read.id in self.pairs else read.label_ending
            citation = citing.new_citation(citing.join(path), label + ending)
            position = self._position(parent, index)
            is_all_new = not any(inner.id in self.pairs for inner in read.walk())
            if read.id in self.pairs:
                yield from self._move_and_amend(read, parent, citation, position)
            else:
                yield {"add": citation, **position, **self._body(read, with_children=is_all_new)}
            if not is_all_new:
                yield from self._changes_under(read, [*path, label])

    def _label(self, read: Passage) -> str:
        """The label that a passage is to have. The rulebook keeps its own spelling of the same label."""
        if read.id not in self.pairs:
            return read.label
        held = self.base[self.pairs[read.id]]
        return held.label if matching.is_same_label(held.label, read.label) else read.label

    def _move_and_amend(
        self, read: Passage, parent: Passage, citation: str, position: dict[str, str]
    ) -> Iterator[ChangeData]:
        held = self.base[self.pairs[read.id]]
        is_relabeled = self._label(read) != held.label or self.pairs.get(parent.id) != held.parent
        if is_relabeled or held.id in self._displaced:
            yield self._change_to("move", held.id, to=citation, **position)
        if self._word_keys.get(read.id):
            yield self._change_to("amend", held.id) | self._word_keys[read.id]

    def _position(self, parent: Passage, index: int) -> dict[str, str]:
        """The `after` or `before` of a child. It is needed only where labels are out of natural order."""
        if parent.id not in self._disordered or is_note(parent.children[index]):
            return {}
        if index:
            return {"after": self._label(parent.children[index - 1])}
        staying = (
            self._label(child)
            for child in parent.children
            if child.id in self.pairs
            and self.pairs[child.id] not in self._displaced
            and self.base[self.pairs[child.id]].label == self._label(child)
        )
        first_staying = next(staying, None)
        return {"before": first_staying} if first_staying else {}

    def _body(self, read: Passage, *, with_children: bool) -> dict[str, Any]:
        """The keys of a new provision, in the order in which they are printed."""
        body: dict[str, Any] = {} if read.shows_label else {"labelled": "no"}
        body |= self._word_keys.get(read.id, {})
        children = read.children if with_children else ()
        if provisions := [child for child in children if not is_note(child)]:
            body["provisions"] = {
                child.label + child.label_ending: self._child_body(child) for child in provisions
            }
        if "closing" in body:
            body["closing"] = body.pop("closing")
        if notes := list(filter(is_note, children)):
            body["notes"] = {name_of(note.label): self._child_body(note) for note in notes}
        return body

    def _child_body(self, child: Passage) -> dict[str, Any] | Remark:
        body = self._body(child, with_children=True)
        return _NOT_GIVEN if child.omitted and not body else body


def _refuse_abridged_tables(words: Passage, log: ReadingLog) -> None:
    for table in (
        block for block in words.blocks + words.closing if isinstance(block, Table) and is_abridged(block)
    ):
        message = f"stars stand for some rows of the table that begins {excerpt(table.plain)}"
        advice = "import a copy that has every row; `rulec exhibit --full` writes one"
        raise log.fault("abridged-table", message, table.place, help=advice)


def _refuse_abridged_words(words: Passage, held: Passage, log: ReadingLog) -> None:
    """Where the rulebook has words and no such mark, stars within a paragraph stand for some of those words."""
    own = held.own_words()
    if not any(own) or any(map(has_omission, own)):
        return
    for block in words.blocks + words.closing:
        if isinstance(block, Paragraph) and has_omission(block.plain):
            message = f"some words seem to be left out of {excerpt(block.plain)}, and would be lost"
            raise log.fault(
                "words-lost", message, block.place, "import a copy that gives this paragraph in full"
            )
