"""Warns of names that are not used as their provisions suggest: unprinted, idle or stray."""

from collections.abc import Iterator

from rulec.analysis.lint.acknowledgements import Finding, warning
from rulec.book.driver import History
from rulec.history.apply import Edit
from rulec.history.reach import is_scope
from rulec.history.snapshot import Provision, Snapshot
from rulec.ir import nodes
from rulec.ir.checks import lower_scope
from rulec.ir.scopes import defined_under
from rulec_runtime.phrasing import did_you_mean


class Usage:
    """Which of a scope's names some logic uses, and which some text prints, in it or in another scope."""

    def __init__(self, history: History, snapshot: Snapshot, within: Provision) -> None:
        lowering = history.compile(snapshot).lowering
        self.snapshot, self.scope = snapshot, lowering.scope_of(within.id)
        prefix = f"{self.scope.name}."
        others = filter(
            None, map(snapshot.get, sorted(history.users.get(self.scope.name, set()) - {self.scope.root.id}))
        )
        outsiders = [
            member for other in others for member in (snapshot.members(other) if is_scope(other) else [other])
        ]
        exprs = []
        for scope in {
            one.name: one for one in (self.scope, *(lowering.scope_of(one.id) for one in outsiders))
        }.values():
            exprs += [expr for program in lower_scope(lowering, scope) for expr in program.outputs.values()]
            exprs += [
                part for name in scope.values for part in lowering.members[f"{scope.name}.{name}"].parts
            ]
        self.used = {
            key.removeprefix(prefix)
            for key in (*nodes.keys(*exprs), *lowering.polled)
            if key.startswith(prefix)
        }
        self.printed = {name for member in self.scope.members for name in _printed_by(member)}
        self.printed |= {
            name.removeprefix(prefix)
            for one in outsiders
            for name in _printed_by(one)
            if name.startswith(prefix)
        }

    def unprinted(self) -> Iterator[Finding]:
        scope = self.scope
        named = [
            ("parameter", provision, one.name)
            for name, (provision, one) in scope.parameters.items()
            if name in self.used
        ]
        for kind, provision, name in named + [
            ("table", provision, one.name) for provision, one in scope.tables.values()
        ]:
            if name.name not in self.printed:
                message = f"the logic uses the {kind} `{name.name}`, but no text prints it"
                yield warning(
                    self.snapshot,
                    provision,
                    name.span,
                    "unprinted-parameter",
                    message,
                    f"put {{{{ {name.name} }}}} in the text",
                )

    def idle_exceptions(self) -> Iterator[Finding]:
        """A misspelt rule name leaves an exception that reads well and does nothing."""
        snapshot = self.snapshot
        for provision in (member for member in self.scope.members if member.content.notwithstanding):
            content, own = provision.content, defined_under(snapshot, provision.id)
            targets = [
                link.target
                for link in map(provision.link, content.notwithstanding)
                if link and snapshot.get(link.target)
            ]
            theirs = {
                name
                for target in targets
                for name, definers in defined_under(snapshot, target).items()
                if definers != [provision]
            }
            strays = [name for name in content.rules if name not in theirs and self._is_idle(name)]
            if theirs and (strays or (own.keys().isdisjoint(theirs) and (own or content.parameters))):
                subject = f"`{strays[0]}`" if strays else "this provision"
                span = content.rules[strays[0]].signature.span if strays else content.notwithstanding[0].span
                advice = did_you_mean(
                    next(iter(strays or own), ""), theirs, "define the rule that it is to displace"
                )
                yield warning(
                    snapshot,
                    provision,
                    span,
                    "idle-exception",
                    f"{subject} displaces no rule of the provision that it is notwithstanding",
                    advice,
                )

    def strays(self, edit: Edit, names: list[tuple[str, str]]) -> Iterator[Finding]:
        """A misspelt name in an amendment adds something that nothing uses, and leaves the old one in force."""
        for key, name in names:
            if self._is_idle(name):
                advice = did_you_mean(name, set(self.scope.values) - {name}, "use it, or delete it")
                message = f"`{name}` is new here, and nothing uses it"
                yield warning(
                    self.snapshot,
                    self.snapshot[edit.id],
                    edit.change.entries[key, name],
                    "unused-name",
                    message,
                    advice,
                )

    def _is_idle(self, name: str) -> bool:
        return name not in self.used and name not in self.printed and len(self.scope.rules.get(name, ())) < 2


def _printed_by(provision: Provision) -> Iterator[str]:
    return (one.name for template in provision.content.templates for one in template.names)
