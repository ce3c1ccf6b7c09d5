"""Puts a memo together from a filing's purpose and from what comparing its two versions has shown."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import count

from rulec.analysis.check import purpose_findings
from rulec.analysis.diff.changes import provision_changes
from rulec.analysis.diff.findings import DecisionChange, VersionDiff
from rulec.analysis.diff.who_is_affected import wording_of
from rulec.book.exhibits import front_of
from rulec.book.plain_names import PlainNames
from rulec.book.purpose import print_purpose
from rulec.book.rulebook import Book
from rulec.data.impact.results import Impact
from rulec.document.blocks import Block, Paragraph
from rulec.document.marked import Document, Front
from rulec.document.text import Text
from rulec.history import citations, dating
from rulec.memo.effects import citations_in_a_row, effect_of
from rulec.memo.examples import chosen_examples
from rulec.memo.figures import figure_changes, new_tables
from rulec.memo.standing import standing
from rulec.memo.totals import table_of, totals_of
from rulec.prose.english import spoken
from rulec.source.filing_model import PLACEHOLDER_TITLE
from rulec.source.model import note_label
from rulec_runtime.errors import Diagnostic

_MOST_NAMED = 12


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
        "Provisions That Change": writer.provisions(),
        "Figures That Change": writer.figures(),
        "Who Is Affected": writer.effects(),
        "Effect on the Data": writer.totals(impact) if impact else (),
        "What Does Not Change": writer.unchanged(),
        "What Is Not Known": writer.unknown(),
    }
    body = list(writer.opening())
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
        self._changes = dict(provision_changes(self._before, self._after, self._reached))

    def front(self) -> Front:
        filing = self._applied.filing
        return front_of(self._book, "memo", file_number=filing.number, amendment=filing.amendment)

    def opening(self) -> Iterator[Block]:
        filing = self._applied.filing
        title = "" if filing.title == PLACEHOLDER_TITLE else filing.title
        lines = {
            "Re": ": ".join(filter(None, (filing.name, title))),
            "Status": standing(self._applied),
        }
        for label, words in lines.items():
            yield Paragraph(Text.join([Text.of(f"{label}:").restyled(add=["bold"]), Text.of(words)], " "))

    def purpose(self) -> Sequence[Block]:
        filing = self._applied.filing
        if filing.purpose is None:
            advice = "add a line to this file, such as `purpose: The filing raises the fee that a Firm pays.`"
            advice += "" if filing.span.format > 1 else " Also change `format: 1` to `format: 2`"
            message = f"the memo has no Purpose section, because {filing.name} does not state one"
            self.warnings.append(
                filing.span.diagnostic("no-purpose", message, severity="warning", help=advice)
            )
            return ()
        printed = print_purpose(self._history, dating.dated(self._applied, date.today()), filing.purpose)
        self.warnings += purpose_findings(self._history, self._applied)
        return printed.blocks

    def figures(self) -> Iterator[Block]:
        ids = list(self._changes)
        rows = [
            (self._cite(change.citation), change.what, change.before or "(new)", change.after or "(deleted)")
            for change in figure_changes(self._before, self._after, ids)
        ]
        if rows:
            yield table_of([("Provision", "Figure", "Before", "After"), *rows])
        for citation, table in new_tables(self._before, self._after, ids):
            yield from (Paragraph.of(f"{self._cite(citation)} has this new table:"), table)

    def provisions(self) -> Iterator[Block]:
        changes = list(self._changes.values())
        by_verb = {
            "adds": [change for change in changes if change.change == "added"],
            "amends": [change for change in changes if change.change in ("amended", "moved") and change.text],
            "moves": [change for change in changes if change.change == "moved"],
            "deletes": [change for change in changes if change.change == "repealed"],
        }
        for verb, changed in by_verb.items():
            if not changed:
                continue
            cited = citations_in_a_row([self._cite(change.citation) for change in changed])
            if verb == "moves":
                was = citations_in_a_row([self._cite(change.was or "") for change in changed])
                cited = (
                    cited if was == cited else f"{was} to {cited}{', respectively' if changed[1:] else ''}"
                )
            yield Paragraph.of(f"The filing {verb} {cited}.")

    def effects(self) -> Iterator[Block]:
        numbers = count(1)
        changed = sorted(self._those("kept", "changed"), key=_plainest_first)
        parts = [part for decision in changed for part in decision.parts]
        examples = chosen_examples(parts)
        if partial := [part for part in parts if part.witnesses and not part.affected.is_whole]:
            where = (
                "What follows"
                if partial == parts
                else "Except where it says that nothing else changes, what follows"
            )
            yield Paragraph.of(f"{where} gives only examples. Other cases may change too.")
        for decision in changed:
            yield _subheading(self._title(decision))
            wording = wording_of(decision.name, self._after, self._before)
            for part in decision.parts:
                yield from effect_of(
                    part, wording, [(next(numbers), case) for case in next(examples)], self._cite
                )
        for status, verb in (("new", "now also"), ("gone", "no longer")):
            if decisions := self._those(status, "changed"):
                yield _subheading("What is new" if status == "new" else "What is deleted")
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
                "As the rules are modeled, the outcome is proved to be unchanged as to:", named
            )
        if len(named) < len(same):
            yield Paragraph.of("The filing does not reach the other rules that are modeled.")

    def unknown(self) -> Iterator[Block]:
        kept = [decision for decision in self._decisions if decision.status == "kept"]
        unknown = [found for found in kept if any(part.verdict == "unknown" for part in found.parts)]
        if unknown:
            yield from self._list("A change in outcome was neither found nor excluded as to:", unknown)
        partly = [
            found
            for found in kept
            if found not in unknown and any(part.open and not part.affected.is_whole for part in found.parts)
        ]
        if partly:
            yield from self._list("No other kind of change was found, but none was excluded, as to:", partly)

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

    def _cite(self, citation: str) -> str:
        """A note is cited by the mark that it prints with, and not by its name."""
        for compiled in (self._after, self._before):
            if (found := citations.find(compiled.snapshot, citation)) and found.is_note:
                return citation.removesuffix(found.label) + note_label(compiled.rule_text.label(found))
        return citation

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


def _subheading(words: str) -> Paragraph:
    return Paragraph(Text.of(words[0].upper() + words[1:]).restyled(add=["italic"]), "heading", depth=1)
