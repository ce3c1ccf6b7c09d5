"""Finds filings that were drafted against text that has since changed, or that collide with each other."""

from collections.abc import Iterator

from rulec.history.apply import Edit
from rulec.history.timeline import AppliedFiling, Timeline
from rulec.source.model import Filing
from rulec_runtime.errors import Diagnostic
from rulec_runtime.phrasing import listed


def stale(timeline: Timeline, step: AppliedFiling) -> Iterator[tuple[Edit, Diagnostic]]:
    filing = step.filing
    for edit in step.edits:
        base, change = step.before.get(edit.id), edit.change
        if base is None or (
            edit.verb == "repeal"
            and any(one.change is change and one.id == base.parent for one in step.edits)
        ):
            continue
        citation = step.before.citation(edit.id)
        if change.based_on and change.based_on.text != base.content.fingerprint:
            latest = max(
                base.origins.values(),
                key=lambda one: timeline.steps[one].after.step + (one.status != "effective"),
                default=None,
            )
            message = f"{citation} has changed since {filing.name} was drafted" + (
                f"; its last change is by {latest.name}" if latest else ""
            )
            advice = f"see `rulec show`, take in the change, then set `based_on: {base.content.fingerprint}`"
            severity = "warning" if filing.status == "effective" else "error"
            yield (
                edit,
                change.based_on.diagnostic(
                    "stale-draft", message, severity=severity, citation=citation, help=advice
                ),
            )
        elif not change.based_on and filing.status != "effective":
            later = {
                base.origins[part].name
                for part in edit.parts
                if part in base.origins and _filed_after(base.origins[part], filing)
            }
            if later:
                message = f"{filing.name} would overwrite a change that {listed(sorted(later))} made after it was filed"
                advice = f"take in the change, then add `based_on: {base.content.fingerprint}`"
                yield (
                    edit,
                    change.target.diagnostic(
                        "stale-draft", message, severity="warning", citation=citation, help=advice
                    ),
                )


def _filed_after(other: Filing, filing: Filing) -> bool:
    return bool(other.filed and filing.filed and other.filed.date > filing.filed.date)


def collisions(timeline: Timeline) -> Iterator[tuple[Edit, Diagnostic]]:
    """Two filings touch one provision if both change it, or both put something at its citation."""
    claimed: dict[str, list[Filing]] = {}
    for step in timeline.proposed:
        filing, foundations = step.filing, set(timeline.builds_on(step.filing))
        warned: set[tuple[Filing, int]] = set()
        for edit in step.edits:
            citation = (step.before if step.before.get(edit.id) else step.after).citation(edit.id)
            places = {edit.id, *([step.after.citation(edit.id)] if edit.verb in ("add", "move") else [])}
            for rival in (rival for place in sorted(places) for rival in claimed.get(place, ())):
                if (
                    rival is not filing
                    and rival not in foundations
                    and (rival, id(edit.change)) not in warned
                ):
                    warned.add((rival, id(edit.change)))
                    message = (
                        f"{filing.name} and {rival.name} both change {citation}, and neither is effective yet"
                    )
                    advice = f"each ignores the other; to build on it, add `after: {rival.number}`"
                    details = {"citation": citation, "related": (str(rival.span),), "help": advice}
                    yield (
                        edit,
                        edit.change.target.diagnostic(
                            "competing-filings", message, severity="warning", **details
                        ),
                    )
            for place in places:
                claimed.setdefault(place, []).append(filing)
