"""Gathers the names that a scope declares."""

from dataclasses import dataclass, field
from functools import cached_property

from rulec.history.snapshot import Provision, Snapshot
from rulec.source import model, syntax
from rulec.source.positions import Report, Span


@dataclass(frozen=True)
class Definer:
    """One provision's say on a rule: an entry of its `rules`, or a column of one of its tables."""

    provision: Provision
    signature: syntax.Signature
    source: model.Rule | model.RuleTable


@dataclass
class Scope:
    """`name` prefixes the keys of its rules. A scope that no `scope:` declares is named by its citation."""

    name: str
    root: Provision
    members: list[Provision]
    types: dict[str, tuple[Provision, syntax.Declaration]] = field(default_factory=dict)
    inputs: dict[str, tuple[Provision, model.Input]] = field(default_factory=dict)
    parameters: dict[str, tuple[Provision, model.Parameter]] = field(default_factory=dict)
    tables: dict[str, tuple[Provision, model.RuleTable]] = field(default_factory=dict)
    rules: dict[str, list[Definer]] = field(default_factory=dict)

    @property
    def values(self) -> list[str]:
        return [*self.inputs, *self.parameters, *self.rules]

    def __contains__(self, name: str) -> bool:
        return name in self.inputs or name in self.parameters or name in self.rules

    def declaration(self, name: str) -> Span:
        """Where a value is first declared."""
        if name in self.rules:
            return self.rules[name][0].signature.name.span
        return (self.inputs.get(name) or self.parameters[name])[1].name.span

    @cached_property
    def choices(self) -> set[str]:
        pending = [declared for _, declared in self.types.values()]
        pending += [declared.declaration for _, declared in self.inputs.values()]
        found = set()
        while pending:
            declared = pending.pop()
            found |= {choice.name for choice in declared.choices}
            pending += [*filter(None, [declared.item]), *(member for _, member in declared.fields)]
        return found


def defined_under(snapshot: Snapshot, id: str) -> dict[str, list[Provision]]:
    """The rules that a provision and those under it define, each with the provisions that do."""
    defined: dict[str, list[Provision]] = {}
    for provision in snapshot.walk(id):
        content = provision.content
        for name in (
            *content.rules,
            *(one.name.name for table in content.tables.values() for one in table.signatures),
        ):
            defined.setdefault(name, []).append(provision)
    return defined


def gather(snapshot: Snapshot, root: Provision, report: Report) -> Scope:
    declared = root.content.scope
    scope = Scope(declared.name if declared else snapshot.citation(root.id), root, snapshot.members(root))
    taken: dict[tuple[str, str], tuple[str, Provision, Span]] = {}

    def claim(space: str, kind: str, name: str, provision: Provision, span: Span) -> bool:
        first_kind, first, first_span = taken.setdefault((space, name), (kind, provision, span))
        if first_span is span or kind == first_kind == "a rule":
            return True
        # Either may be the newer, so each place is told of the other.
        sides = ((provision, span, kind), (first, first_span, first_kind))
        for (here, place, _), (there, other_place, other_kind) in (sides, sides[::-1]):
            message = f"`{name}` is also {other_kind} in {snapshot.citation(there.id)}"
            advice = "rename one" + (
                ", or `amend` only the provision that has it" if kind == first_kind else ""
            )
            report.add(
                place,
                "duplicate-name",
                message,
                citation=snapshot.citation(here.id),
                related=(str(other_place),),
                help=advice,
            )
        return False

    for provision in scope.members:
        content = provision.content
        for name, declaration in content.types.items():
            if claim("types", "a type", name, provision, declaration.span):
                scope.types[name] = (provision, declaration)
        for name, given in content.inputs.items():
            if claim("values", "an input", name, provision, given.name.span):
                scope.inputs[name] = (provision, given)
        for name, parameter in content.parameters.items():
            if claim("values", "a parameter", name, provision, parameter.name.span):
                scope.parameters[name] = (provision, parameter)
        for name, table in content.tables.items():
            # A table may share its name with the rule that it defines.
            if claim(
                "tables" if name in (one.name.name for one in table.signatures) else "values",
                "a table",
                name,
                provision,
                table.name.span,
            ):
                scope.tables[name] = (provision, table)
        definers = [
            Definer(provision, one, table) for table in content.tables.values() for one in table.signatures
        ]
        for definer in definers + [
            Definer(provision, rule.signature, rule) for rule in content.rules.values()
        ]:
            rule = definer.signature.name
            if claim("values", "a rule", rule.name, provision, rule.span):
                scope.rules.setdefault(rule.name, []).append(definer)
    return scope
