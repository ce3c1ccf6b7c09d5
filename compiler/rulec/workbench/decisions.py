"""Finds the versions in which a decision is worth trying."""

from datetime import date

from rulec.book.rulebook import Book
from rulec.book.version import BookVersion
from rulec.history.timeline import AppliedFiling
from rulec.ir.digest import Digests


def every_decision(book: Book) -> list[str]:
    """Those of all versions."""
    return sorted(book.history.inputs)


def last_with(book: Book, decision: str) -> BookVersion:
    """Today's version if it has the decision, and otherwise the latest that has."""
    steps = [one for one in book.history.live_steps if one.after.decision_owners(decision)]
    if not steps or book.timeline.on(date.today()).decision_owners(decision):
        return book.at()
    return book.at(book.timeline.selector(steps[-1].filing))


def last_change(book: Book, decision: str) -> AppliedFiling | None:
    """The latest filing, effective or proposed, that changed a decision's logic."""
    for one in reversed(book.history.live_steps):
        owners = one.before.decision_owners(decision) and one.after.decision_owners(decision)
        if one.filing.number and owners and owners[0].id in book.history.reach(one).provisions:
            old, new = (
                book.at(prefix + one.filing.number).compiled.program(decision) for prefix in ("before:", "")
            )
            if Digests(old).whole != Digests(new).whole:
                return one
    return None
