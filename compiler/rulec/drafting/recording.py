"""The changes that take a version of the rulebook to what a document says."""

from collections.abc import Iterator, Sequence
from typing import Any

from rulec.book.compiled import Compiled
from rulec.book.driver import History
from rulec.document.labels import citing as labels
from rulec.document.labels.recognition import label_key
from rulec.document.passage import Passage
from rulec.drafting.draft import new_citation
from rulec.drafting.official import follow_closings, official_words, wording_keys
from rulec.drafting.placing import Pairs, by_label
from rulec.drafting.workspace import preview
from rulec.drafting.yaml_writer import Remark
from rulec.formats.reading.log import ReadingLog
from rulec.history.snapshot import Snapshot
from rulec.source.positions import Report

Change = dict[str, Any]
_NOT_GIVEN = Remark("", "The document does not give this text.")


class Recorder:
    """Works out the changes. After `changes`, `root` is the document's outline as they record it.

    The outline is settled first, so that references and figures are bound as they will then stand.
    """

    def __init__(
        self, history: History, base: Snapshot, root: Passage, pairs: Pairs, log: ReadingLog
    ) -> None:
        self.history, self.base, self.root, self.pairs, self.log = history, base, root, pairs, log
        self.words: dict[str, dict[str, Any]] = {}  # By the id of a passage.
        self.disordered: set[str] = set()
        self.is_draft = False

    def changes(
        self, head: dict[str, Any], repealed: Sequence[str] = (), earlier: dict[str, Passage] | None = None
    ) -> list[Change]:
        """`earlier` gives the old form of each passage of a marked document, by id."""
        self.is_draft = "filing" in head
        repeals = [self._targeting("repeal", id) for id in repealed]
        after = preview(head, [*repeals, *self.outline_changes()], self.base)
        placed = by_label(self.root, after)
        compiled = self.history.compile(after, Report())
        self.root = follow_closings(self.root, self.pairs, compiled)
        for read in self.root.walk():
            if read.id in placed:
                self._note_order(read, placed, after)
                if read is not self.root:
                    self._find_words(read, placed[read.id], compiled, (earlier or {}).get(read.id))
        return [*repeals, *self.outline_changes()]

    def _note_order(self, parent: Passage, placed: Pairs, after: Snapshot) -> None:
        order = [placed[child.id] for child in parent.children if child.id in placed]
        given = set(order)
        if order != [id for id in after[placed[parent.id]].children if id in given]:
            self.disordered.add(parent.id)

    def _find_words(self, read: Passage, id: str, compiled: Compiled, earlier: Passage | None) -> None:
        is_new = read.id not in self.pairs
        held = Passage(id, read.label) if is_new else compiled.rule_text.own(compiled.snapshot[id])
        words = official_words(read, held, earlier)
        self.words[read.id] = wording_keys(compiled, id, words, self.log, is_new=is_new)

    def outline_changes(self) -> list[Change]:
        return list(self._under(self.root, []))

    def _targeting(self, verb: str, id: str) -> Change:
        based_on = {"based_on": self.base[id].content.fingerprint} if self.is_draft else {}
        return {verb: self.base.citation(id), **based_on}

    def _under(self, parent: Passage, path: list[str]) -> Iterator[Change]:
        for index, read in enumerate(parent.children):
            held = self.base[self.pairs[read.id]] if read.id in self.pairs else None
            label = held.label if held and label_key(held.label) == label_key(read.label) else read.label
            citation = new_citation(labels.join(path), label)
            beside = self._beside(parent, index)
            if held is None:
                whole = not any(inner.id in self.pairs for inner in read.walk())
                yield {"add": citation, **beside, **self._body(read, with_children=whole)}
                if whole:
                    continue
            else:
                if label != held.label or self.pairs.get(parent.id) != held.parent:
                    yield {"move": self.base.citation(held.id), "to": citation, **beside} | self._targeting(
                        "move", held.id
                    )
                if self.words.get(read.id):
                    yield self._targeting("amend", held.id) | self.words[read.id]
            yield from self._under(read, [*path, label])

    def _beside(self, parent: Passage, index: int) -> dict[str, str]:
        """Needed only where labels do not fall in their natural order."""
        if parent.id not in self.disordered:
            return {}
        if index:
            return {"after": parent.children[index - 1].label}
        staying = (
            child.label
            for child in parent.children
            if child.id in self.pairs and self.base[self.pairs[child.id]].label == child.label
        )
        return {"before": label} if (label := next(staying, None)) else {}

    def _body(self, read: Passage, *, with_children: bool) -> Change:
        body = dict(self.words.get(read.id, {}))
        closing = {"closing": body.pop("closing")} if "closing" in body else {}
        if with_children and read.children:
            body["provisions"] = {
                child.label: self._body(child, with_children=True) or (_NOT_GIVEN if child.omitted else {})
                for child in read.children
            }
        return body | closing
