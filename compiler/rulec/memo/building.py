"""Puts a memo together from a filing's purpose and from what comparing its two versions has shown."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import count

from rulec.analysis.check import purpose_findings
from rulec.analysis.diff.changes import provision_changes
from rulec.analysis.diff.comparison import DecisionChange, VersionDiff
from rulec.analysis.diff.who_is_affected import series, wording_of
from rulec.book.plain_names import PlainNames
from rulec.book.purpose import print_purpose
from rulec.book.rulebook import Book
from rulec.data.impact.results import Impact
from rulec.document.blocks import Block, Paragraph
from rulec.document.marked import Document, Front
from rulec.history import dating
from rulec.memo.effects import effect_of
from rulec.memo.figures import figure_changes
from rulec.memo.totals import table_of, totals_of
from rulec.prose.english import spoken
from rulec_runtime.errors import Diagnostic

_ABSENT = "None"


@dataclass(frozen=True)
class Memo:
    """The document, and what its drafter should know before sending it."""

    document: Document
    warnings: list[Diagnostic]


def build_memo(book: Book, filing: str, comparison: VersionDiff, impact: Impact | None = None) -> Memo:
    """`comparison` is of the versions before the filing and after it, with the proofs."""
    writer = _Writer(book, filing, comparison)
    sections = {
        "Purpose": writer.purpose(),
        "Figures That Change": writer.figures(),
        "Who Is Affected": writer.effects(),
        "Effect on the Data": writer.totals(impact) if impact else (),
        "What Does Not Change": writer.unchanged(),
        "What Is Not Known": writer.unknown(),
    }
    body: list[Block] = []
    for title, section in sections.items():
        if blocks := list(section):
            body += [Paragraph.of(title, "heading"), *blocks]
    return Memo(Document(writer.front(), tuple(body)), writer.warnings)


class _Writer:
    def __init__(self, book: Book, filing: str, comparison: VersionDiff) -> None:
        self.warnings: list[Diagnostic] = []
        self._book = book
        self._applied = book.applied(filing)
        self._history = book.history_with(self._applied)
        self._before, self._after = (version.compiled for version in book.pair(filing))
        self._decisions = comparison.decisions

    def front(self) -> Front:
        filing, book = self._applied.filing, self._book
        return Front(
            "memo",
            exchange=book.exchange,
            rulebook=book.title,
            notice=book.timeline.settings.notice,
            file_number=filing.number,
            amendment=filing.amendment,
            subject=filing.title,
        )

    def purpose(self) -> Sequence[Block]:
        filing = self._applied.filing
        if filing.purpose is None:
            advice = "write one under `purpose`, in format 2"
            message = f"{filing.name} has no purpose, so the memo has none"
            self.warnings.append(
                filing.span.diagnostic("no-purpose", message, severity="warning", help=advice)
            )
            return ()
        printed = print_purpose(self._history, dating.dated(self._applied, date.today()), filing.purpose)
        self.warnings += purpose_findings(self._history, self._applied)
        return printed.blocks

    def figures(self) -> Iterator[Block]:
        reached = self._history.reach_between(self._before.snapshot, self._after.snapshot).provisions
        ids = [id for id, _ in provision_changes(self._before, self._after, reached)]
        rows = [
            (change.citation, change.what, change.before or _ABSENT, change.after or _ABSENT)
            for change in figure_changes(self._before, self._after, ids)
        ]
        if rows:
            yield table_of([("Provision", "Figure", "Before", "After"), *rows])

    def effects(self) -> Iterator[Block]:
        numbers = count(1)
        for decision in self._those("kept", "changed"):
            title = self._title(decision)
            yield Paragraph.of(title[0].upper() + title[1:], "heading", depth=1)
            yield from effect_of(decision, wording_of(decision.name, self._after, self._before), numbers)
        for status, verb in (("new", "now also"), ("gone", "no longer")):
            if decisions := self._those(status, "changed"):
                yield Paragraph.of(
                    f"{'New' if status == 'new' else 'Deleted'} determinations", "heading", depth=1
                )
                yield from self._list(f"The rules {verb} determine:", decisions)

    def totals(self, impact: Impact) -> Iterator[Block]:
        decision = next(decision for decision in self._decisions if decision.name == impact.decision)
        return totals_of(impact, self._names(decision), self._title(decision))

    def unchanged(self) -> Iterator[Block]:
        """Only decisions of the rules that the filing reaches are named."""
        same = self._those("kept", "same")
        reached = self._history.reach_between(self._before.snapshot, self._after.snapshot).provisions
        near = [
            decision for decision in same if self._after.program(decision.name).origin.provision in reached
        ]
        if near:
            yield from self._list("For every set of facts, the outcome is proved to be the same as to:", near)
        if len(near) < len(same):
            yield Paragraph.of(
                f"The filing does not reach the rulebook's {_other_decisions(len(same) - len(near))}."
            )

    def unknown(self) -> Iterator[Block]:
        for decision in self._those("kept", "unknown"):
            words = f"As to {self._title(decision)}, no changed outcome was found, but none was ruled out."
            yield Paragraph.of(words, "bullet")
        for decision in self._those("kept", "changed"):
            if decision.open and not decision.affected.is_whole:
                wording = wording_of(decision.name, self._after, self._before)
                moves = series([wording.move(direction) for direction in decision.open], "or")
                words = f"As to {self._title(decision)}, no case was found or ruled out in which {moves}."
                yield Paragraph.of(words, "bullet")

    def _those(self, status: str, verdict: str) -> list[DecisionChange]:
        return [
            decision
            for decision in self._decisions
            if (decision.status, decision.verdict) == (status, verdict)
        ]

    def _list(self, lead: str, decisions: Sequence[DecisionChange]) -> Iterator[Paragraph]:
        yield Paragraph.of(lead)
        yield from (
            Paragraph.of(f"{self._title(decision)} ({decision.citation})", "bullet") for decision in decisions
        )

    def _names(self, decision: DecisionChange) -> PlainNames:
        return PlainNames.of_decision(decision.name, self._after, self._before)

    def _title(self, decision: DecisionChange) -> str:
        """What `about` calls a decision, or else the heading of a provision that declares no other."""
        if about := self._names(decision).about(decision.name):
            return about
        home = self._before if decision.status == "gone" else self._after
        owner = home.snapshot.decision_owners(decision.name)[0]
        heading = home.rule_text.own(owner).heading.plain
        return heading if heading and len(owner.content.decisions) == 1 else f"the {spoken(decision.name)}"


def _other_decisions(how_many: int) -> str:
    return "other determination" if how_many == 1 else f"{how_many} other determinations"
