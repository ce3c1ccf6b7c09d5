"""Private. Turns the trace of an evaluation into steps that cite their provisions."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from rulec.book.compiled import Compiled, Evaluator, TracedRun
from rulec.history.snapshot import Provision
from rulec.ir.nodes import Input, Program
from rulec.source.model import Reading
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
        keys = ("name", "kind", "citation", "filing", "row")
        more = {"outranks": list(self.outranks), "calls": [call.to_json() for call in self.calls]}
        return {**{key: getattr(self, key) for key in keys}, "value": to_json(self.value, self.type), **more}


@dataclass(frozen=True)
class Note:
    """A reading that bears on an answer, or a date that is assumed. `kind` is reading or assumed-date."""

    kind: str
    citation: str
    text: str
    reason: str = ""


def reasons(program: Program, run: TracedRun, given: Mapping[str, Any]) -> tuple[Reason, ...]:
    def step(visit: Visit) -> Reason:
        member = program.members[visit.name]
        if isinstance(member, Input):
            kind = "input" if member.name in given or member.default is None else "default"
            return Reason(
                member.name, kind, visit.value, member.type, member.origin.citation, member.origin.filing
            )
        origin = member.cases[visit.winner].origin
        origin = member.polls or origin
        outranked = [case.origin for case in member.cases if visit.winner in case.yields_to]
        others = dict.fromkeys(
            str(one) if one.provision == origin.provision else one.citation for one in outranked
        )
        outranks = () if member.polls else tuple(others)
        if member.polls and (winner := member.cases[visit.winner].origin).provision != origin.provision:
            origin, outranks = winner, (origin.citation,)
        arguments = ", ".join(
            show(value, type) for value, (_, type) in zip(visit.arguments, member.arguments, strict=True)
        )
        name = f"{member.name}({arguments})" if arguments else member.name
        calls = tuple(step(call) for call in visit.needed if call.arguments)
        kind = "parameter" if member.is_parameter else "rule"
        return Reason(
            name, kind, visit.value, member.type, origin.citation, origin.filing, origin.row, outranks, calls
        )

    return tuple(step(visit) for visit in run.all_visits() if not visit.arguments)


def notes(compiled: Compiled, program: Program, run: TracedRun, given: Mapping[str, Any]) -> tuple[Note, ...]:
    snapshot = compiled.snapshot
    used = {(visit.name, visit.winner): None for visit in run.all_visits() if visit.name in program.rules}
    deciding = {
        one.id
        for key, winner in used
        for one in snapshot.path(program.rules[key].cases[winner].origin.provision)
    }
    origins = {case.origin.provision: None for key, _ in used for case in program.rules[key].cases}
    consulted = {one.id: one for id in origins for one in snapshot.path(id)}

    def bears(provision: Provision, reading: Reading) -> bool:
        if reading.when is None:
            return provision.id in deciding
        try:
            return bool(
                Evaluator(compiled.lowering.condition(provision, ("readings",), reading.when)).evaluate(
                    given
                )["holds"]
            )
        except RulecError:
            # The condition needs an input that this decision does not have.
            return False

    found = [
        Note("reading", snapshot.citation(provision.id), reading.reading, reading.reason)
        for provision in consulted.values()
        for reading in provision.content.readings
        if bears(provision, reading)
    ]
    named = {program.rules[key].cases[winner].origin.filing for key, winner in used}
    for filing in {filing: None for provision in consulted.values() for filing in provision.origins.values()}:
        if filing.name in named and filing.number and filing.operative and filing.operative.assumed:
            text = f"Its operative date, {filing.operative.date}, is assumed."
            found.append(Note("assumed-date", filing.name, text, filing.operative.assumed))
    return tuple(found)
