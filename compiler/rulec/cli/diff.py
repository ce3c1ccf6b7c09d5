"""`rulec diff`: changes in text, figures, logic and behaviour."""

from collections.abc import Iterator

import click

from rulec.analysis.diff import summary as memo
from rulec.analysis.diff.changes import Difference, ProvisionChange
from rulec.analysis.diff.comparison import DecisionChange, compare
from rulec.cli.common import (
    heading,
    json_option,
    open_book,
    print_diagnostics,
    print_json,
    rules_option,
    wrapped,
)
from rulec.formats.writing.typesetting import printed
from rulec.redlining.paragraphs import mark_words


def _marked(text: Difference) -> Iterator[str]:
    runs = printed(mark_words(text.before or "", text.after or ""))
    marked = "".join(f"__{run.text}__" if run.change == "insert" else run.text for run in runs)
    yield from (wrapped(line, 4) for line in marked.split("\n") if line.strip())


def _difference(kind: str, one: Difference) -> Iterator[str]:
    if one.before is None or one.after is None:
        yield wrapped(
            f"{kind} {one.name} {'added' if one.before is None else 'removed'}: {one.before or one.after}",
            4,
            4,
        )
    elif kind == "figure":
        yield wrapped(f"figure {one.name}: {one.before} → {one.after}", 4, 4)
    else:
        yield from (
            f"    logic {one.name}",
            wrapped(f"was: {one.before}", 6, 5),
            wrapped(f"now: {one.after}", 6, 5),
        )


def _provision(change: ProvisionChange) -> Iterator[str]:
    yield f"  {heading(change.citation)}: {change.change}" + (f" from {change.was}" if change.was else "")
    yield from _marked(change.text) if change.text else ()
    for kind, differences in (("figure", change.figures), ("logic", change.logic)):
        for difference in differences:
            yield from _difference(kind, difference)
    yield ""


def _decision(decision: DecisionChange) -> Iterator[str]:
    yield wrapped(f"{heading(decision.name)}: {memo.verdict(decision)}", 2, 2)
    for number, case in enumerate(decision.witnesses, 1):
        yield wrapped(f"{number}. Where {memo.facts(case)}:", 4, 3)
        yield from (wrapped(line, 9, 2) for line in memo.outcome(case))
        cause = f"Because of {'; '.join(case.provisions)}. " if case.provisions else ""
        yield wrapped(f"{cause}Found by {case.method.replace('solver', 'the solver')}, and replayed.", 7)
    yield from (wrapped(remark, 4, 2) for remark in memo.remarks(decision))


@click.command("diff")
@click.argument("first", metavar="FILING|A")
@click.argument("second", required=False, metavar="[B]")
@click.option("--quick", is_flag=True, help="Leave out the proofs and the search for changed behaviour.")
@json_option
@rules_option
def command(first: str, second: str | None, quick: bool, as_json: bool, rules: str | None) -> None:
    """Show what a filing changes, or how versions A and B differ."""
    book = open_book(rules)
    comparison = compare(book.history, *book.pair(first, second), search=not quick)
    print_diagnostics(
        dict.fromkeys(one for name in (first, second) if name and second for one in book.at(name).warnings)
    )
    if as_json:
        print_json(comparison.to_json())
        return
    lines = [heading(f"From {comparison.before} to {comparison.after}"), ""]
    lines += (
        [heading("Provisions") + " ([deleted], __inserted__)", ""]
        if comparison.provisions
        else ["No provision differs.", ""]
    )
    lines += (line for change in comparison.provisions for line in _provision(change))
    lines += [heading("Decisions"), ""] if comparison.decisions else []
    ranked = sorted(comparison.decisions, key=lambda one: (one.verdict == "same", one.status != "kept"))
    lines += (line for decision in ranked for line in _decision(decision))
    click.echo("\n".join(lines))
