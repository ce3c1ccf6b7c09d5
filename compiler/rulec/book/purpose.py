"""Prints a filing's purpose, whose tags take figures and worked examples from the rules before it and after."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from rulec.book.compiled import Compiled
from rulec.book.driver import History
from rulec.document.blocks import Block, Table
from rulec.history import citations
from rulec.history.edits import Patch
from rulec.history.snapshot import ROOT
from rulec.ir.scopes import Scope
from rulec.prose.blocks import BlockReader
from rulec.prose.figures import Unprintable
from rulec.prose.rule_text import HeldTable, table_mark
from rulec.prose.sandbox import Budget, Names, deciding, render
from rulec.source.model import Template
from rulec.source.positions import Report
from rulec.source.tags import find_in_tags
from rulec.templating.dialects import SIDES
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.phrasing import did_you_mean, listed


@dataclass(frozen=True)
class Purpose:
    """The printed words, and the doubts about the inputs of its worked examples."""

    blocks: tuple[Block, ...]
    doubts: tuple[Diagnostic, ...]


def print_purpose(history: History, patch: Patch, template: Template) -> Purpose:
    """Raises RulecError if it cannot be printed."""
    tables: dict[str, Table] = {}
    budget = Budget()
    before, after = sides = [
        _Side(name, history.compile(snapshot, Report()), patch, tables, budget)
        for name, snapshot in zip(SIDES, (patch.before, patch.after), strict=True)
    ]
    names: dict[str, Any] = {side.name: Names(side.look_up) for side in sides}
    names |= {"cite": partial(_citation, after, before), "decide": _refuse_bare_decide}
    try:
        _check_each_name_has_a_side(template)
        text = (
            render(template.source, template.span.format, names, budget) if template.live else template.source
        )
        blocks = BlockReader(_refuse_note).blocks(text, tables)
    except Unprintable as problem:
        message = problem.message or "this cannot be printed until the faults in the rules are mended"
        span = find_in_tags(template.span, problem.near)
        raise RulecError(span.diagnostic(problem.code, message, help=problem.help)) from None
    return Purpose(blocks, tuple(dict.fromkeys(doubt for side in sides for doubt in side.doubts())))


def touched_scopes(compiled: Compiled, patch: Patch) -> list[Scope]:
    """The scopes of one version in which a filing changes, adds or repeals something."""
    held = {}
    for edit in patch.edits:
        home = patch.after if patch.after.get(edit.id) else patch.before
        nearest = next(
            (above for above in reversed(home.path(edit.id)) if compiled.snapshot.get(above.id)), None
        )
        if nearest and nearest.id != ROOT:
            scope = compiled.lowering.scope_of(nearest.id)
            held[scope.root.id] = scope
    return list(held.values())


class _Side:
    """What `before` or `after` stands for."""

    def __init__(
        self, name: str, compiled: Compiled, patch: Patch, tables: dict[str, Table], budget: Budget
    ) -> None:
        self.name = name
        self.compiled = compiled
        self._scopes = touched_scopes(compiled, patch)
        self._tables = tables
        self._budget = budget

    def look_up(self, name: str) -> Any:
        if name == "decide":
            return deciding(self._decide, self._budget)
        holders = [scope for scope in self._scopes if name in scope or name in scope.tables]
        if len(holders) > 1:
            forms = listed((f"`{self.name}.{scope.name}.{name}`" for scope in holders), "or")
            message = f"more than one scope that this filing changes has `{name}`"
            raise Unprintable(message, f"write {forms}", name, "ambiguous-name")
        if holders:
            return self._value(holders[0], name)
        if owners := self.compiled.snapshot.scope_owners(name):
            return Names(partial(self._value, self.compiled.lowering.scope_of(owners[0].id)))
        known = [own for scope in self._scopes for own in (*scope.parameters, *scope.tables, *scope.rules)]
        advice = did_you_mean(name, known, f"for a name in another scope, write `{self.name}.SCOPE.{name}`")
        raise Unprintable(f"nothing is named `{name}` {self.name} this filing", advice, name, "unknown-name")

    def doubts(self) -> list[Diagnostic]:
        return [doubt for doubts in self.compiled.printed_values.doubts.values() for doubt in doubts]

    def _value(self, scope: Scope, name: str) -> Any:
        try:
            value = self.compiled.printed_values.printable(scope.root, name)
        except Unprintable as problem:
            raise Unprintable(problem.message, problem.help, name, problem.code) from None
        if isinstance(value, HeldTable):
            return table_mark(self.compiled.rule_text.grid(value), self._tables)
        return value

    def _decide(self, decision: str, given: Mapping[str, Any]) -> dict[str, Any]:
        owner = self.compiled.snapshot[self.compiled.program(decision).origin.provision]
        return self.compiled.printed_values.decide(owner, decision, given)


def _citation(after: _Side, before: _Side, written: str) -> str:
    """A citation in full. One that the filing repeals is printed as it stood."""
    faults: list[Diagnostic] = []
    for snapshot in (after.compiled.snapshot, before.compiled.snapshot):
        try:
            return snapshot.citation(citations.search(snapshot, written).id)
        except RulecError as error:
            faults += error.diagnostics
    raise Unprintable(faults[0].message, faults[0].help, written, faults[0].code)


def _check_each_name_has_a_side(template: Template) -> None:
    for used in template.names:
        if used.name.partition(".")[0] not in SIDES:
            raise _has_no_side(used.name)


def _has_no_side(name: str) -> Unprintable:
    advice = f"write `before.{name}` or `after.{name}`"
    return Unprintable(f"a purpose must say which version `{name}` comes from", advice, name, "unknown-name")


def _refuse_bare_decide(*_: Any, **__: Any) -> None:
    raise _has_no_side("decide")


def _refuse_note(name: str) -> tuple[str, str]:
    raise Unprintable(f"a purpose has no notes, so [^{name}] marks nothing", "put the words in the text")
