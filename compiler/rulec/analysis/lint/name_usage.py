"""Warns of figures that no text prints, idle exceptions, futile comparisons, and new names that nothing uses."""

from collections.abc import Collection, Container, Iterable, Iterator

from rulec.analysis.lint.acknowledgements import ProvisionWarning, warning
from rulec.book.driver import History
from rulec.history.dependents import mentions
from rulec.history.edits import Edit
from rulec.history.reach import is_scope
from rulec.history.snapshot import Provision, Snapshot
from rulec.history.timeline import AppliedFiling
from rulec.ir import futile, nodes
from rulec.ir.checks import lower_scope
from rulec.ir.lowering import Lowering
from rulec.ir.scopes import defined_under
from rulec.source import syntax
from rulec.source.positions import Span
from rulec_runtime.errors import Diagnostic
from rulec_runtime.phrasing import did_you_mean


class NameUsage:
    """Which of a scope's names some logic uses, and which some text prints, in it or in another scope."""

    def __init__(
        self, history: History, snapshot: Snapshot, within: Provision, only: Container[str] | None = None
    ) -> None:
        """With `only`, it warns just of those provisions."""
        lowering = history.compile(snapshot).lowering
        self.snapshot = snapshot
        self._lowering = lowering
        self.scope = lowering.scope_of(within.id)
        self._members = [member for member in self.scope.members if only is None or member.id in only]
        self._outsiders = self._outside_users(history)
        self.printed = _printed_names(self.scope.members) | self._own_names(_printed_names(self._outsiders))

    def used_among(self, names: Collection[str]) -> set[str]:
        """Only the provisions that spell one of the names are compiled. A table may spell it with spaces."""
        words = {name.lower() for name in names}
        users = [found for found in (*self.scope.members, *self._outsiders) if mentions(found.content, words)]
        expiries = (member.content.expires for member in self.scope.members)
        used = {stated.name for stated in expiries if isinstance(stated, syntax.Name)}
        return (used | self._own_names(_used_keys(self._lowering, users))).intersection(names)

    def _outside_users(self, history: History) -> list[Provision]:
        """The provisions outside the scope that may use its names."""
        ids = history.users.get(self.scope.name, set()) - {self.scope.root.id}
        outsiders: list[Provision] = []
        for user in filter(None, map(self.snapshot.get, sorted(ids))):
            outsiders += self.snapshot.members(user) if is_scope(user) else [user]
        return outsiders

    def _own_names(self, qualified: Iterable[str]) -> set[str]:
        """Those of some `scope.name` keys that are this scope's, as bare names."""
        prefix = f"{self.scope.name}."
        return {key.removeprefix(prefix) for key in qualified if key.startswith(prefix)}

    def is_idle(self, name: str) -> bool:
        """Whether nothing uses or prints a name, and no second provision defines it."""
        definers = self.scope.rules.get(name, ())
        return not self.used_among([name]) and name not in self.printed and len(definers) < 2

    def unprinted(self) -> Iterator[ProvisionWarning]:
        """A warning for each table, and each parameter in use, that no text prints."""
        parameters = {name for provision in self._members for name in provision.content.parameters}
        in_use = self.used_among(parameters - self.printed)
        for provision in self._members:
            for name, parameter in provision.content.parameters.items():
                if name in in_use:
                    yield self._not_printed(provision, "parameter", name, parameter.name.span)
            for name, table in provision.content.tables.items():
                if name not in self.printed:
                    yield self._not_printed(provision, "table", name, table.name.span)

    def _not_printed(self, provision: Provision, kind: str, name: str, span: Span) -> ProvisionWarning:
        message = f"the logic uses the {kind} `{name}`, but no text prints it"
        advice = f"put {{{{ {name} }}}} in the text"
        return warning(self.snapshot, provision, span, "unprinted-parameter", message, advice)

    def futile_comparisons(self) -> Iterator[ProvisionWarning]:
        """A warning for each comparison in the scope that its types show can never be true."""
        lowering = self._lowering
        lower_scope(lowering, self.scope, {member.id for member in self._members})
        comparisons = list(
            nodes.comparisons_in(
                lowering.members[f"{self.scope.name}.{name}"] for name in self.scope.values_in(self._members)
            )
        )
        for provision in self._members:
            for claim in (claim.definition for claim in provision.content.claims):
                program = lowering.condition(provision, ("claims",), claim.value, claim.condition)
                comparisons += [
                    (origin, test) for origin, test in program.comparisons() if origin is program.origin
                ]
        for origin, diagnostic in futile.among(comparisons, lowering.members):
            yield ProvisionWarning(self.snapshot[origin.provision], diagnostic)

    def idle_exceptions(self) -> Iterator[ProvisionWarning]:
        """A warning for each exception that displaces nothing, as when its rule's name is misspelled."""
        for provision in self._members:
            displaceable = self._displaceable_rules(provision)
            if displaceable and (idle := self._idle_exception(provision, displaceable)):
                yield idle

    def _displaceable_rules(self, provision: Provision) -> set[str]:
        """The rules defined under the provisions that this one is notwithstanding, unless by it alone."""
        names = set()
        for link in map(provision.link, provision.content.notwithstanding):
            if link and self.snapshot.get(link.target):
                defined = defined_under(self.snapshot, link.target)
                names |= {name for name, definers in defined.items() if definers != [provision]}
        return names

    def _idle_exception(self, provision: Provision, displaceable: set[str]) -> ProvisionWarning | None:
        content = provision.content
        own_rules = defined_under(self.snapshot, provision.id)
        strays = [name for name in content.rules if name not in displaceable and self.is_idle(name)]
        if strays:
            suspect = strays[0]
            subject, span = f"`{suspect}`", content.rules[suspect].signature.span
        elif displaceable.isdisjoint(own_rules) and (own_rules or content.parameters):
            suspect = next(iter(own_rules), "")
            subject, span = "this provision", content.notwithstanding[0].span
        else:
            return None
        message = f"{subject} displaces no rule of the provision that it is notwithstanding"
        advice = did_you_mean(suspect, displaceable, "define the rule that it is to displace")
        return warning(self.snapshot, provision, span, "idle-exception", message, advice)


