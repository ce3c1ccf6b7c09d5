"""Checks the words that only a memo prints: a filing's purpose, and what `about` calls things."""

import re
from collections.abc import Iterator
from decimal import Decimal

from rulec.analysis.lint.acknowledgements import filing_warning
from rulec.analysis.lint.slips import amounts_outside_tags, losses_in_tags
from rulec.book.driver import History
from rulec.book.purpose import print_purpose, touched_scopes
from rulec.history.timeline import AppliedFiling
from rulec.ir.scopes import Scope
from rulec.source.model import Template
from rulec.source.positions import Report
from rulec.source.tags import TAG
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.phrasing import did_you_mean

_LEAVE_IT_OUT = "leave it out, since the memo lists the figures that change"
_FIGURE = re.compile(r"\d[\d,]*(?:\.\d+)?|\.\d+")


def in_purpose(history: History, applied: AppliedFiling) -> Iterator[Diagnostic]:
    purpose = applied.filing.purpose
    if purpose is None:
        return
    try:
        for doubt in print_purpose(history, applied, purpose).doubts:
            yield filing_warning(purpose.span, doubt.code, doubt.message, doubt.help)
    except RulecError as error:
        yield from error.diagnostics
    yield from _typed_figures(history, applied, purpose)
    yield from (filing_warning(*loss) for loss in losses_in_tags(purpose))


def _typed_figures(history: History, applied: AppliedFiling, purpose: Template) -> Iterator[Diagnostic]:
    """Any amount of money or percentage, since a wrong one matches nothing, and any number that a rule has.

    Spared are the facts of a worked example, and a figure in a name that a heading gives, as "$1 Strike Program".
    """
    versions = (history.compile(snapshot, Report()) for snapshot in (applied.before, applied.after))
    scopes = [scope for compiled in versions for scope in touched_scopes(compiled, applied)]
    facts = _figures_in(" ".join(TAG.findall(purpose.span.text)))
    of_rules = _figures_in(" ".join(words for scope in scopes for words in _typed_in(scope)))
    headings = " ".join(
        found.content.heading.source for scope in scopes for found in scope.members if found.content.heading
    )
    for span in amounts_outside_tags(purpose):
        figures, is_bare = _figures_in(span.words), bool(_FIGURE.fullmatch(span.words))
        with_next_word = " ".join(purpose.span.text[span.start :].split()[:2])
        is_in_name = with_next_word != span.words and with_next_word in headings
        if figures.isdisjoint(facts) and not is_in_name and (not is_bare or figures <= of_rules):
            message = f"`{span.words}` is typed into the purpose, so it will not follow the rules"
            advice = (
                'print it with a tag, such as {{ after.rate }} or {{ after.decide("decision", …).output }}'
            )
            has_logic = any(scope.values for scope in scopes)
            yield filing_warning(span, "typed-amount", message, advice if has_logic else _LEAVE_IT_OUT)


def _typed_in(scope: Scope) -> Iterator[str]:
    yield from (str(parameter.typed) for _, parameter in scope.parameters.values())
    yield from (cell for _, table in scope.tables.values() for row in table.rows for cell in row.printed)


def _figures_in(text: str) -> set[Decimal]:
    return {Decimal(figure.replace(",", "")) for figure in _FIGURE.findall(text)}


def unknown_descriptions(history: History, applied: AppliedFiling) -> Iterator[Diagnostic]:
    """An error for each name under a filing's `about` that its scope does not have."""
    for edit in applied.edits:
        provision = applied.after.get(edit.id)
        if provision is None:
            continue
        described = (provision.content if edit.verb == "add" else edit.change.content).about
        if not described:
            continue
        scope = history.compile(applied.after, Report()).lowering.scope_of(edit.id)
        decisions = [decision for member in scope.members for decision in member.content.decisions.values()]
        known = {
            *scope.values,
            *scope.tables,
            *scope.choices,
            *(decision.name.name for decision in decisions),
        }
        known.update(output.name for decision in decisions for output, _ in decision.outputs)
        for name in described.keys() & provision.content.about.keys() - known:
            message = f"there is nothing named `{name}` to describe"
            yield described[name].name.diagnostic("unknown-name", message, help=did_you_mean(name, known))
