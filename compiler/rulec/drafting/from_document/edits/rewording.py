"""Works out the rules that a document says, from some that say nearly the same. Figures and tables follow it."""

from collections.abc import Callable, Container
from dataclasses import replace
from typing import Any

from rulec.book.compiled import Compiled
from rulec.book.driver import History
from rulec.document.passage import Passage
from rulec.drafting.files.changes import ChangeData, preview
from rulec.drafting.from_document.change_builder import ChangeBuilder
from rulec.drafting.from_document.edits.figures import (
    Changed,
    Tracer,
    new_figure,
    parameter_of,
    with_figures_restored,
)
from rulec.drafting.from_document.edits.tables import TableEditor
from rulec.drafting.from_document.matching import Pairing
from rulec.drafting.from_document.merged_words import merge_words
from rulec.drafting.from_document.note_names import held_words
from rulec.formats.reading.log import ReadingLog
from rulec.history.snapshot import Snapshot
from rulec.source.positions import Report
from rulec.source.templates import read_template


class Rewording:
    """`name` keeps the ids of what this adds apart from all others. Passages that are `untouched` are not read.

    A changed figure is first put back, so that its tag stays, and its parameter is then changed.
    """

    def __init__(
        self, history: History, base: Snapshot, name: str, log: ReadingLog, untouched: Container[str]
    ) -> None:
        self.history = history
        self.base = base
        self.compiled = history.compile(base, Report())
        self.head = {"filing": name, "status": "draft"}
        self.log = log
        self.untouched = untouched
        self.logic: dict[str, dict[str, dict[str, Any]]] = {}  # By provision, the keys of its amendment.
        self._held: dict[str, Passage] = {}  # By the id of each passage that is read.

    def rules_saying(self, root: Passage, pairing: Pairing, earlier: Passage | None) -> Snapshot:
        root = self._restoring(self._in_full(root, pairing, earlier), self._takes_as_parameter)
        if self.logic:
            following = self.history.compile(self._with_logic(self.base), Report())
            root = self._restoring(root, lambda changed: _now_prints(changed, following))
        editor = TableEditor(self.compiled, self.log)
        root = self._each_read(root, editor.with_tables_restored)
        for holder, name, data in editor.edits:
            self.logic.setdefault(holder, {}).setdefault("tables", {})[name] = data
        in_full = replace(pairing, whole=pairing.whole | self._held.keys())
        builder = ChangeBuilder(self.history, self.base, root, in_full, self.log, self.untouched)
        # The tables cite by the labels that they have now, so they are changed before anything moves.
        return preview(self.head, builder.changes(self.head), self._with_logic(self.base))

    def _in_full(self, root: Passage, pairing: Pairing, earlier: Passage | None) -> Passage:
        """The outline with the rulebook's words in place of all that the document passes over."""
        old_forms = {passage.id: passage for passage in earlier.walk()} if earlier else {}
        for read in root.walk():
            if read.label and read.id in pairing.pairs and read.id not in self.untouched and not read.omitted:
                self._held[read.id] = held_words(self.compiled.rule_text, self.base[pairing.pairs[read.id]])

        def filled(read: Passage, held: Passage) -> Passage:
            words = merge_words(read, held, old_forms.get(read.id), is_whole=read.id in pairing.whole)
            own = {key: getattr(words, key) for key in ("heading", "heading_above", "blocks", "closing")}
            return replace(read, abridged=False, **own)

        return self._each_read(root, filled)

    def _each_read(self, root: Passage, rewrite: Callable[[Passage, Passage], Passage]) -> Passage:
        return root.rewritten(
            lambda read: rewrite(read, self._held[read.id]) if read.id in self._held else read
        )

    def _restoring(self, root: Passage, restores: Callable[[Changed], bool]) -> Passage:
        tracer = Tracer(self.compiled)
        return self._each_read(
            root, lambda read, held: with_figures_restored(read, self.base[held.id], tracer, restores)
        )

    def _takes_as_parameter(self, changed: Changed) -> bool:
        found = parameter_of(changed.source, self.compiled)
        typed = new_figure(changed, found[1]) if found else None
        if found is None or typed is None:
            return False
        owner, name = found[0], found[1].name.name
        figures = self.logic.setdefault(owner.id, {}).setdefault("parameters", {})
        if (other := figures.setdefault(name, typed)) != typed:
            message = f"the document gives both {other} and {typed} for the one parameter `{name}`"
            raise self.log.fault(
                "merge-conflict", message, help="make the two agree, or give one a parameter of its own"
            )
        return True

    def _with_logic(self, rules: Snapshot) -> Snapshot:
        changes: list[ChangeData] = [{"amend": rules.citation(id), **keys} for id, keys in self.logic.items()]
        return preview(self.head, changes, rules)


def _now_prints(changed: Changed, following: Compiled) -> bool:
    """Whether a figure that is worked out, as in an example, has only been brought into line with the parameters."""
    provision = following.snapshot[changed.source.provision.id]
    typed = next(iter(provision.content.templates)).span.scalar.saying(f"{{{{ {changed.source.tag} }}}}")
    return [
        block.plain for block in following.rule_text.blocks(provision, read_template(typed.span, Report()))
    ] == [changed.now]