def _used_keys(lowering: Lowering, provisions: Iterable[Provision]) -> list[str]:
    """The keys of all that the decisions and rules of these provisions refer to."""
    by_scope: dict[str, dict[str, Provision]] = {}
    for provision in provisions:
        by_scope.setdefault(lowering.scope_of(provision.id).root.id, {})[provision.id] = provision
    exprs: list[nodes.Expr] = []
    for root, own in by_scope.items():
        scope = lowering.scope_of(root)
        for program in lower_scope(lowering, scope, own):
            exprs += program.outputs.values()
        for name in scope.values_in(list(own.values())):
            exprs += lowering.members[f"{scope.name}.{name}"].parts
    return [*nodes.keys(*exprs), *lowering.polled]


def _printed_names(provisions: Iterable[Provision]) -> set[str]:
    templates = (template for provision in provisions for template in provision.content.templates)
    return {name.name for template in templates for name in template.names}


def unused_additions(history: History, applied: AppliedFiling) -> Iterator[tuple[Edit, Diagnostic]]:
    """The amendments that add a name which nothing uses.

    Such a name is often misspelled, and then the one that it was to replace stays in force.
    """
    for edit in applied.edits:
        added = _added_names(applied, edit) if edit.verb == "amend" else []
        if not added:
            continue
        provision = applied.after[edit.id]
        usage = NameUsage(history, applied.after, provision)
        for name, span in added:
            if usage.is_idle(name):
                message = f"`{name}` is new here, and nothing uses it"
                advice = did_you_mean(name, set(usage.scope.values) - {name}, "use it, or delete it")
                yield edit, warning(applied.after, provision, span, "unused-name", message, advice).diagnostic


def _added_names(applied: AppliedFiling, edit: Edit) -> list[tuple[str, Span]]:
    """The entries, other than tables, that an amendment adds to its provision, and where each is written."""
    old, new = applied.before[edit.id].content, applied.after[edit.id].content
    return [
        (name, span)
        for (key, name), span in edit.change.entries.items()
        if key != "tables" and name in getattr(new, key) and name not in getattr(old, key)
    ]
