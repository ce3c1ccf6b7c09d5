"""The page on which a decision is tried under two versions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from starlette.requests import Request

from rulec.book.explanation import Note, Reason
from rulec.book.version import BookVersion
from rulec.source.model import Example
from rulec.workbench import decisions, forms, outcomes
from rulec.workbench.edition import Edition
from rulec.workbench.failures import as_refusal, blaming
from rulec.workbench.query import Query, read_query, version
from rulec.workbench.reader import Reader
from rulec.workbench.urls import url
from rulec_runtime.errors import Diagnostic, RulecError

_PARAMETERS = ("decision", "before", "before_date", "after", "after_date", "decide")


@dataclass(frozen=True)
class Side:
    """One version's answer, or else its faults."""

    reader: Reader
    outputs: outcomes.Outputs | None = None
    steps: Sequence[Reason] = ()
    notes: Sequence[Note] = ()
    warnings: Sequence[Diagnostic] = ()
    faults: Sequence[Diagnostic] = ()


def case_url(decision: str, before: str, after: str, inputs: Mapping[str, Any]) -> str:
    more = {**forms.entries(inputs), "decide": "yes"}
    return url("/try", more, decision=decision, before=before, after=after) + "#result"


def _decide(reader: Reader, decision: str, typed: Query, form: Sequence[forms.Field]) -> Side:
    try:
        explained = reader.version.explain(decision, forms.inputs(typed, form))
    except RulecError as error:
        return Side(reader, faults=as_refusal(error).diagnostics)
    types = reader.compiled.program(decision).outputs
    outputs = {name: (value, types[name].type) for name, value in explained.outputs.items()}
    return Side(reader, outputs, explained.reasons, explained.notes, explained.warnings)


def _differing(sides: Sequence[Side]) -> set[str]:
    """The steps that both versions take, with different results."""
    first, last = ({step.name: step.shown for step in side.steps} for side in (sides[0], sides[-1]))
    return {name for name in first.keys() & last.keys() if first[name] != last[name]}


def _versions(edition: Edition, query: Query, decision: str) -> tuple[BookVersion, BookVersion]:
    """By default, the rules before the decision last changed, and now."""
    book = edition.book
    new = version(edition, query, "after") if query.get("after") else decisions.last_with(book, decision)
    if query.get("before"):
        return version(edition, query, "before"), new
    step = None if query.get("after") else decisions.last_change(book, decision)
    if step is None:
        return new, new
    is_in_force = step.filing.status == "effective" and step.after.step <= new.snapshot.step
    return book.at(f"before:{step.filing.number}"), new if is_in_force else book.at(step.filing.number)


def _examples(
    reader: Reader, decision: str, old: BookVersion, new: BookVersion
) -> Iterator[tuple[Example, str]]:
    for provision in reader.snapshot.walk():
        for example in (one for one in provision.content.examples if one.decision.text == decision):
            yield example, case_url(decision, old.name, new.name, example.given)


def catalogue(edition: Edition) -> list[tuple[str, Reader, str]]:
    """Every decision, with a version that has it and its provision's id there."""
    readers = {
        name: edition.reader(decisions.last_with(edition.book, name))
        for name in decisions.every_decision(edition.book)
    }
    return [(name, reader, reader.snapshot.decision_owners(name)[0].id) for name, reader in readers.items()]


def page(edition: Edition, request: Request) -> tuple[str, dict[str, Any]]:
    query = read_query(request, _PARAMETERS, forms.PREFIX)
    if not (decision := query.get("decision")):
        return "decisions.html", {"catalogue": catalogue(edition)}
    old, new = _versions(edition, query, decision)
    readers = [edition.reader(one) for one in {old.name: old, new.name: new}.values()]
    home = edition.reader(next((one for one in (new, old) if decision in one.decisions), new))
    with blaming("decision"):
        program = home.compiled.program(decision)
    form = forms.fields(decision, [reader.version for reader in readers])
    typed = {name: text for name, text in query.items() if name.startswith(forms.PREFIX)}
    sides = [_decide(reader, decision, typed, form) for reader in readers] if "decide" in query else []
    return "try.html", {
        "decision": decision,
        "reader": home,
        "owner": program.origin.provision,
        "old": old,
        "new": new,
        "form": form,
        "typed": typed,
        "kept": forms.strays(typed, form),
        "tables": forms.table_rows(typed),
        "examples": list(_examples(home, decision, old, new)),
        "sides": sides,
        "differing": _differing(sides) if sides else set(),
        "rows": outcomes.rows([side.outputs for side in sides]),
        "input_faults": list(dict.fromkeys(one for side in sides for one in side.faults if one.input)),
    }
