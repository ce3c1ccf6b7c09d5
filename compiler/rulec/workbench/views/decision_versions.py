"""Finds the versions in which a decision is worth trying."""

from datetime import date

from rulec.book.rulebook import Book
from rulec.book.version import BookVersion
from rulec.history.timeline import AppliedFiling
from rulec.ir.digest import Digests


def every_decision(book: Book) -> list[str]:
    """The names of the decisions of all versions."""
    return sorted(book.history.inputs)


def last_with(book: Book, decision: str) -> BookVersion:
    """Today's version if it has the decision, and otherwise the latest that has."""
    steps = [step for step in book.history.live_steps if step.after.decision_owners(decision)]
    if not steps or book.timeline.on(date.today()).decision_owners(decision):
        return book.at()
    return book.at(book.timeline.selector(steps[-1].filing))


def last_change(book: Book, decision: str) -> AppliedFiling | None:
    """The latest filing, effective or proposed, that changed a decision's logic."""
    for step in reversed(book.history.live_steps):
        applied = book.timeline.applied[step.filing]
        if step.filing.number and not step.filing.has_ended and _changes_logic(book, applied, decision):
            return applied
    return None


def _changes_logic(book: Book, step: AppliedFiling, decision: str) -> bool:
    owners = step.after.decision_owners(decision)
    if not owners or not step.before.decision_owners(decision):
        return False
    if owners[0].id not in book.history.reach(step).provisions:
        return False
    old = book.at(f"before:{step.filing.number}").compiled.program(decision)
    new = book.at(step.filing.number).compiled.program(decision)
    return Digests(old).whole != Digests(new).whole
