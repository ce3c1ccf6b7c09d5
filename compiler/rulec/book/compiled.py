"""Private. One version's rules and words, each compiled when it is first asked for."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from rulec.history.snapshot import Provision, Snapshot
from rulec.ir import nodes, units
from rulec.ir.coercion import Mismatch
from rulec.ir.lowering import Lowering
from rulec.ir.nodes import Origin, Program
from rulec.prose.figures import Unprintable, as_input, printable
from rulec.prose.rule_text import RuleText
from rulec.source.model import Settings
from rulec.source.positions import Report
from rulec.source.syntax import Name
from rulec.targets.python import module
from rulec.targets.python.preamble import identifier
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.inputs import read_inputs
from rulec_runtime.phrasing import did_you_mean, listed
from rulec_runtime.sites import too_large
from rulec_runtime.trace import Visit
from rulec_runtime.types import Type
from rulec_runtime.values import plain


@dataclass(frozen=True)
class TracedRun:
    """A traced evaluation. It has `outputs`, or stopped with `error`."""

    outputs: dict[str, Any]
    error: RulecError | None
    visits: list[Visit]

    def all_visits(self) -> Iterator[Visit]:
        """Each after those that it needed."""

        def within(visits: list[Visit]) -> Iterator[Visit]:
            for visit in visits:
                yield from within(visit.needed)
                yield visit

        return within(self.visits)

    def winners(self, program: Program) -> list[Origin]:
        """The definitions that gave a value, other than parameters."""
        won = (
            (program.rules.get(visit.name), visit.winner) for visit in self.all_visits() if visit.winner >= 0
        )
        return list(
            dict.fromkeys(rule.cases[winner].origin for rule, winner in won if rule and not rule.is_parameter)
        )


class Evaluator:
    """A program as generated Python. It takes typed inputs, and ignores any that the program does not use."""

    def __init__(self, program: Program, also_accepted: Sequence[str] = ()) -> None:
        self.program, self.also_accepted = program, also_accepted
        self._function: Callable[..., dict[str, Any]] | None = None
        self._traced: Any = None

    @property
    def source(self) -> str:
        return module.generate([self.program], {self.program.name: self.also_accepted})

    @property
    def function(self) -> Callable[..., dict[str, Any]]:
        self._function = self._function or module.load_function(self.source, self.program.name)
        return self._function

    def _plain(self, outputs: Mapping[str, Any]) -> dict[str, Any]:
        return {name: plain(outputs[name], expr.type) for name, expr in self.program.outputs.items()}

    def evaluate(self, inputs: Mapping[str, Any]) -> dict[str, Any]:
        used = self.program.input_types
        return self._plain(
            self.function(**{identifier(name): value for name, value in inputs.items() if name in used})
        )

    def trace(self, inputs: Mapping[str, Any]) -> TracedRun:
        self._traced = self._traced or module.load_traced(module.generate_traced(self.program))
        case = self._traced(inputs)
        try:
            return TracedRun(self._plain(case._outputs()), None, case._trace.needed)
        except RulecError as error:
            return TracedRun({}, error, case._trace.needed)
        except ArithmeticError:
            return TracedRun({}, too_large(), case._trace.needed)


class Compiled:
    """`other_inputs` holds each decision's inputs in all versions, which every version accepts."""

    def __init__(
        self,
        snapshot: Snapshot,
        settings: Settings,
        other_inputs: Mapping[str, Mapping[str, Type]],
        report: Report | None = None,
    ) -> None:
        self.snapshot, self.other_inputs = snapshot, other_inputs
        self.lowering = Lowering(snapshot, settings, report or Report())
        self.rule_text = RuleText(snapshot, self, self.lowering.report)
        self._evaluators: dict[str, Evaluator] = {}

    def evaluator(self, decision: str) -> Evaluator:
        if decision not in self._evaluators:
            owners = self.snapshot.decision_owners(decision)
            if not owners:
                known = self.snapshot.decisions
                if decision in self.other_inputs:
                    advice: str | None = (
                        "another version has it: `rulec log` lists the filings, and `--at` picks one"
                    )
                    raise fault("unknown-decision", f"this version has no decision `{decision}`", help=advice)
                advice = did_you_mean(
                    decision,
                    known,
                    f"the decisions are {listed(known[:20])}" if known else "declare one under `decisions`",
                )
                raise fault("unknown-decision", f"there is no decision `{decision}`", help=advice)
            program = self.lowering.decision(owners[0], decision)
            self._evaluators[decision] = Evaluator(program, list(self.other_inputs.get(decision, ())))
        return self._evaluators[decision]

    def program(self, decision: str) -> Program:
        return self.evaluator(decision).program

    def input_types(self, decision: str) -> dict[str, Type]:
        """The inputs of this version of a decision, and then those of its other versions."""
        own = self.program(decision).input_types
        return own | {
            name: type for name, type in self.other_inputs.get(decision, {}).items() if name not in own
        }

    def read(self, decision: str, given: Mapping[str, Any]) -> dict[str, Any]:
        """Typed inputs. Those that the decision's scope declares are accepted even if it never uses them."""
        types = self.input_types(decision)
        scope = self.lowering.scope_of(self.program(decision).origin.provision)
        for name in given.keys() & scope.inputs.keys() - types.keys():
            provision, declared = scope.inputs[name]
            types[name] = self.lowering.resolve_type(declared.declaration, scope, provision)
        return read_inputs(given, types)

    def is_scope(self, provision: Provision, name: str) -> bool:
        own = self.lowering.scope_of(provision.id)
        return name not in own and self.lowering.named_scope(name, own) is not None

    def printable(self, provision: Provision, name: str) -> Any:
        scope = self.lowering.scope_of(provision.id)
        qualifier, _, name = name.rpartition(".")
        scope = (qualifier and self.lowering.named_scope(qualifier, scope)) or scope
        if name in scope.tables:
            return scope.tables[name][1]
        if name not in scope:
            elsewhere = self.lowering.scope_that_has(name, scope)
            advice = did_you_mean(
                name, [*scope.parameters, *scope.tables, *scope.rules], "declare it under `parameters`"
            )
            raise Unprintable(
                f"nothing is named `{name}` here",
                f"did you mean `{elsewhere}.{name}`?" if elsewhere else advice,
                code="unknown-name",
            )
        span = scope.declaration(name)
        try:
            member = self.lowering.member(scope, Name(span, name))
        except Mismatch as mismatch:
            raise Unprintable(mismatch.message, mismatch.help, code=mismatch.code) from None
        if member is None:
            raise Unprintable("")
        if isinstance(member, nodes.Input) or member.arguments:
            raise self._not_fixed(
                name, [name] if isinstance(member, nodes.Input) else list(dict(member.arguments))
            )
        program = self.lowering.program(
            "value", {"value": nodes.RuleRef(span, member.type, member.key)}, member.origin
        )
        _skip_if_faulty(program)
        if member.is_parameter:
            value = member.cases[0].value
            constants = [part.value for part in nodes.walk(value) if isinstance(part, nodes.Constant)]
            return printable(
                constants if member.type.item else constants[0], member.type, scope.parameters[name][1].typed
            )
        if program.inputs:
            raise self._not_fixed(name, list(program.input_types))
        try:
            return printable(Evaluator(program).evaluate({})["value"], member.type)
        except RulecError as error:
            raise Unprintable(error.diagnostics[0].message, error.diagnostics[0].help) from None

    def _not_fixed(self, name: str, needs: list[str]) -> Unprintable:
        message = f"`{name}` cannot be printed, because it depends on {listed(f'`{one}`' for one in needs)}"
        return Unprintable(
            message, 'print a parameter, or a worked example such as decide("decision", input="1").output'
        )

    def note_use(self, provision: Provision, decision: str) -> None:
        """Records that a provision's text or examples must be checked again when a decision changes."""
        for owner in self.snapshot.decision_owners(decision):
            self.lowering.uses.add(
                (self.snapshot.scope_root(provision.id).id, self.lowering.scope_of(owner.id).name)
            )

    def decide(self, provision: Provision, decision: str, given: Mapping[str, Any]) -> dict[str, Any]:
        evaluator = self.evaluator(decision)
        program = evaluator.program
        self.note_use(provision, decision)
        _skip_if_faulty(program)
        types = self.input_types(decision)
        outputs = evaluator.evaluate(
            self.read(
                decision, {name: as_input(value, types.get(name), name) for name, value in given.items()}
            )
        )
        return {name: printable(outputs[name], expr.type) for name, expr in program.outputs.items()}


def _skip_if_faulty(program: Program) -> None:
    """The fault has been reported where it stands, so the text adds no message of its own."""
    if any(units.has_fault(expr.type) for expr in program.expressions()):
        raise Unprintable("")
