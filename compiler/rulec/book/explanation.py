"""Turns the trace of an evaluation into reasons that cite their provisions."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from rulec.book.compiled import Compiled
from rulec.book.evaluator import Evaluator, TracedRun
from rulec.history.snapshot import Provision, Snapshot
from rulec.ir.nodes import Input, Origin, Program, Rule
from rulec.source.syntax import Node
from rulec_runtime.errors import RulecError
from rulec_runtime.trace import Visit
from rulec_runtime.types import Type
from rulec_runtime.values import show, to_json


@dataclass(frozen=True)
class Reason:
    """One value worked out. `kind` is input, default, parameter or rule.

    `outranks` cites the provisions to which the winning definition is an exception. `calls` are the uses of rules
    with arguments that led to the value.
    """

    name: str
    kind: str
    value: Any
    type: Type
    citation: str
    filing: str
    row: str = ""
    outranks: tuple[str, ...] = ()
    calls: tuple["Reason", ...] = ()

    @property
    def shown(self) -> str:
        return show(self.value, self.type)

    def to_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "kind": self.kind,
            "citation": self.citation,
            "filing": self.filing,
            "row": self.row,
            "value": to_json(self.value, self.type),
            "outranks": list(self.outranks),
            "calls": [call.to_json() for call in self.calls],
        }


@dataclass(frozen=True)
class Note:
    """A reading that bears on an answer, or a date that is assumed. `kind` is reading or assumed-date."""

    kind: str
    citation: str
    text: str
    reason: str = ""


def reasons(program: Program, run: TracedRun, given: Mapping[str, Any]) -> tuple[Reason, ...]:
    """Each value that was worked out, after those that it needed."""
    return tuple(_reason(program, visit, given) for visit in run.all_visits() if not visit.arguments)


def _reason(program: Program, visit: Visit, given: Mapping[str, Any]) -> Reason:
    member = program.members[visit.name]
    if isinstance(member, Input):
        kind = "input" if member.name in given or member.default is None else "default"
        return Reason(
            member.name, kind, visit.value, member.type, member.origin.citation, member.origin.filing
        )
    origin, outranks = (
        _vote_origin(member, visit.winner) if member.polls else _winning_origin(member, visit.winner)
    )
    return Reason(
        name=_with_arguments(member, visit),
        kind="parameter" if member.is_parameter else "rule",
        value=visit.value,
        type=member.type,
        citation=origin.citation,
        filing=origin.filing,
        row=origin.row,
        outranks=outranks,
        calls=tuple(_reason(program, call, given) for call in visit.needed if call.arguments),
    )


def _with_arguments(rule: Rule, visit: Visit) -> str:
    shown = [show(value, type) for value, (_, type) in zip(visit.arguments, rule.arguments, strict=True)]
    return f"{rule.name}({', '.join(shown)})" if shown else rule.name


def _winning_origin(rule: Rule, winner: int) -> tuple[Origin, tuple[str, ...]]:
    """The definition that won, and the citations of those that it outranks."""
    origin = rule.cases[winner].origin
    outranked = [case.origin for case in rule.cases if winner in case.yields_to]
    cited = (str(lower) if lower.provision == origin.provision else lower.citation for lower in outranked)
    return origin, tuple(dict.fromkeys(cited))


def _vote_origin(vote: Rule, winner: int) -> tuple[Origin, tuple[str, ...]]:
    """The definition that `provisions where` asked about, or the one that displaced it."""
    assert vote.polls
    origin = vote.cases[winner].origin
    if origin.provision == vote.polls.provision:
        return vote.polls, ()
    return origin, (vote.polls.citation,)


def notes(compiled: Compiled, program: Program, run: TracedRun, given: Mapping[str, Any]) -> tuple[Note, ...]:
    """The readings that bear on an answer, and the assumed dates of the filings that decided it."""
    decided = [
        (program.rules[visit.name], visit.winner) for visit in run.all_visits() if visit.name in program.rules
    ]
    winners = [rule.cases[winner].origin for rule, winner in decided]
    deciding = _with_ancestors(compiled.snapshot, winners)
    consulted = _with_ancestors(
        compiled.snapshot, (case.origin for rule, _ in decided for case in rule.cases)
    )
    readings = [
        Note("reading", compiled.snapshot.citation(id), reading.reading, reading.reason)
        for id, provision in consulted.items()
        for reading in provision.content.readings
        if (_holds(compiled, provision, reading.when, given) if reading.when else id in deciding)
    ]
    return (*readings, *_assumed_dates(consulted.values(), winners))


def _with_ancestors(snapshot: Snapshot, origins: Iterable[Origin]) -> dict[str, Provision]:
    ids = dict.fromkeys(origin.provision for origin in origins)
    return {provision.id: provision for id in ids for provision in snapshot.path(id)}


def _holds(compiled: Compiled, provision: Provision, condition: Node, given: Mapping[str, Any]) -> bool:
    try:
        program = compiled.lowering.condition(provision, ("readings",), condition)
        return bool(Evaluator(program).evaluate(given)["holds"])
    except RulecError:
        # The condition needs an input that this decision does not have.
        return False


def _assumed_dates(provisions: Iterable[Provision], winners: list[Origin]) -> Iterator[Note]:
    deciding = {origin.filing for origin in winners}
    for filing in dict.fromkeys(filing for provision in provisions for filing in provision.origins.values()):
        if filing.name in deciding and filing.number and filing.operative and filing.operative.assumed:
            text = f"Its operative date, {filing.operative.date}, is assumed."
            yield Note("assumed-date", filing.name, text, filing.operative.assumed)
