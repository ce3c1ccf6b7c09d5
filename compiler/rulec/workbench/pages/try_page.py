"""The page on which a decision is tried under two versions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from rulec.book.explanation import Note, Reason
from rulec.book.version import BookVersion
from rulec.source.model import Example
from rulec.workbench.live.save import CompiledSave
from rulec.workbench.pages import forms
from rulec.workbench.pages.output_rows import Outputs, output_rows
from rulec.workbench.pages.rendering import Page
from rulec.workbench.queries import Query, chosen_version
from rulec.workbench.request_errors import as_request_error, blaming
from rulec.workbench.views.decision_versions import every_decision, last_change, last_with
from rulec.workbench.views.urls import url
from rulec.workbench.views.version_view import VersionView
from rulec_runtime.errors import Diagnostic, RulecError


@dataclass(frozen=True)
class Attempt:
    """One version's answer, or else its faults."""

    view: VersionView
    outputs: Outputs | None = None
    steps: Sequence[Reason] = ()
    notes: Sequence[Note] = ()
    warnings: Sequence[Diagnostic] = ()
    faults: Sequence[Diagnostic] = ()


def case_url(decision: str, before: str, after: str, inputs: Mapping[str, Any]) -> str:
    """The address of the page with one case decided."""
    more = {**forms.entries(inputs), "decide": "yes"}
    return url("/try", more, decision=decision, before=before, after=after) + "#result"


def _decide(view: VersionView, decision: str, typed: Query, form: Sequence[forms.FormField]) -> Attempt:
    try:
        explained = view.version.decide(decision, forms.inputs(typed, form), explain=True)
    except RulecError as error:
        return Attempt(view, faults=as_request_error(error).diagnostics)
    types = view.compiled.program(decision).outputs
    outputs = {name: (value, types[name].type) for name, value in explained.outputs.items()}
    return Attempt(view, outputs, steps=explained.reasons, notes=explained.notes, warnings=explained.warnings)


def _differing_steps(attempts: Sequence[Attempt]) -> set[str]:
    """The steps that both versions take, with different results."""
    if not attempts:
        return set()
    first = {step.name: step.shown for step in attempts[0].steps}
    last = {step.name: step.shown for step in attempts[-1].steps}
    return {name for name in first.keys() & last.keys() if first[name] != last[name]}


def _result_facts(attempts: Sequence[Attempt]) -> dict[str, Any]:
    input_faults = [fault for attempt in attempts for fault in attempt.faults if fault.input]
    warnings = [warning for attempt in attempts for warning in attempt.warnings]
    return {
        "attempts": attempts,
        "differing_steps": _differing_steps(attempts),
        "rows": output_rows([attempt.outputs for attempt in attempts]),
        "input_faults": list(dict.fromkeys(input_faults)),
        "warnings": list(dict.fromkeys(warnings)),
    }


def _versions(save: CompiledSave, query: Query, decision: str) -> tuple[BookVersion, BookVersion]:
    """The two versions to try. By default, the rules before the decision last changed, and now."""
    book = save.book
    new = chosen_version(save, query, "after") if query.get("after") else last_with(book, decision)
    if query.get("before"):
        return chosen_version(save, query, "before"), new
    step = None if query.get("after") else last_change(book, decision)
    if step is None:
        return new, new
    old = book.at(f"before:{step.filing.number}")
    is_in_force = step.filing.status == "effective" and step.after.step <= new.snapshot.step
    if not is_in_force:
        new = book.at(step.filing.number)
    return old, new


def _examples(
    view: VersionView, decision: str, old: BookVersion, new: BookVersion
) -> Iterator[tuple[Example, str]]:
    """The rulebook's examples of a decision, each with the address that tries it."""
    for provision in view.snapshot.walk():
        for example in provision.content.examples:
            if example.decision.text == decision:
                yield example, case_url(decision, old.name, new.name, example.given)


def _catalog(save: CompiledSave) -> Iterator[tuple[str, VersionView, str]]:
    """Every decision, with a version that has it and its provision's id there."""
    for decision in every_decision(save.book):
        view = save.view(last_with(save.book, decision))
        yield decision, view, view.snapshot.decision_owners(decision)[0].id


def _version_with(decision: str, old: BookVersion, new: BookVersion) -> BookVersion:
    """The version that the page describes the decision from: the new one, unless only the old one has it."""
    if decision not in new.decisions and decision in old.decisions:
        return old
    return new


def try_page(save: CompiledSave, query: Query) -> Page:
    decision = query.get("decision")
    if not decision:
        return Page("decisions.html", {"catalog": list(_catalog(save))})
    old, new = _versions(save, query, decision)
    versions = [new] if old.name == new.name else [old, new]
    view = save.view(_version_with(decision, old, new))
    with blaming("decision"):
        program = view.compiled.program(decision)
    form = forms.fields(decision, versions)
    typed = {name: text for name, text in query.items() if name.startswith(forms.PREFIX)}
    attempts = []
    if "decide" in query:
        attempts = [_decide(save.view(version), decision, typed, form) for version in versions]
    facts = {
        "decision": decision,
        "view": view,
        "owner": program.origin.provision,
        "old": old,
        "new": new,
        "form": form,
        "typed": typed,
        "strays": forms.strays(typed, form),
        "tables": forms.table_rows(typed),
        "examples": list(_examples(view, decision, old, new)),
    }
    return Page("try.html", facts | _result_facts(attempts))
