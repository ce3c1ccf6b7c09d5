"""Warns where the words and the logic may have parted."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from rulec.compiled import Compiled
from rulec.history import citations
from rulec.history.apply import Edit
from rulec.history.snapshot import Provision, Snapshot
from rulec.history.timeline import Step
from rulec.ir import nodes
from rulec.ir.checks import lower_scope
from rulec.ir.digest import Digests
from rulec.source.model import Content, Template, canonical
from rulec.source.positions import Span
from rulec.source.syntax import Name
from rulec.source.tags import TAG
from rulec_runtime.errors import Diagnostic

_FIGURE = r"\d(?:[\d,]*\d)?(?:\.\d+)?"
_AMOUNT = re.compile(
    rf"\$ ?(?:{_FIGURE}|\.\d+)|(?<![\w.]){_FIGURE} ?(?:%|percent\b)"
    # A bare number, unless it follows a capitalized word (Section 5, July 1) or is a year or a label.
    rf"|(?P<word>\b[a-z]+\s+\(?|^)(?P<bare>(?!(?:19|20)\d\d\b){_FIGURE})(?(word)(?=\)?(?:\s+[A-Za-z]|[.,;](?:\s|$))))"
)
_TYPED_REFERENCE = re.compile(
    r"\b(?:[Ss]ub)?(?:[Pp]aragraph|section)s?\s+(?P<relative>(?:\(\w{1,4}\))+)(?!\s+of\s+(?!this))"
    r"|(?P<holder>(?:[A-Z]\w+\s+[\dIVX]+[A-Z]?,\s+)?(?:Section|Rule)\s+\d+[A-Z]?)(?P<within>(?:\(\w{1,4}\))+)(?!\s+of\s+(?!this))"
)
Finding = tuple[Provision, Diagnostic]


def _warning(
    snapshot: Snapshot, provision: Provision, span: Span, code: str, message: str, advice: str
) -> Finding:
    citation = snapshot.citation(provision.id)
    advice += f", or give a reason under `acknowledge: {{{code}: …}}`"
    return provision, span.diagnostic(code, message, severity="warning", citation=citation, help=advice)


def _prose(content: Content) -> list[Template]:
    return [template for template in (content.text, content.closing) if template]


def _outside_tags(template: Template) -> str:
    """The text with each tag blanked, so that offsets still hold."""
    return TAG.sub(lambda tag: "_" * len(tag[0]), template.span.text)


def _words(content: Content) -> str:
    """A reference that is relettered is no change of wording."""
    return canonical([re.sub(r"cite\([^}]*", "", template.source) for template in _prose(content)])


def _own_logic(provision: Provision) -> Any:
    """Figures are left out: text prints them, so they cannot part from it."""
    content = provision.content
    tables = {
        name: (table.subjects, table.signatures, table.across and table.across.subject)
        for name, table in content.tables.items()
    }
    ranks = {link.target for link in map(provision.link, content.notwithstanding) if link}
    defaults = {
        name: given.declaration.default for name, given in content.inputs.items() if given.declaration.default
    }
    return dict(content.rules), tables, ranks, defaults


def _meaning(compiled: Compiled, provision: Provision) -> list[str]:
    """Digests of the provision's definitions, with all that they depend on."""
    lowering = compiled.lowering
    scope = lowering.scope_of(provision.id)
    defined = [
        name
        for name, definers in scope.rules.items()
        if any(one.provision.id == provision.id for one in definers)
    ]
    span = scope.declaration(defined[0])
    digests = []
    for rule in (lowering.member(scope, Name(span, name)) for name in defined):
        assert isinstance(rule, nodes.Rule)
        program = lowering.program("rule", {"value": nodes.RuleRef(span, rule.type, rule.key)}, rule.origin)
        own = tuple(
            (case.condition, case.value) for case in rule.cases if case.origin.provision == provision.id
        )
        digests.append(Digests(program).of(own))
    return digests


def in_filing(step: Step, before: Compiled, after: Compiled) -> Iterator[tuple[Edit, Diagnostic]]:
    for edit in (edit for edit in step.edits if edit.verb == "amend" and edit.parts):
        old, new = step.before[edit.id], step.after[edit.id]
        reworded, reworked = _words(old.content) != _words(new.content), _own_logic(old) != _own_logic(new)
        name, span = step.filing.name, edit.change.target
        if reworked and not reworded and _prose(new.content):
            message = (
                f"{name} changes this provision's logic but not its words, so the exhibit will not show it"
            )
            yield (
                edit,
                _warning(step.after, new, span, "logic-without-text", message, "amend the text to match")[1],
            )
        elif (
            reworded
            and not reworked
            and new.content.has_logic
            and _meaning(before, old) == _meaning(after, new)
        ):
            message = f"{name} changes this provision's words but not its logic"
            yield (
                edit,
                _warning(step.after, new, span, "text-without-logic", message, "amend the rules to match")[1],
            )


