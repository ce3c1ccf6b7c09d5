"""The changes that take a version of the rulebook to what a document says."""

from collections.abc import Iterator, Sequence
from typing import Any

from rulec.book.driver import History
from rulec.document.labels import citing as labels
from rulec.document.labels.recognition import label_key
from rulec.document.passage import Passage
from rulec.drafting.draft import new_citation
from rulec.drafting.official import follow_closings, official_words, wording_keys
from rulec.drafting.placing import Pairs, by_label
from rulec.drafting.workspace import preview
from rulec.drafting.yaml_writer import Remark
from rulec.formats.items import Log
from rulec.history.snapshot import Snapshot
from rulec.importing.pipeline import Provision as Read
from rulec.source.positions import Report

Change = dict[str, Any]
_NOT_GIVEN = Remark("", "The document does not give this text.")


class Recorder:
    """The outline is settled first, so that references and figures are bound as they will then stand."""

    def __init__(self, history: History, base: Snapshot, root: Read, pairs: Pairs, log: Log) -> None:
        self.history, self.base, self.root, self.pairs, self.log = history, base, root, pairs, log
        self.words: dict[Read, dict[str, Any]] = {}
        self.disordered: set[Read] = set()
        self.is_draft = False

    def changes(
        self, head: dict[str, Any], repealed: Sequence[str] = (), earlier: dict[Read, Read] | None = None
    ) -> list[Change]:
        """`earlier` gives the old form of each provision of a marked document."""
        self.is_draft = "filing" in head
        repeals = [self._targeting("repeal", id) for id in repealed]
        after = preview(head, [*repeals, *self.outline_changes()], self.base)
        placed = by_label(self.root, after)
        compiled = self.history.compile(after, Report())
        follow_closings(self.pairs, compiled)
        for read, id in placed.items():
            order = [placed[child] for child in read.children if child in placed]
            if order != [child for child in after[id].children if child in set(order)]:
                self.disordered.add(read)
            if read is not self.root:
                is_new = read not in self.pairs
                held = Passage(id, read.label) if is_new else compiled.rule_text.own(after[id])
                words = official_words(read, held, (earlier or {}).get(read))
                self.words[read] = wording_keys(compiled, id, words, self.log, is_new=is_new)
        return [*repeals, *self.outline_changes()]

    def outline_changes(self) -> list[Change]:
        return list(self._under(self.root, []))

    def _targeting(self, verb: str, id: str) -> Change:
        based_on = {"based_on": self.base[id].content.fingerprint} if self.is_draft else {}
        return {verb: self.base.citation(id), **based_on}

    def _under(self, parent: Read, path: list[str]) -> Iterator[Change]:
        for index, read in enumerate(parent.children):
            held = self.base[self.pairs[read]] if read in self.pairs else None
            label = held.label if held and label_key(held.label) == label_key(read.label) else read.label
            citation = new_citation(labels.join(path), label)
            beside = self._beside(parent, index)
            if held is None:
                whole = not any(each in self.pairs for each in read.walk())
                yield {"add": citation, **beside, **self._body(read, with_children=whole)}
                if whole:
                    continue
            else:
                if label != held.label or self.pairs.get(parent) != held.parent:
                    yield {"move": self.base.citation(held.id), "to": citation, **beside} | self._targeting(
                        "move", held.id
                    )
                if self.words.get(read):
                    yield self._targeting("amend", held.id) | self.words[read]
            yield from self._under(read, [*path, label])

    def _beside(self, parent: Read, index: int) -> dict[str, str]:
        """Needed only where labels do not fall in their natural order."""
        if parent not in self.disordered:
            return {}
        if index:
            return {"after": parent.children[index - 1].label}
        staying = (
            each.label
            for each in parent.children
            if each in self.pairs and self.base[self.pairs[each]].label == each.label
        )
        return {"before": label} if (label := next(staying, None)) else {}

    def _body(self, read: Read, *, with_children: bool) -> Change:
        body = dict(self.words.get(read, {}))
        closing = {"closing": body.pop("closing")} if "closing" in body else {}
        if with_children and read.children:
            body["provisions"] = {
                child.label: self._body(child, with_children=True) or (_NOT_GIVEN if child.omitted else {})
                for child in read.children
            }
        return body | closing
