"""Puts a memo together from a filing's purpose and from what comparing its two versions has shown."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import count

from rulec.analysis.check import purpose_findings
from rulec.analysis.diff.changes import provision_changes
from rulec.analysis.diff.comparison import DecisionChange, VersionDiff
from rulec.analysis.diff.who_is_affected import wording_of
from rulec.book.plain_names import PlainNames, series
from rulec.book.purpose import print_purpose
from rulec.book.rulebook import Book
from rulec.data.impact.results import Impact
from rulec.document.blocks import Block, Paragraph
from rulec.document.marked import Document, Front
from rulec.history import dating
from rulec.memo.effects import effect_of
from rulec.memo.examples import chosen_examples
from rulec.memo.figures import figure_changes
from rulec.memo.totals import table_of, totals_of
from rulec.prose.english import spoken
from rulec.prose.figures import Figure, long_date
from rulec.source.filing_model import NO_DAY_YET, Filing
from rulec_runtime.errors import Diagnostic
from rulec_runtime.types import Type

_ABSENT = "None"
_MOST_NAMED = 12
_MOST_MOVES = 2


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
        self._reached = self._history.reach_between(self._before.snapshot, self._after.snapshot).provisions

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
            version=_standing(filing),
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
        ids = [id for id, _ in provision_changes(self._before, self._after, self._reached)]
        rows = [
            (change.citation, change.what, change.before or _ABSENT, change.after or _ABSENT)
            for change in figure_changes(self._before, self._after, ids)
        ]
        if rows:
            yield table_of([("Provision", "Figure", "Before", "After"), *rows])

    def effects(self) -> Iterator[Block]:
        numbers = count(1)
        changed = sorted(self._those("kept", "changed"), key=_plainest_first)
        examples = chosen_examples(changed)
        for decision in changed:
            title = self._title(decision)
            yield Paragraph.of(title[0].upper() + title[1:], "heading", depth=1)
            numbered = [(next(numbers), case) for case in examples[decision.name]]
            yield from effect_of(decision, wording_of(decision.name, self._after, self._before), numbered)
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
        """Of many decisions, only those that the filing reaches are named."""
        named = same = self._those("kept", "same")
        if len(same) > _MOST_NAMED:
            named = [
                found
                for found in same
                if self._after.snapshot.decision_owners(found.name)[0].id in self._reached
            ]
        if named:
            yield from self._list(
                "For every set of facts, the outcome is proved to be the same as to:", named
            )
        if len(named) < len(same):
            yield Paragraph.of("The filing does not reach the logic of any other rule.")

    def unknown(self) -> Iterator[Block]:
        for decision in self._those("kept", "unknown"):
            yield Paragraph.of(
                f"As to {self._title(decision)}, no changed outcome was found, but none was ruled out."
            )
        for decision in self._those("kept", "changed"):
            if decision.affected.is_whole or not decision.open:
                continue
            wording = wording_of(decision.name, self._after, self._before)
            moves = [wording.move(direction) for direction in decision.open if direction.is_flip]
            if not 0 < len(moves) <= _MOST_MOVES:
                moves = ["the outcome changes in some other way than in the examples"]
            yield Paragraph.of(
                f"As to {self._title(decision)}, no case was found, or ruled out, in which {series(moves, 'or')}."
            )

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


def _plainest_first(decision: DecisionChange) -> int:
    """The decision whose examples need the fewest facts shows a change best."""
    return sum(len(case.inputs) for case in decision.witnesses) // max(len(decision.witnesses), 1)


def _standing(filing: Filing) -> str:
    """As in "Operative March 3, 2025 and April 1, 2025"."""
    if filing.status != "effective":
        return filing.status.capitalize()
    days = [
        "on a date to be announced" if day == NO_DAY_YET else long_date(Figure(day, Type("date")))
        for day in filing.stated_days
    ]
    is_assumed = filing.operative and filing.operative.assumed
    return f"Operative {series(days)}{' (an assumed date)' if is_assumed else ''}"
