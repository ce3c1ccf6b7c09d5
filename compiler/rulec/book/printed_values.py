"""What rule text may print from the logic: parameters, tables, fixed rules and worked examples."""

from collections.abc import Iterable, Mapping
from typing import Any

from rulec.book import input_doubts
from rulec.book.decisions import Decisions
from rulec.book.evaluator import Evaluator
from rulec.history.snapshot import Provision
from rulec.ir import nodes
from rulec.ir.coercion import Mismatch
from rulec.ir.scopes import Scope
from rulec.prose.figures import Unprintable, as_input, printable
from rulec.prose.rule_text import HeldTable
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.phrasing import did_you_mean, listed


class PrintedValues:
    """Each method raises Unprintable, with no message where the fault has been reported in the logic."""

    def __init__(self, decisions: Decisions) -> None:
        self._decisions = decisions
        self._lowering = decisions.lowering
        self._scopes = decisions.lowering.scopes
        # By provision, the doubts about the inputs of the worked examples that it has printed.
        self.doubts: dict[str, dict[Diagnostic, None]] = {}

    def is_scope(self, provision: Provision, name: str) -> bool:
        own = self._scopes.of(provision.id)
        return name not in own and self._scopes.named(name, own) is not None

    def printable(self, provision: Provision, name: str) -> Any:
        """The value of `name` or `scope.name` in a provision's text."""
        scope = self._scopes.of(provision.id)
        qualifier, _, name = name.rpartition(".")
        if qualifier:
            scope = self._scopes.named(qualifier, scope) or scope
        if name in scope.tables:
            return HeldTable(*scope.tables[name])
        rule = self._rule(scope, name)
        use = nodes.RuleRef(rule.origin.span, rule.type, rule.key)
        program = self._lowering.program("value", {"value": use}, rule.origin)
        _skip_if_faulty(program)
        if rule.is_parameter:
            return _as_typed(rule, scope.parameters[name].item.typed)
        if program.inputs:
            raise _not_fixed(name, program.input_types)
        try:
            return printable(Evaluator(program).evaluate({})["value"], rule.type)
        except RulecError as error:
            raise Unprintable(error.diagnostics[0].message, error.diagnostics[0].help) from None

    def decide(self, provision: Provision, decision: str, given: Mapping[str, Any]) -> dict[str, Any]:
        """The outputs of a worked example."""
        evaluator = self._decisions.evaluator(decision)
        self._decisions.note_use(provision, decision)
        _skip_if_faulty(evaluator.program)
        types = self._decisions.input_types(decision)
        inputs = {name: as_input(value, types.get(name), name) for name, value in given.items()}
        doubts = input_doubts.in_all(inputs, types, from_python=True)
        self.doubts.setdefault(provision.id, {}).update(dict.fromkeys(doubts))
        outputs = evaluator.evaluate(self._decisions.read(decision, inputs))
        return {name: printable(outputs[name], expr.type) for name, expr in evaluator.program.outputs.items()}

    def _rule(self, scope: Scope, name: str) -> nodes.Rule:
        """A rule or a parameter that takes no arguments."""
        if name not in scope:
            raise self._unknown(scope, name)
        try:
            member = self._lowering.member(scope, scope.declaration(name).item)
        except Mismatch as mismatch:
            raise Unprintable(mismatch.message, mismatch.help, code=mismatch.code) from None
        if member is None:
            raise Unprintable("")
        if isinstance(member, nodes.Input):
            raise _not_fixed(name, [name])
        if member.arguments:
            raise _not_fixed(name, dict(member.arguments))
        return member

    def _unknown(self, scope: Scope, name: str) -> Unprintable:
        known = [*scope.parameters, *scope.tables, *scope.rules]
        advice = did_you_mean(name, known, "declare it under `parameters`")
        if elsewhere := self._scopes.other_that_has(name, scope):
            advice = f"did you mean `{elsewhere}.{name}`?"
        return Unprintable(f"nothing is named `{name}` here", advice, code="unknown-name")


def _as_typed(parameter: nodes.Rule, typed: str | tuple[str, ...]) -> Any:
    constants = [
        part.value for part in nodes.walk(parameter.cases[0].value) if isinstance(part, nodes.Constant)
    ]
    return printable(constants if parameter.type.item else constants[0], parameter.type, typed)


def _not_fixed(name: str, needs: Iterable[str]) -> Unprintable:
    message = f"`{name}` cannot be printed, because it depends on {listed(f'`{need}`' for need in needs)}"
    return Unprintable(
        message, 'print a parameter, or a worked example such as decide("decision", input="1").output'
    )


def _skip_if_faulty(program: nodes.Program) -> None:
    if program.has_fault:
        raise Unprintable("")
