"""Finds in which provisions a filing changes what is computed.

A change belongs to the provision that spells it out, and not to those that use the result. Renaming a rule, or
putting a parameter in place of its figure, computes what it did before and is no change.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from rulec.analysis.lint.counterparts import Counterparts
from rulec.analysis.lint.logic_shapes import LogicShapes
from rulec.analysis.lint.name_usage import NameUsage
from rulec.analysis.lint.word_changes import Figure
from rulec.book.driver import History
from rulec.history.snapshot import Provision
from rulec.history.timeline import AppliedFiling
from rulec.ir import nodes
from rulec.ir.nodes import Case, Input, Rule
from rulec.ir.scopes import defined_under
from rulec.source.model import RuleTable
from rulec_runtime.types import Type


class LogicChanges:
    """Without `figures`, putting one figure in place of another is no change, even inside a rule."""

    def __init__(
        self, history: History, applied: AppliedFiling, pairs: Counterparts, figures: bool = True
    ) -> None:
        self._history = history
        self._applied = applied
        self._pairs = pairs
        before, after = history.compile(applied.before).lowering, history.compile(applied.after).lowering
        self._before = LogicShapes(before, after, pairs.later, figures)
        self._after = LogicShapes(after, before, pairs.earlier, figures)
        self._usage: dict[str, NameUsage] = {}
        # Only such a filing can change what the names in an untouched provision mean.
        self._rearranges = any(_rearranges_names(applied, edit.id) for edit in applied.edits)

    def changes_in(self, id: str, is_marked: Callable[[Figure], bool]) -> bool:
        """Whether a provision computes otherwise, other than in parameters, cells and rules whose value `is_marked`."""
        old, new = self._pairs.earlier(id), self._pairs.later(id)
        if old and new:
            if not self._rearranges and _logic_as_written(old) == _logic_as_written(new):
                return False
            if self._frame_changes(old, new):
                return True
        return not all(is_marked(Figure(self.scope_root(id), name)) for name in self._changed_rules(old, new))

    def changed_figures(self, id: str) -> Iterator[Figure]:
        """The provision's parameters and tables that the logic uses, and whose values are new."""
        old, new = self._pairs.earlier(id), self._pairs.later(id)
        if new is None or (old and old.content is new.content):
            return
        root = self.scope_root(id)
        old_root = self._pairs.earlier(root)
        if old_root is None:
            return
        members = self._before.lowering.scope_of(old_root.id).members
        names = new.content.declared_words
        was = _figures_in(
            [member for member in members if not member.content.declared_words.isdisjoint(names)]
        )
        for name, value in _figures_in([new]).items():
            if was.get(name, value) != value and self.is_figure(Figure(root, name)):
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
        return bool(self._usage[owner.id].used_among([figure.name]))

    def stated_by(self, provision: Provision, printed: Sequence[Figure]) -> set[str] | None:
        """The provisions that hold the logic which this one's words state. None if they state none.

        That logic is the provision's own definitions or, if it has none, those that use the figures it prints.
        """
        own = [case for case in self._cases_in_scope(provision) if case.origin.provision == provision.id]
        stated = own or self._cases_that_use(provision, printed)
        if not stated:
            return None
        origins = [case.origin for case in stated]
        parts = (part for case in stated for part in (case.condition, case.value))
        for member in nodes.needed(self._after.lowering.members, *parts).values():
            origins += (
                [member.origin] if isinstance(member, Input) else [case.origin for case in member.cases]
            )
        return {origin.provision for origin in origins}

    def _cases_that_use(self, provision: Provision, printed: Sequence[Figure]) -> list[Case]:
        """The definitions, in any scope, that use a parameter of this provision's scope which it prints."""
        scope = self._after.lowering.scope_of(provision.id)
        keys = {f"{scope.name}.{name}" for name in scope.parameters if Figure(scope.root.id, name) in printed}
        if not keys:
            return []
        users = filter(None, map(self._applied.after.get, sorted(self._history.users.get(scope.name, ()))))
        cases = (case for user in (provision, *users) for case in self._cases_in_scope(user))
        return [case for case in cases if not keys.isdisjoint(nodes.keys(case.condition, case.value))]

    def _cases_in_scope(self, within: Provision) -> list[Case]:
        names = self._after.lowering.scope_of(within.id).rules
        members = (self._after.member(within, name) for name in names)
        return [case for rule in members if isinstance(rule, Rule) for case in rule.cases]

    def scope_root(self, id: str) -> str:
        snapshot = self._applied.after if self._applied.after.get(id) else self._applied.before
        return snapshot.scope_root(id).id

    def _frame_changes(self, old: Provision, new: Provision) -> bool:
        """Whether anything changes but its rules: its last day, its rank, its inputs or its outputs."""
        return (
            old.content.expires != new.content.expires
            or _ranks_change(self._applied, old, new)
            or self._inputs_change(old, new)
            or self._outputs_change(old, new)
        )

    def _changed_rules(self, old: Provision | None, new: Provision | None) -> Iterator[str]:
        names = {name for provision in (old, new) if provision for name in provision.content.defined_names}
        return (name for name in names if self._rule_changes(name, old, new))

    def _rule_changes(self, name: str, old: Provision | None, new: Provision | None) -> bool:
        either = new or old
        assert either
        was, now = self._before.member(old or either, name), self._after.member(either, name)
        if not (isinstance(was, Rule) and isinstance(now, Rule)):
            return self._is_lone_output(was, now)
        # The compiler fills in some things, such as the list that `provisions where` asks. Those are not its words.
        if old and new and _as_written(old, name) == _as_written(new, name):
            return self._before.names_used(was, old) != self._after.names_used(now, new)
        return self._differ(_own_cases(was, old), _own_cases(now, new))

    def _is_lone_output(self, was: Rule | Input | None, now: Rule | Input | None) -> bool:
        """Whether a rule that only one version has brings or takes an output. Any other counts where it is used."""
        if isinstance(was, Rule) and now is None:
            return self._before.is_own_output(was, self._after)
        return isinstance(now, Rule) and was is None and self._after.is_own_output(now, self._before)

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
        """An output that comes or goes with its rule is a change where that rule stands, and not here."""
        for name in old.content.decisions.keys() | new.content.decisions.keys():
            was, now = self._before.outputs(name), self._after.outputs(name)
            if any(self._differ(was[output], now[output]) for output in was.keys() & now.keys()):
                return True
            lost = (self._before.is_shared(was[output]) for output in was.keys() - now.keys())
            gained = (self._after.is_shared(now[output]) for output in now.keys() - was.keys())
            if any(lost) or any(gained):
                return True
        return False

    def _differ(self, was: Any, now: Any) -> bool:
        """Whether two things are spelled out otherwise, and also come to something else in the end."""
        if self._before.shape(was, whole=False) == self._after.shape(now, whole=False):
            return False
        return bool(self._before.shape(was, whole=True) != self._after.shape(now, whole=True))


