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
    Traced,
    Tracer,
    new_figure,
    parameter_of,
    with_figures_rewritten,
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

    A parameter changes first. Its other mentions then follow, so that every tag prints what the document says.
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
        root = self._in_full(root, pairing, earlier)
        self._with_figures(root, self._take_parameter)
        rules = self._with_logic(self.base)
        following = self.history.compile(rules, Report()) if self.logic else self.compiled
        if self.logic:
            root = self._with_figures(
                root,
                lambda traced: _now_printed(traced, following) if traced.now == traced.was else traced.now,
            )
            self._held = {
                id: held_words(following.rule_text, rules[held.id]) for id, held in self._held.items()
            }
        editor = TableEditor(following, self.log)
        root = self._each_read(root, editor.with_tables_restored)
        for holder, name, data in editor.edits:
            self.logic.setdefault(holder, {}).setdefault("tables", {})[name] = data
        in_full = replace(pairing, whole=pairing.whole | self._held.keys())
        builder = ChangeBuilder(self.history, rules, root, in_full, self.log, self.untouched)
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

    def _with_figures(self, root: Passage, rewrite: Callable[[Traced], str]) -> Passage:
        tracer = Tracer(self.compiled)
        return self._each_read(
            root, lambda read, held: with_figures_rewritten(read, self.base[held.id], tracer, rewrite)
        )

    def _take_parameter(self, traced: Traced) -> str:
        found = parameter_of(traced.source, self.compiled) if traced.now != traced.was else None
        if found is None:
            return traced.now
        owner, name, typed = found[0], found[1].name.name, new_figure(traced, found[1])
        if typed is None:
            message = f"the document has “{traced.now}” where `{name}` prints “{traced.was}”; the logic stays as it was"
            self.log.unsure(
                "no-partner",
                message,
                help=f"if the rules are to decide otherwise, change `{name}` in the draft",
            )
            return traced.now
        figures = self.logic.setdefault(owner.id, {}).setdefault("parameters", {})
        if (other := figures.setdefault(name, typed)).replace(",", "") != typed.replace(",", ""):
            message = f"the document gives both {other} and {typed} for the one parameter `{name}`"
            raise self.log.fault(
                "merge-conflict", message, help="make the two agree, or give one a parameter of its own"
            )
        figures[name] = max(other, typed, key=len)
        return traced.now

    def _with_logic(self, rules: Snapshot) -> Snapshot:
        changes: list[ChangeData] = [{"amend": rules.citation(id), **keys} for id, keys in self.logic.items()]
        return preview(self.head, changes, rules)


def _now_printed(traced: Traced, following: Compiled) -> str:
    provision = following.snapshot[traced.source.provision.id]
    typed = next(iter(provision.content.templates)).span.scalar.saying(f"{{{{ {traced.source.tag} }}}}")
    blocks = following.rule_text.blocks(provision, read_template(typed.span, Report()))
    # A tag inside a loop prints nothing on its own.
    return blocks[0].plain if len(blocks) == 1 else traced.now
