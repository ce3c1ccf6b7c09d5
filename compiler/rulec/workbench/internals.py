"""The one place where the workbench reaches past the public API."""

from collections.abc import Sequence
from datetime import date

from rulec.analysis.changes import ProvisionChange
from rulec.analysis.comparison import Comparison, DecisionChange
from rulec.compiled import Compiled
from rulec.driver import build
from rulec.explanation import Note, Step
from rulec.history import timeline as history
from rulec.ir.digest import Digests
from rulec.rulebook import Rulebook, from_files
from rulec.source.folder import Folder, bundled, read_folder
from rulec.version import Explanation, Version


def open_folder(folder: Folder) -> Rulebook:
    """Like `rulec.load`, from files already read, so that pages and proofs speak of the same save."""
    return from_files(folder)


def warm_up() -> None:
    """A rulebook that comes from the cache loads no parser, and the first save would have to wait for one."""
    build(read_folder(bundled("example")))


def timeline(book: Rulebook) -> history.Timeline:
    return book._history.timeline


def step(book: Rulebook, filing: str) -> history.Step:
    return book._step(filing)


def compiled(version: Version) -> Compiled:
    return version._compiled


def reasons(explanation: Explanation) -> tuple[Sequence[Step], Sequence[Note]]:
    return explanation._steps, explanation._notes


def changes(comparison: Comparison) -> tuple[Sequence[ProvisionChange], Sequence[DecisionChange]]:
    return comparison._provisions, comparison._decisions


def every_decision(book: Rulebook) -> list[str]:
    """Those of all versions."""
    return sorted(book._history.inputs)


def last_with(book: Rulebook, decision: str) -> Version:
    """Today's version if it has the decision, and otherwise the latest that has."""
    steps = [one for one in book._history.live_steps if one.after.decision_owners(decision)]
    if not steps or timeline(book).on(date.today()).decision_owners(decision):
        return book.at()
    return book.at(timeline(book).selector(steps[-1].filing))


def last_change(book: Rulebook, decision: str) -> history.Step | None:
    """The latest filing, effective or proposed, that changed a decision's logic."""
    for one in reversed(book._history.live_steps):
        owners = one.before.decision_owners(decision) and one.after.decision_owners(decision)
        if one.filing.number and owners and owners[0].id in book._history.reach(one).provisions:
            old, new = (
                compiled(book.at(prefix + one.filing.number)).program(decision) for prefix in ("before:", "")
            )
            if Digests(old).whole != Digests(new).whole:
                return one
    return None
