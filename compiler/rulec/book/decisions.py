"""The decisions of one version, each compiled when it is first asked for."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from rulec.book.evaluator import Evaluator
from rulec.history.snapshot import Provision
from rulec.ir import declarations
from rulec.ir.lowering import Lowering
from rulec.ir.nodes import Program
from rulec.source.positions import Span
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.inputs import read_inputs
from rulec_runtime.phrasing import did_you_mean, listed
from rulec_runtime.types import Type

_MOST_LISTED = 20


class Assumption(NamedTuple):
    """What is true of real facts: the sentence, and a program with the one output `holds`."""

    statement: Span
    evaluator: Evaluator
    decision: str = ""  # If it is made for only one.

    @property
    def program(self) -> Program:
        return self.evaluator.program

    def is_broken_by(self, inputs: Mapping[str, Any]) -> bool:
        """Facts that do not say enough to tell break nothing."""
        try:
            return self.evaluator.evaluate(inputs)["holds"] is False
        except RulecError:
            return False


class Decisions:
    """`other_inputs` holds each decision's inputs in all versions, which every version accepts."""

    def __init__(self, lowering: Lowering, other_inputs: Mapping[str, Mapping[str, Type]]) -> None:
        self.lowering = lowering
        self.snapshot = lowering.snapshot
        self.other_inputs = other_inputs
        self._evaluators: dict[str, Evaluator] = {}
        self._assumptions: dict[str, list[Assumption]] = {}  # By the root of their scope.

    def evaluator(self, decision: str) -> Evaluator:
        if decision not in self._evaluators:
            owners = self.snapshot.decision_owners(decision)
            if not owners:
                raise self._unknown(decision)
            program = self.lowering.decision(owners[0], decision)
            accepted = [*self.other_inputs.get(decision, ()), *self.lowering.scope_of(owners[0].id).inputs]
            self._evaluators[decision] = Evaluator(program, accepted)
        return self._evaluators[decision]

    def program(self, decision: str) -> Program:
        return self.evaluator(decision).program

    def assumptions(self, program: Program) -> list[Assumption]:
        """Those of a program's own scope, and of each other from which it takes an input."""
        holders = (program.origin.provision, *(given.origin.provision for given in program.inputs.values()))
        scopes = {scope.root.id: scope for scope in map(self.lowering.scope_of, holders)}
        for root, scope in scopes.items():
            if root not in self._assumptions:
                in_force = (member for member in scope.members if not self.snapshot.has_lapsed(member.id))
                self._assumptions[root] = [found for member in in_force for found in self._assumed_in(member)]
        return [
            found
            for root in scopes
            for found in self._assumptions[root]
            if found.decision in ("", program.name)
        ]

    def _assumed_in(self, provision: Provision) -> Iterator[Assumption]:
        for assumed in provision.content.assumes:
            definition = assumed.definition
            program = self.lowering.condition(provision, ("assumes",), definition.value, definition.condition)
            yield Assumption(
                assumed.statement, Evaluator(program), assumed.decision.text if assumed.decision else ""
            )

    def input_types(self, decision: str) -> dict[str, Type]:
        """The inputs of this version of a decision, and then those of its other versions."""
        own = self.program(decision).input_types
        others = self.other_inputs.get(decision, {})
        return own | {name: type for name, type in others.items() if name not in own}

    def accepted_types(self, decision: str, given: Iterable[str]) -> dict[str, Type]:
        """Like `input_types`, with those of the `given` inputs that the decision's scope declares and it never uses."""
        types = self.input_types(decision)
        scope = self.lowering.scope_of(self.program(decision).origin.provision)
        for name in given:
            if name in scope.inputs and name not in types:
                provision, declared = scope.inputs[name]
                types[name] = declarations.resolve_or_report(
                    self.lowering.scopes, declared.declaration, provision
                )
        return types

    def read(self, decision: str, given: Mapping[str, Any]) -> dict[str, Any]:
        """The inputs that are not blank, typed."""
        return read_inputs(given, self.accepted_types(decision, given))

    def note_use(self, provision: Provision, decision: str) -> None:
        """Records that a provision's text or examples must be checked again when a decision changes."""
        user = self.snapshot.scope_root(provision.id).id
        for owner in self.snapshot.decision_owners(decision):
            self.lowering.scopes.uses.add((user, self.lowering.scope_of(owner.id).name))

    def _unknown(self, decision: str) -> RulecError:
        if decision in self.other_inputs:
            advice = "another version has it: `rulec log` lists the filings, and `--at` picks one"
            return fault("unknown-decision", f"this version has no decision `{decision}`", help=advice)
        known = self.snapshot.decisions
        advice = (
            f"the decisions are {listed(known[:_MOST_LISTED])}" if known else "declare one under `decisions`"
        )
        message = f"there is no decision `{decision}`"
        return fault("unknown-decision", message, help=did_you_mean(decision, known, advice))
