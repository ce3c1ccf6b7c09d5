"""Warns where the words and the logic may have parted."""

import re
from collections.abc import Iterator
from typing import Any

from rulec.analysis.lint.acknowledgements import Finding, warning
from rulec.book.compiled import Compiled
from rulec.history.apply import Edit
from rulec.history.snapshot import Provision, Snapshot
from rulec.history.timeline import AppliedFiling
from rulec.ir import nodes
from rulec.ir.digest import Digests
from rulec.source.model import TO_BE_WRITTEN, Content, canonical
from rulec.source.syntax import Name
from rulec.source.tags import outside_tags
from rulec_runtime.errors import Diagnostic

_FIGURE = r"\d(?:[\d,]*\d)?(?:\.\d+)?"
_AMOUNT = re.compile(
    rf"\$ ?(?:{_FIGURE}|\.\d+)|(?<![\w.]){_FIGURE} ?(?:%|percent\b)"
    # A bare number, unless it follows a capitalized word (Section 5, July 1) or is a year or a label.
    rf"|(?P<word>\b[a-z]+\s+\(?|^)(?P<bare>(?!(?:19|20)\d\d\b){_FIGURE})(?(word)(?=\)?(?:\s+[A-Za-z]|[.,;](?:\s|$))))"
)
_ANY_REFERENCE = re.compile(r"\{\{\s*cite\(.*?\}\}|(?:\((?:[A-Za-z]{1,4}|\d)\))+")


def _words(content: Content) -> str:
    """A reference that is relettered is no change of wording."""
    return canonical([_ANY_REFERENCE.sub("§", template.source) for template in content.prose])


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


def in_filing(step: AppliedFiling, before: Compiled, after: Compiled) -> Iterator[tuple[Edit, Diagnostic]]:
    for edit in (edit for edit in step.edits if edit.verb == "amend" and edit.parts):
        old, new = step.before[edit.id], step.after[edit.id]
        reworded, reworked = _words(old.content) != _words(new.content), _own_logic(old) != _own_logic(new)
        name, span = step.filing.name, edit.change.target
        if reworked and not reworded and new.content.prose:
            message = (
                f"{name} changes this provision's logic but not its words, so the exhibit will not show it"
            )
            yield (
                edit,
                warning(step.after, new, span, "logic-without-text", message, "amend the text to match")[1],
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
                warning(step.after, new, span, "text-without-logic", message, "amend the rules to match")[1],
            )


def typed_amounts(snapshot: Snapshot, provision: Provision) -> Iterator[Finding]:
    for template in provision.content.prose if provision.content.has_logic else ():
        for found in _AMOUNT.finditer(outside_tags(template.span)):
            span = template.span.part(*found.span("bare" if found["bare"] else 0))
            if found["bare"] and found["word"].endswith("(") and len(found["bare"]) == 1:
                continue
            message = f"`{span.words}` is typed into the text, so it will not follow the logic"
            yield warning(
                snapshot, provision, span, "typed-amount", message, "make it a parameter and print that"
            )


def slips(snapshot: Snapshot, provision: Provision) -> Iterator[Finding]:
    text = provision.content.text
    if text and text.span.words == TO_BE_WRITTEN:
        yield warning(
            snapshot, provision, text.span, "drafting-slip", "this text has still to be written", "write it"
        )
    elif text and provision.label.startswith("(") and text.span.words.startswith(provision.label + " "):
        message = f"this text begins with its own label, so {provision.label} will print twice"
        yield warning(snapshot, provision, text.span, "drafting-slip", message, "delete it from the text")
