"""Finds filings of one day whose order matters and is not stated. Their numbers must decide nothing."""

from collections.abc import Iterator
from itertools import groupby

from rulec.history.timeline import Timeline
from rulec.source.filing_model import Filing
from rulec_runtime.errors import Diagnostic


def unstated_orders(timeline: Timeline) -> Iterator[Diagnostic]:
    steps = (step for step in timeline.effective if step.filing.number and not step.event.is_ending)
    for _, same_day in groupby(steps, key=lambda step: step.event.day):
        touched_by: dict[str, Filing] = {}
        for step in same_day:
            filing = step.filing
            for id, edit in step.touched.items():
                rival = touched_by.get(id, filing)
                if rival is not filing and _takes_order_for_granted(timeline, filing, rival):
                    message = f"{rival.number} changes this provision on the same day, and no order is stated"
                    advice = (
                        f"add `after: {rival.number}` to this filing, or `after: {filing.number}` to that one"
                    )
                    target = edit.change.target
                    yield target.diagnostic("filing-order", message, citation=target.words, help=advice)
                touched_by[id] = filing


def _takes_order_for_granted(timeline: Timeline, filing: Filing, rival: Filing) -> bool:
    """Whether a filing is read as building on another, though it does not say so."""
    if rival in timeline.builds_on(filing) or filing.drafted_against:
        return False
    return not filing.is_merged or any(event.filing is rival for event in timeline.replayer.seen[filing])
