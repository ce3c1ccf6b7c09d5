"""Lays out a comparison of two versions for the terminal."""

from collections.abc import Iterator, Sequence

from rulec.analysis.diff import summary
from rulec.analysis.diff.changes import Difference, ProvisionChange
from rulec.analysis.diff.findings import DecisionChange, VersionDiff
from rulec.cli.common import (
    heading,
    wrapped,
)
from rulec.formats.writing.typesetting import printed
from rulec.redlining.paragraphs import mark_words
from rulec_runtime.phrasing import counted, listed

_MOST_NAMED = 3


def _marked_lines(text: Difference) -> Iterator[str]:
    runs = printed(mark_words(text.before or "", text.after or ""))
    marked = "".join(f"__{run.text}__" if run.change == "insert" else run.text for run in runs)
    yield from (wrapped(line, indent=4) for line in marked.split("\n") if line.strip())


def _difference_lines(kind: str, difference: Difference) -> Iterator[str]:
    name = f"{kind} {difference.name}"
    before, after = difference.before, difference.after
    if before is None or after is None:
        verb = "added" if before is None else "removed"
        yield wrapped(f"{name} {verb}: {before or after}", indent=4, hanging=4)
    elif kind == "figure":
        yield wrapped(f"{name}: {before} → {after}", indent=4, hanging=4)
    else:
        yield f"    {name}"
        yield wrapped(f"was: {before}", indent=6, hanging=5)
        yield wrapped(f"now: {after}", indent=6, hanging=5)


def _provision_lines(change: ProvisionChange) -> Iterator[str]:
    origin = f" from {change.was}" if change.was else ""
    yield f"  {heading(change.citation)}: {change.change}{origin}"
    if change.text:
        yield from _marked_lines(change.text)
    for difference in change.figures:
        yield from _difference_lines("figure", difference)
    for difference in change.logic:
        yield from _difference_lines("logic", difference)
    yield ""


def _decision_lines(decision: DecisionChange) -> Iterator[str]:
    yield wrapped(f"{heading(decision.name)}: {summary.verdict(decision)}", indent=2, hanging=2)
    for part in decision.parts:
        if period := summary.period(part):
            yield f"    {period}: {summary.verdict(part)}"
        yield from _finding_lines(part)


def _finding_lines(decision: DecisionChange) -> Iterator[str]:
    yield from (wrapped(sentence, indent=4, hanging=2) for sentence in decision.who)
    for number, case in enumerate(decision.witnesses, 1):
        yield wrapped(f"{number}. Where {summary.facts(case)}:", indent=4, hanging=3)
        yield from (wrapped(line, indent=9, hanging=2) for line in summary.outcome(case))
        if cause := summary.cause(case):
            yield wrapped(cause, indent=7)
    yield from (wrapped(remark, indent=4, hanging=2) for remark in summary.remarks(decision))


def _outcome_lines(decisions: Sequence[DecisionChange]) -> Iterator[str]:
    others = [decision for decision in decisions if decision.verdict != "same"]
    for decision in sorted(others, key=lambda decision: (decision.status != "kept", decision.verdict)):
        yield from _decision_lines(decision)
    if same := [decision.name for decision in decisions if decision.verdict == "same"]:
        names = f": {listed(same)}" if len(same) <= _MOST_NAMED else ""
        yield f"  {counted(len(same), 'decision')} proved the same{names}."


def report_lines(comparison: VersionDiff) -> Iterator[str]:
    yield heading(f"From {comparison.before} to {comparison.after}") + "\n"
    if comparison.decisions:
        yield heading("Decisions") + "\n"
        yield from _outcome_lines(comparison.decisions)
        yield ""
    if comparison.provisions:
        yield heading("Provisions") + " ([deleted], __inserted__)\n"
    else:
        yield "No provision differs."
    for change in comparison.provisions:
        yield from _provision_lines(change)