def _own_cases(rule: Rule, provision: Provision | None) -> tuple[Any, ...]:
    """A provision's definitions of a rule. A table's cells are figures, so only what it looks up counts."""
    if provision is None:
        return ()
    cases = [case for case in rule.cases if case.origin.provision == provision.id and not case.origin.table]
    in_file_order = sorted(cases, key=lambda case: case.origin.span.locate())
    tables = [table for table in provision.content.tables.values() if rule.name in table.defined_names]
    return (
        *((tuple(dict(rule.arguments)), case.condition, case.value) for case in in_file_order),
        *(_lookup(table, rule.name) for table in tables),
    )


def _as_written(provision: Provision, name: str) -> Any:
    tables = [table for table in provision.content.tables.values() if name in table.defined_names]
    return provision.content.rules.get(name), [_lookup(table, name) for table in tables]


def _lookup(table: RuleTable, name: str) -> tuple[Any, ...]:
    """What a table tests, and which of its columns gives a rule."""
    return repr(table.lookup), table.defined_names.index(name)


def _figures_in(provisions: Iterable[Provision]) -> dict[str, Any]:
    """The value of each parameter, and the cells of each table, by name."""
    figures: dict[str, Any] = {}
    for content in (provision.content for provision in provisions):
        figures |= {name: _cells(table) for name, table in content.tables.items()}
        figures |= {name: parameter.value for name, parameter in content.parameters.items()}
    return figures


def _cells(table: RuleTable) -> Any:
    return [(row.bands, row.values) for row in table.rows], table.across and table.across.columns


def _logic_as_written(provision: Provision) -> Any:
    content = provision.content
    definitions = {name: _as_written(provision, name) for name in content.defined_names}
    return definitions, content.inputs, content.types, content.decisions, content.expires, _ranks(provision)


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
