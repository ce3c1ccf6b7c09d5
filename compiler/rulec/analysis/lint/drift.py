"""Warns where a filing changes a provision's words and not its logic, or its logic and not its words."""

import re
from collections.abc import Iterator
from typing import Any

from rulec.analysis.lint.acknowledgements import warning
from rulec.book.compiled import Compiled
from rulec.history.apply import Edit
from rulec.history.snapshot import Provision
from rulec.history.timeline import AppliedFiling
from rulec.ir import nodes
from rulec.ir.digest import Digests
from rulec.source.model import canonical
from rulec.source.syntax import Name
from rulec_runtime.errors import Diagnostic

_ANY_REFERENCE = re.compile(r"\{\{\s*cite\(.*?\}\}|(?:\((?:[A-Za-z]{1,4}|\d)\))+")


def in_filing(applied: AppliedFiling, before: Compiled, after: Compiled) -> Iterator[tuple[Edit, Diagnostic]]:
    """The amendments that change only one of words and logic."""
    name = applied.filing.name
    for edit in applied.edits:
        if edit.verb != "amend" or not edit.parts:
            continue
        old, new = applied.before[edit.id], applied.after[edit.id]
        if _changes_only_logic(old, new):
            code, advice = "logic-without-text", "amend the text to match"
            message = (
                f"{name} changes this provision's logic but not its words, so the exhibit will not show it"
            )
        # The logic may have followed the words through a rule or a figure that it uses.
        elif _changes_only_words(old, new) and _meaning(before, old) == _meaning(after, new):
            code, advice = "text-without-logic", "amend the rules to match"
            message = f"{name} changes this provision's words but not its logic"
        else:
            continue
        yield edit, warning(applied.after, new, edit.change.target, code, message, advice).diagnostic


def _changes_only_logic(old: Provision, new: Provision) -> bool:
    return bool(new.content.prose) and _words(old) == _words(new) and _own_logic(old) != _own_logic(new)


def _changes_only_words(old: Provision, new: Provision) -> bool:
    return new.content.has_logic and _words(old) != _words(new) and _own_logic(old) == _own_logic(new)


def _words(provision: Provision) -> str:
    """The provision's text with its references blanked, since relettering is no change of wording."""
    return canonical([_ANY_REFERENCE.sub("§", template.source) for template in provision.content.prose])


def _own_logic(provision: Provision) -> tuple[Any, ...]:
    """The logic written in the provision, in a form to compare.

    Figures are left out: text prints them, so they cannot part from it.
    """
    content = provision.content
    tables = {
        name: (table.subjects, table.signatures, table.across.subject if table.across else None)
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
        if any(definer.provision.id == provision.id for definer in definers)
    ]
    span = scope.declaration(defined[0]).item.span
    digests = []
    for name in defined:
        rule = lowering.member(scope, Name(span, name))
        assert isinstance(rule, nodes.Rule)
        program = lowering.program("rule", {"value": nodes.RuleRef(span, rule.type, rule.key)}, rule.origin)
        own_cases = [case for case in rule.cases if case.origin.provision == provision.id]
        digests.append(Digests(program).of(tuple((case.condition, case.value) for case in own_cases)))
    return digests
