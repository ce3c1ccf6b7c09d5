"""Finds in which provisions a filing changes what is computed.

A change belongs to the provision that spells it out, and not to those that use the result. Renaming a rule, or
putting a parameter in place of its figure, computes what it did before and is no change.
"""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from fractions import Fraction
from typing import Any

from rulec.analysis.lint.name_usage import NameUsage
from rulec.analysis.lint.word_changes import Figure
from rulec.book.compiled import Compiled
from rulec.book.driver import History
from rulec.history.snapshot import Provision
from rulec.history.timeline import AppliedFiling
from rulec.ir import nodes
from rulec.ir.nodes import Constant, Expr, Input, InputRef, Rule, RuleRef
from rulec.ir.scopes import defined_under
from rulec.source.model import RuleTable
from rulec_runtime.types import NUMERIC_KINDS, Type


class LogicChanges:
    def __init__(self, history: History, applied: AppliedFiling, before: Compiled, after: Compiled) -> None:
        self._history = history
        self._applied = applied
        self._before = _Side(before, after)
        self._after = _Side(after, before)
        self._usage: dict[str, NameUsage] = {}
        # Only such a filing can change what the names in an untouched provision mean.
        self._rearranges = any(_rearranges_names(applied, edit.id) for edit in applied.edits)

    def changes_in(self, id: str) -> bool:
        """Whether a provision computes otherwise, even where every figure is as it was."""
        old, new = self._applied.before.get(id), self._applied.after.get(id)
        if old is None or new is None:
            return self._rules_change(old, new)
        if not self._rearranges and _logic_as_written(old) == _logic_as_written(new):
            return False
        if self._rules_change(old, new) or _ranks_change(self._applied, old, new):
            return True
        return self._inputs_change(old, new) or self._outputs_change(old, new)

    def changed_figures(self, id: str) -> Iterator[Figure]:
        """The provision's parameters and tables that the logic uses, and whose values are new."""
        old, new = self._applied.before.get(id), self._applied.after.get(id)
        if new is None or (old and old.content is new.content):
            return
        root = self._applied.after.scope_root(id).id
        if not self._applied.before.get(root):
            return
        earlier = self._before.lowering.scope_of(root)
        was = {name: _cells(table.item) for name, table in earlier.tables.items()}
        was |= {name: parameter.item.value for name, parameter in earlier.parameters.items()}
        now = {name: _cells(table) for name, table in new.content.tables.items()}
        now |= {name: parameter.value for name, parameter in new.content.parameters.items()}
        for name in now:
            if name in was and was[name] != now[name] and self.is_figure(Figure(root, name)):
                yield Figure(root, name)

    def is_figure(self, figure: Figure) -> bool:
        """Whether a name is computed, or computed with. A parameter that is only printed is not."""
        after = self._applied.after
        scope = self._after.lowering.scope_of(figure.scope_root)
        if figure.name not in scope.parameters:
            return True
        owner = after.scope_root(scope.parameters[figure.name].provision.id)
        if owner.id not in self._usage:
            self._usage[owner.id] = NameUsage(self._history, after, owner)
        return figure.name in self._usage[owner.id].used

    def stated_by(self, provision: Provision, printed: Sequence[Figure]) -> set[str] | None:
        """The provisions that hold the logic which this one's words state. None if they state none.

        That logic is the provision's own definitions or, if it has none, those that use the figures it prints.
        """
        lowering, scope = self._after.lowering, self._after.lowering.scope_of(provision.id)
        figures = {
            f"{scope.name}.{name}"
            for root, name in printed
            if root == scope.root.id and name in scope.parameters
        }
        rules = [
            rule for name in scope.rules if isinstance(rule := self._after.member(provision, name), Rule)
        ]
        cases = [case for rule in rules for case in rule.cases]
        own = [case for case in cases if case.origin.provision == provision.id]
        stated = own or [
            case for case in cases if not figures.isdisjoint(nodes.keys(case.condition, case.value))
        ]
        if not stated:
            return None
        used = nodes.needed(
            lowering.members, *(part for case in stated for part in (case.condition, case.value))
        )
        origins = [case.origin for case in stated]
        for member in used.values():
            origins += (
                [member.origin] if isinstance(member, Input) else [case.origin for case in member.cases]
            )
        return {origin.provision for origin in origins}

    def scope_root(self, id: str) -> str:
        snapshot = self._applied.after if self._applied.after.get(id) else self._applied.before
        return snapshot.scope_root(id).id

    def _rules_change(self, old: Provision | None, new: Provision | None) -> bool:
        """Whether it defines otherwise a rule that both versions have. A new rule counts where it is used."""
        names = {name for provision in (old, new) if provision for name in provision.content.defined_names}
        return any(self._rule_changes(name, old, new) for name in names)

    def _rule_changes(self, name: str, old: Provision | None, new: Provision | None) -> bool:
        home = new or old
        assert home
        was, now = self._before.member(home, name), self._after.member(home, name)
        if not (isinstance(was, Rule) and isinstance(now, Rule)):
            return False
        # The compiler fills in some things, such as the list that `provisions where` asks. Those are not its words.
        if old and new and _as_written(old, name) == _as_written(new, name):
            return self._before.names_used(was, old) != self._after.names_used(now, new)
        return self._differ(_own_cases(was, old), _own_cases(now, new))

    def _inputs_change(self, old: Provision, new: Provision) -> bool:
        for name in old.content.inputs.keys() | new.content.inputs.keys():
            was, now = self._before.member(old, name), self._after.member(new, name)
            if was is None or now is None:
                continue
            if not (isinstance(was, Input) and isinstance(now, Input)):
                return True
            if not _only_gains_choices(was.type, now.type) or self._differ(was.parts, now.parts):
                return True
        return False

    def _outputs_change(self, old: Provision, new: Provision) -> bool:
        for name in old.content.decisions.keys() & new.content.decisions.keys():
            was = self._before.lowering.decision(old, name).outputs
            now = self._after.lowering.decision(new, name).outputs
            if any(self._differ(was[output], now[output]) for output in was.keys() & now.keys()):
                return True
        return False

    def _differ(self, was: Any, now: Any) -> bool:
        """Whether two things are spelled out otherwise, and also come to something else in the end."""
        if self._before.shape(was, whole=False) == self._after.shape(now, whole=False):
            return False
        return bool(self._before.shape(was, whole=True) != self._after.shape(now, whole=True))