def unprinted(compiled: Compiled, root: Provision, users: Iterable[Provision]) -> Iterator[Finding]:
    """`users` are the provisions of other scopes that look into this one."""
    lowering, snapshot = compiled.lowering, compiled.snapshot
    scope, users = lowering.scope_of(root.id), list(users)
    exprs = []
    for holder in {
        one.root.id: one for one in map(lowering.scope_of, (root.id, *(user.id for user in users)))
    }.values():
        exprs += [expr for program in lower_scope(lowering, holder) for expr in program.outputs.values()]
        exprs += [part for name in holder.values for part in lowering.members[f"{holder.name}.{name}"].parts]
    used = {one.key for one in nodes.walk(*exprs) if isinstance(one, nodes.RuleRef)}
    printed = {
        one.name
        for member in scope.members
        for template in member.content.templates
        for one in template.names
    }
    printed |= {
        one.name.removeprefix(f"{scope.name}.")
        for user in users
        for template in user.content.templates
        for one in template.names
        if "." in one.name
    }
    named = [
        (name, "parameter", provision, one.name.span)
        for name, (provision, one) in scope.parameters.items()
        if f"{scope.name}.{name}" in used
    ]
    named += [(name, "table", provision, one.name.span) for name, (provision, one) in scope.tables.items()]
    for name, kind, provision, span in named:
        if name not in printed:
            message = f"the logic uses the {kind} `{name}`, but no text prints it"
            yield _warning(
                snapshot, provision, span, "unprinted-parameter", message, f"put {{{{ {name} }}}} in the text"
            )


def typed_amounts(snapshot: Snapshot, provision: Provision) -> Iterator[Finding]:
    for template in _prose(provision.content) if provision.content.has_logic else ():
        for found in _AMOUNT.finditer(_outside_tags(template)):
            span = template.span.part(*found.span("bare" if found["bare"] else 0))
            if found["bare"] and found["word"].endswith("(") and len(found["bare"]) == 1:
                continue
            message = f"`{span.words}` is typed into the text, so it will not follow the logic"
            yield _warning(
                snapshot, provision, span, "typed-amount", message, "make it a parameter and print that"
            )


def references(snapshot: Snapshot, provision: Provision, before: Snapshot | None = None) -> Iterator[Finding]:
    """With `before`, also finds a typed reference that relettering has turned to another provision."""
    for cited in (cited for all_cited in provision.content.citations.values() for cited in all_cited):
        link = provision.link(cited)
        if link and not snapshot.get(link.target):
            message = f"this refers to `{cited.text}`, which has been repealed"
            yield _warning(
                snapshot, provision, cited.span, "repealed-reference", message, "amend the reference"
            )
    for template in _prose(provision.content):
        text = _outside_tags(template)
        for found in _TYPED_REFERENCE.finditer(text):
            written = found["relative"] or " ".join(found[0].split())
            span = template.span.part(*found.span("relative" if found["relative"] else 0))
            targets = _targets(snapshot, written, provision)
            # A rulebook need not hold every section, and a paragraph may number its own clauses.
            checkable = (
                _targets(snapshot, found["holder"], provision)
                if found["holder"]
                else text.count(written) == 1
            )
            if not targets and checkable:
                message = f"this refers to `{written}`, and there is no such provision"
                yield _warning(
                    snapshot, provision, span, "missing-reference", message, "correct it, using cite()"
                )
            elif before and _meant(before, provision, template, written) not in ([], targets):
                message = f"`{written}` is typed into the text, and now names a different provision"
                yield _warning(
                    snapshot, provision, span, "stale-reference", message, "amend it, using cite()"
                )


def _meant(before: Snapshot, provision: Provision, template: Template, written: str) -> list[str]:
    old = before.get(provision.id)
    unchanged = old and any(
        canonical(one.source) == canonical(template.source) for one in old.content.templates
    )
    return _targets(before, written, provision) if unchanged else []


def _targets(snapshot: Snapshot, written: str, provision: Provision) -> list[str]:
    return [link.target for link in citations.candidates(snapshot, written, provision.id)]
