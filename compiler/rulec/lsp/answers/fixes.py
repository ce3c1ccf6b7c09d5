"""Quick fixes. Each comes from a fault's code, its parts or a typed suggestion, and never from its words."""

import re
from collections.abc import Iterator
from dataclasses import replace

from lsprotocol import types

from rulec.analysis.lint.acknowledgements import ACKNOWLEDGEABLE
from rulec.lsp.answers import citation_offers
from rulec.lsp.answers.acknowledging import acknowledgement
from rulec.lsp.answers.faults import as_shown, extent
from rulec.lsp.answers.question import Question
from rulec.lsp.reading.places import CITATIONS
from rulec.lsp.reading.rules_at import named_scope
from rulec.source.positions import USE_FORMAT_2
from rulec_runtime.errors import Diagnostic
from rulec_runtime.phrasing import Suggestion, did_you_mean

# A title, and the edit.
Fix = tuple[str, types.TextEdit]


def on_lines(question: Question, first: int, last: int) -> list[types.CodeAction]:
    findings = question.rulebook.findings.get(question.path)
    if findings is None or findings.text is not question.text:
        return []
    return [
        types.CodeAction(
            title=title,
            kind=types.CodeActionKind.QuickFix,
            diagnostics=[as_shown(found, question.text)],
            edit=types.WorkspaceEdit(changes={question.uri(question.path): [edit]}),
        )
        for found in findings.diagnostics
        if found.line and first <= found.line - 1 <= last
        for title, edit in _fixes(replace(question, offset=extent(found, question.text)[0]), found)
    ]


def _fixes(at: Question, found: Diagnostic) -> Iterator[Fix]:
    if isinstance(found.help, Suggestion):
        yield from _respelling(at, found, found.help)
    elif at.mention and (meant := _meant(at, found)):
        yield f"Change to {meant}", at.text.edit(at.mention.start, at.mention.end, meant)
    if found.help == USE_FORMAT_2 and (format := at.root.child("format")) and format.value_at:
        yield "Change this file to format 2", at.text.edit(*format.value_at, "2")
    can_acknowledge = found.severity == "warning" and found.code in ACKNOWLEDGEABLE
    if can_acknowledge and (edit := acknowledgement(at.text, at.root, at.offset, found.code)):
        yield f"Acknowledge {found.code}, and give a reason", edit


def _respelling(at: Question, found: Diagnostic, suggestion: Suggestion) -> Iterator[Fix]:
    """The slip must stand just once in the words at fault or, where those are a key, in its value."""
    slip = re.compile(rf"(?<!\w){re.escape(suggestion.typed)}(?!\w)")
    entry = at.root.at(at.offset)
    matches = list(slip.finditer(at.text.source, *extent(found, at.text)))
    if not matches and at.offset == entry.key_at[0]:
        matches = list(slip.finditer(at.text.source, entry.start, entry.end))
    if len(matches) == 1:
        yield f"Change to {suggestion.meant}", at.text.edit(*matches[0].span(), suggestion.meant)


def _meant(at: Question, found: Diagnostic) -> str | None:
    """What was likely meant, for the faults whose advice is more than a suggestion."""
    rules, mention = at.rules, at.mention
    if rules is None or mention is None:
        return None
    if found.code == "unknown-citation" and mention.role in CITATIONS and not at.meanings:
        meant = citation_offers.likely_meant(rules, mention.place, mention.role, mention.words)
        return mention.place.entry.spelled(meant) if meant else None
    if mention.role not in ("name", "logic") or mention.qualifier:
        return None
    if found.code == "unused-name" and (scope := rules.scope(mention.place)):
        guess = did_you_mean(mention.words, set(scope.values) - {mention.words})
        return guess.meant if isinstance(guess, Suggestion) else None
    if found.code == "unknown-name" and not mention.declares and not at.meanings:
        scopes = (named_scope(rules.after, name) for name in rules.patch.after.store.scope_owners)
        holders = [other.name for other in scopes if other and mention.words in other]
        return f"{holders[0]}.{mention.words}" if len(holders) == 1 else None
    return None