class _Side:
    """One of the two versions. It gives logic in a form to compare with the other's."""

    def __init__(self, compiled: Compiled, other: Compiled) -> None:
        self.lowering = compiled.lowering
        self._other = other.lowering
        self._shapes: dict[tuple[str, bool], int] = {}

    def member(self, near: Provision, name: str) -> Rule | Input | None:
        """What a name means in a provision, or at the place where this version would have that provision."""
        snapshot = self.lowering.snapshot
        path = [near] if snapshot.get(near.id) else self._other.snapshot.path(near.id)
        held = [provision.id for provision in path if snapshot.get(provision.id)]
        if not held or (
            held[-1] != near.id and any(provision.content.scope for provision in path[len(held) :])
        ):
            return None
        scope = self.lowering.scope_of(held[-1])
        return self.lowering.member(scope, scope.declaration(name).item) if name in scope else None

    def names_used(self, rule: Rule, provision: Provision) -> set[str]:
        """The rules and inputs that a provision's definitions of a rule name. A word may instead be a choice."""
        own = [case for case in rule.cases if case.origin.provision == provision.id]
        keys = nodes.keys(*(part for case in own for part in (case.condition, case.value)))
        return {self.lowering.members[key].name for key in keys}

    def shape(self, part: Any, *, whole: bool) -> Any:
        """A name that both versions have stands for itself, unless it is to be spelled out `whole`."""
        if isinstance(part, RuleRef | InputRef):
            arguments = self.shape(part.parts, whole=whole)
            member = self._member_shape(self.lowering.members[part.key], whole)
            return (member, arguments) if arguments else member
        if isinstance(part, Constant):
            value = Fraction(part.value) if part.type.kind in NUMERIC_KINDS else part.value
            return hash((part.type.kind if part.type.kind != "integer" else "number", repr(value)))
        if isinstance(part, Expr):
            written = (
                getattr(part, field.name) for field in fields(part) if field.compare and field.name != "type"
            )
            return hash((type(part).__name__, *(self.shape(value, whole=whole) for value in written)))
        if isinstance(part, tuple):
            return tuple(self.shape(item, whole=whole) for item in part)
        return part

    def _member_shape(self, member: Rule | Input, whole: bool) -> int:
        if (member.key, whole) not in self._shapes:
            self._shapes[member.key, whole] = self._new_member_shape(member, whole)
        return self._shapes[member.key, whole]

    def _new_member_shape(self, member: Rule | Input, whole: bool) -> int:
        if isinstance(member, Input):
            return hash(("input", member.name))
        if not whole and self._is_shared(member):
            return hash(("rule", member.key))
        if len(member.cases) == 1 and member.cases[0].always:
            shape: int = self.shape(member.cases[0].value, whole=whole)
            return shape
        return hash(
            self.shape(
                tuple((case.condition, case.value, case.yields_to) for case in member.cases), whole=whole
            )
        )

    def _is_shared(self, rule: Rule) -> bool:
        root = self.lowering.snapshot.scope_root(rule.origin.provision)
        if not self._other.snapshot.get(root.id):
            return False
        scope = self._other.scope_of(root.id)
        return scope.name == rule.scope and rule.name in scope


