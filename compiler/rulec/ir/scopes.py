"""The scopes of one version, and the names that each declares."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from rulec import trees
from rulec.history.snapshot import Provision, Snapshot
from rulec.ir.coercion import Mismatch
from rulec.ir.nodes import Origin
from rulec.source import model, syntax
from rulec.source.model import Part
from rulec.source.positions import Report, Span

T = TypeVar("T")


class Declared(NamedTuple, Generic[T]):
    """Something with a name, and the provision that declares it."""

    provision: Provision
    item: T


@dataclass(frozen=True)
class Definer:
    """One provision's say on a rule: an entry of its `rules`, or a column of one of its tables."""

    provision: Provision
    signature: syntax.Signature
    source: model.Rule | model.RuleTable


@dataclass
class Scope:
    """Provisions that share their names. `name` prefixes the keys of its rules."""

    name: str
    root: Provision
    members: list[Provision]
    types: dict[str, Declared[syntax.Declaration]] = field(default_factory=dict)
    inputs: dict[str, Declared[model.Input]] = field(default_factory=dict)
    parameters: dict[str, Declared[model.Parameter]] = field(default_factory=dict)
    tables: dict[str, Declared[model.RuleTable]] = field(default_factory=dict)
    rules: dict[str, list[Definer]] = field(default_factory=dict)

    @property
    def values(self) -> list[str]:
        return [*self.inputs, *self.parameters, *self.rules]

    def values_in(self, provisions: Sequence[Provision]) -> list[str]:
        """Those of `values` that some of its provisions declare or define."""
        if len(provisions) == len(self.members):
            return self.values
        contents = (provision.content for provision in provisions)
        names = (name for own in contents for name in (*own.inputs, *own.parameters, *own.defined_names))
        return [name for name in dict.fromkeys(names) if name in self]

    def __contains__(self, name: str) -> bool:
        return name in self.inputs or name in self.parameters or name in self.rules

    def declaration(self, name: str) -> Declared[syntax.Name]:
        """Where a value is first declared."""
        if name in self.rules:
            first = self.rules[name][0]
            return Declared(first.provision, first.signature.name)
        provision, item = self.inputs.get(name) or self.parameters[name]
        return Declared(provision, item.name)

    @cached_property
    def choices(self) -> set[str]:
        """Every word that a type or an input of the scope offers as a choice."""
        declared = [named.item for named in self.types.values()]
        declared += [given.item.declaration for given in self.inputs.values()]
        parts = trees.top_down(declared, lambda declaration: declaration.parts)
        return {choice.name for part in parts for choice in part.choices}


class Scopes:
    """Gathers each scope when it is first needed.

    `uses` records which named scopes each scope looks into, so that a change is checked there too.
    """

    def __init__(self, snapshot: Snapshot, report: Report, zone: str) -> None:
        self.snapshot = snapshot
        self.report = report
        self.zone = zone
        self.uses: set[tuple[str, str]] = set()
        self._by_root: dict[str, Scope] = {}

    def of(self, provision_id: str) -> Scope:
        root = self.snapshot.scope_root(provision_id)
        if root.id not in self._by_root:
            self._by_root[root.id] = _Gatherer(self.snapshot, root, self.report).gather()
        return self._by_root[root.id]

    def named(self, name: str, user: Scope) -> Scope | None:
        self.uses.add((user.root.id, name))
        owners = self.snapshot.scope_owners(name)
        return self.of(owners[0].id) if owners else None

    def other_that_has(self, name: str, own: Scope) -> str | None:
        """The name of another scope that declares a value."""
        for scope_name in self.snapshot.store.scope_owners:
            for owner in self.snapshot.scope_owners(scope_name):
                if owner.id != own.root.id and name in self.of(owner.id):
                    return scope_name
        return None

    def origin(self, provision: Provision, part: Part, span: Span) -> Origin:
        filing = provision.origins.get(part)
        return Origin(span, provision.id, self.snapshot.citation(provision.id), filing.name if filing else "")

    def report_mismatch(self, mismatch: Mismatch, provision: Provision) -> None:
        citation = self.snapshot.citation(provision.id)
        parts = {"unknown": mismatch.span.text} if mismatch.code == "unknown-name" else {}
        self.report.add(
            mismatch.span, mismatch.code, mismatch.message, citation=citation, help=mismatch.help, parts=parts
        )


def defined_under(snapshot: Snapshot, id: str) -> dict[str, list[Provision]]:
    """The rules that a provision and those under it define, each with the provisions that do."""
    defined: dict[str, list[Provision]] = {}
    for provision in snapshot.walk(id):
        for name in provision.content.defined_names:
            defined.setdefault(name, []).append(provision)
    return defined


class _Claim(NamedTuple):
    """A declaration of a name. `kind` is what it declares, in words."""

    kind: str
    provision: Provision
    span: Span


class _Gatherer:
    """Fills a scope from its provisions. A name that is already taken is reported and left out."""

    def __init__(self, snapshot: Snapshot, root: Provision, report: Report) -> None:
        self.snapshot = snapshot
        self.report = report
        self.scope = Scope(snapshot.scope_name(root), root, snapshot.members(root))
        self.taken: dict[tuple[str, str], _Claim] = {}

    def gather(self) -> Scope:
        for provision in self.scope.members:
            self.gather_declarations(provision)
            self.gather_definitions(provision)
        return self.scope

    def gather_declarations(self, provision: Provision) -> None:
        content, scope = provision.content, self.scope
        for name, declaration in content.types.items():
            if self.claim("types", name, _Claim("a type", provision, declaration.span)):
                scope.types[name] = Declared(provision, declaration)
        for name, given in content.inputs.items():
            if self.claim("values", name, _Claim("an input", provision, given.name.span)):
                scope.inputs[name] = Declared(provision, given)
        for name, parameter in content.parameters.items():
            if self.claim("values", name, _Claim("a parameter", provision, parameter.name.span)):
                scope.parameters[name] = Declared(provision, parameter)

    def gather_definitions(self, provision: Provision) -> None:
        definers = []
        for name, table in provision.content.tables.items():
            # A table may share its name with the rule that it defines.
            namespace = "tables" if name in table.defined_names else "values"
            if self.claim(namespace, name, _Claim("a table", provision, table.name.span)):
                self.scope.tables[name] = Declared(provision, table)
            definers += [Definer(provision, signature, table) for signature in table.signatures]
        definers += [Definer(provision, rule.signature, rule) for rule in provision.content.rules.values()]
        for definer in definers:
            defined = definer.signature.name
            if self.claim("values", defined.name, _Claim("a rule", provision, defined.span)):
                self.scope.rules.setdefault(defined.name, []).append(definer)

    def claim(self, namespace: str, name: str, claim: _Claim) -> bool:
        """Whether the name is free. Any number of provisions may define one rule."""
        first = self.taken.setdefault((namespace, name), claim)
        if first.span is claim.span or {first.kind, claim.kind} == {"a rule"}:
            return True
        # Either may be the newer, so each place is told of the other.
        self.report_duplicate(name, claim, first)
        self.report_duplicate(name, first, claim)
        return False

    def report_duplicate(self, name: str, here: _Claim, there: _Claim) -> None:
        advice = "rename one"
        if here.kind == there.kind:
            advice += ", or `amend` only the provision that has it"
        self.report.add(
            here.span,
            "duplicate-name",
            f"`{name}` is also {there.kind} in {self.snapshot.citation(there.provision.id)}",
            citation=self.snapshot.citation(here.provision.id),
            related=(str(there.span),),
            help=advice,
        )
