"""Finds whose words a filing changes, leaving aside the figures of the logic and the relettering of references."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from rulec.analysis.lint.counterparts import Counterparts
from rulec.book.compiled import Compiled
from rulec.document.blocks import texts
from rulec.document.text import Run
from rulec.history import citations
from rulec.history.snapshot import Provision, Snapshot
from rulec.prose.figures import Unprintable
from rulec.prose.rule_text import Facts, HeldTable, RuleText
from rulec.source.model import canonical
from rulec.source.positions import Report
from rulec.source.syntax import Citation
from rulec_runtime.errors import RulecError

_LABELS = re.compile(r"(?:\((?:[A-Za-z]{1,4}|\d{1,2})\))+")
_WORDS_OF_A_TEST = re.compile(
    r"\b(?:more|less|fewer|greater|least|most|lesser|higher|lower|highest|lowest|above|below|over|under|up to"
    r"|exceed|equal|before|after|earlier|later|within|minimum|maximum|plus|minus"
    r"|and|or|no|not|nor|all|any|both|either|unless|except|only)(?:s|ing)?\b"
)


class Figure(NamedTuple):
    """A parameter, a table or a rule that text can print."""

    scope_root: str
    name: str


class WordChanges:
    """`is_figure` says whether the logic computes with a name. One that is only printed counts as words."""

    def __init__(
        self,
        before: Compiled,
        after: Compiled,
        pairs: Counterparts,
        reached: Iterable[Provision],
        is_figure: Callable[[Figure], bool],
    ) -> None:
        self._before = before
        self._after = after
        self._pairs = pairs
        self._reached = [provision for provision in reached if after.snapshot.get(provision.id)]
        self._is_figure = is_figure
        self._texts: dict[str, tuple[tuple[str, str], tuple[str, str]]] = {}

    def are_changed(self, id: str) -> bool:
        """Whether the provision's text would read otherwise even if no figure had changed."""
        old, new = self._pairs.earlier(id), self._pairs.later(id)
        if old is None or new is None:
            return self._has_words(old or new)
        if old.content.prose == new.content.prose and not any(
            template.names for template in new.content.prose
        ):
            return False
        was, now = self._both_texts(old, new)
        if was[0] == now[0] or was[1] == now[1]:
            return False
        # A label that was typed may have been retyped to name the same provision.
        return _with_typed_targets(was[0], self._before.snapshot, old.id) != _with_typed_targets(
            now[0], self._after.snapshot, new.id
        )

    def change_a_test(self, old: Provision, new: Provision) -> bool:
        """Whether the words that compare and connect are others, as when "more than" becomes "at least"."""
        (was, _), (now, _) = self._both_texts(old, new)
        return Counter(_WORDS_OF_A_TEST.findall(was.lower())) != Counter(
            _WORDS_OF_A_TEST.findall(now.lower())
        )

    def _both_texts(self, old: Provision, new: Provision) -> tuple[tuple[str, str], tuple[str, str]]:
        """What a provision printed, and what it would print now if no figure had changed."""
        if new.id not in self._texts:
            values = _Hybrid(self._before, self._after, self._pairs, self._is_figure)
            was = _printed(self._before, old, self._before.printed_values)
            self._texts[new.id] = was, _printed(self._after, new, values)
        return self._texts[new.id]

    def marks(self, figure: Figure) -> bool:
        """Whether some text prints otherwise because this figure has changed."""
        unchanged = _Hybrid(self._before, self._after, self._pairs, figure.__eq__, whole_tables=True)
        return any(
            _printed(self._after, provision, unchanged, with_heading=True)
            != _printed(self._after, provision, self._after.printed_values, with_heading=True)
            for provision in self._reached
            if figure in self.figures_in(provision)
        )

    def figures_in(self, provision: Provision) -> list[Figure]:
        names = (name.name for template in provision.content.templates for name in template.names)
        return [_figure(self._after, provision, name) for name in names]

    def _has_words(self, provision: Provision | None) -> bool:
        """Whether a provision that comes or goes brings any text with it, its own or that of its parts."""
        assert provision
        snapshot = self._after.snapshot if self._after.snapshot.get(provision.id) else self._before.snapshot
        return any(
            template.source.strip() for part in snapshot.walk(provision.id) for template in part.content.prose
        )


def _figure(compiled: Compiled, provision: Provision, name: str) -> Figure:
    scopes = compiled.lowering.scopes
    scope = scopes.of(provision.id)
    qualifier, _, member = name.rpartition(".")
    other = scopes.named(qualifier, scope) if qualifier else None
    return Figure(other.root.id, member) if other else Figure(scope.root.id, name)


class _Hybrid:
    """The values of the later version, but with those that are `held_back` as they were in the earlier."""

    def __init__(
        self,
        before: Compiled,
        after: Compiled,
        pairs: Counterparts,
        held_back: Callable[[Figure], bool],
        whole_tables: bool = False,
    ) -> None:
        self._before = before
        self._after = after
        self._pairs = pairs
        self._held_back = held_back
        self._whole_tables = whole_tables

    def is_scope(self, provision: Provision, name: str) -> bool:
        return self._after.printed_values.is_scope(provision, name)

    def printable(self, provision: Provision, name: str) -> Any:
        now = self._after.printed_values.printable(provision, name)
        figure = _figure(self._after, provision, name)
        root = self._pairs.earlier(figure.scope_root)
        if root is None or not self._held_back(figure):
            return now
        try:
            was = self._before.printed_values.printable(root, figure.name)
        except Unprintable:
            return now
        if not (isinstance(now, HeldTable) and isinstance(was, HeldTable)):
            return was
        # A table's headings and sentences are words, though its other cells are figures.
        is_reworded = now.table.wording != was.table.wording
        return now if is_reworded and not self._whole_tables else HeldTable(now.provision, was.table)

    def decide(self, provision: Provision, decision: str, given: Mapping[str, Any]) -> dict[str, Any]:
        """A worked example is computed, so it is a figure too."""
        if not self._whole_tables and (old := self._pairs.earlier(provision.id)):
            with suppress(RulecError, Unprintable):
                return self._before.printed_values.decide(old, decision, given)
        return self._after.printed_values.decide(provision, decision, given)


class _WithTargets(RuleText):
    """Prints each `cite` tag as the identity of its target."""

    def reference(self, provision: Provision, cited: Citation) -> str:
        link = provision.link(cited)
        return f"<{link.target.encode().hex()}>" if link else cited.text


def _printed(
    compiled: Compiled, provision: Provision, values: Facts, with_heading: bool = False
) -> tuple[str, str]:
    """A provision's words as they print, and with the targets of its tags in place of their labels."""
    versions = []
    for printer in (RuleText, _WithTargets):
        own = printer(compiled.snapshot, values, Report()).own(provision)
        heading = [own.heading] if with_heading else []
        # A note answers for its own logic, so its marks are not the words of the provision that bears them.
        printed = (*heading, *texts(own.blocks + own.closing))
        words = ("".join(run.text for run in text.runs if not _is_mark(run)) for text in printed)
        versions.append(canonical(" ".join(words)))
    return versions[0], versions[1]


def _is_mark(run: Run) -> bool:
    return bool(run.mark.note) or (run.text == "," and "raised" in run.mark.styles)


def _with_typed_targets(text: str, snapshot: Snapshot, origin: str) -> str:
    def target(labels: re.Match[str]) -> str:
        links = citations.candidates(snapshot, labels[0], origin)
        return f"<{links[0].target}>" if links else labels[0]

    return _LABELS.sub(target, text)