def _own_cases(rule: Rule, provision: Provision | None) -> tuple[Any, ...]:
    """A provision's definitions of a rule. A table's cells are figures, so only what it looks up counts."""
    if provision is None:
        return ()
    cases = [case for case in rule.cases if case.origin.provision == provision.id and not case.origin.table]
    in_file_order = sorted(cases, key=lambda case: case.origin.span.locate())
    tables = [table for table in provision.content.tables.values() if rule.name in table.defined_names]
    return (
        *((case.condition, case.value) for case in in_file_order),
        *(_lookup(table, rule.name) for table in tables),
    )


def _as_written(provision: Provision, name: str) -> Any:
    tables = [table for table in provision.content.tables.values() if name in table.defined_names]
    return provision.content.rules.get(name), [_lookup(table, name) for table in tables]


def _lookup(table: RuleTable, name: str) -> tuple[Any, ...]:
    """What a table tests, and which of its columns gives a rule."""
    subjects = [*table.subjects, table.across.subject] if table.across else table.subjects
    return repr(list(subjects)), table.defined_names.index(name)


def _cells(table: RuleTable) -> Any:
    return [(row.bands, row.values) for row in table.rows], table.across and table.across.bands


def _logic_as_written(provision: Provision) -> Any:
    content = provision.content
    definitions = {name: _as_written(provision, name) for name in content.defined_names}
    return definitions, content.inputs, content.types, content.decisions, _ranks(provision)


def _rearranges_names(applied: AppliedFiling, id: str) -> bool:
    old, new = applied.before.get(id), applied.after.get(id)
    if old is None or new is None:
        return any(provision and provision.content.declares_names for provision in (old, new))
    names = [
        (
            content.scope,
            content.types,
            set(content.inputs),
            set(content.parameters),
            set(content.defined_names),
        )
        for content in (old.content, new.content)
    ]
    return old.parent != new.parent or names[0] != names[1]


def _ranks(provision: Provision) -> tuple[set[str], set[tuple[Any, ...]]]:
    readings = provision.content.readings
    cited = [
        *provision.content.notwithstanding,
        *(cited for reading in readings for cited in reading.outranks),
    ]
    preferred = [reading.prefer for reading in readings if reading.prefer]
    return (
        {link.target for link in map(provision.link, cited) if link},
        {(prefer.table.text, prefer.row, prefer.column) for prefer in preferred},
    )


def _ranks_change(applied: AppliedFiling, old: Provision, new: Provision) -> bool:
    """Whether it ranks otherwise against a provision that both versions have, and that defines a rule of its own."""
    (was, old_preferences), (now, new_preferences) = _ranks(old), _ranks(new)
    own = defined_under(applied.after, new.id).keys()
    kept = [id for id in was ^ now if applied.before.get(id) and applied.after.get(id)]
    return old_preferences != new_preferences or any(
        own & defined_under(applied.after, id).keys() for id in kept
    )


def _only_gains_choices(was: Type, now: Type) -> bool:
    """Whether an input accepts all that it did. A further choice changes no answer to the facts of before."""
    if was.item and now.item:
        return was.optional == now.optional and _only_gains_choices(was.item, now.item)
    return set(was.choices) <= set(now.choices) and replace(was, choices=()) == replace(now, choices=())
