"""Completes names, choices, citations and file numbers, from the rules that the filing sees."""

import re
from collections.abc import Iterator

from lsprotocol.types import CompletionItemKind, CompletionList

from rulec.lsp.answers import citation_offers, name_offers
from rulec.lsp.answers.cursor import Cursor, Offer
from rulec.lsp.answers.question import Question
from rulec.lsp.reading.mentions import OPENING_QUOTE
from rulec.lsp.reading.places import CITATIONS, Role, place_of, role_of_keys_under, value_role
from rulec.lsp.reading.rules_at import RulesAt
from rulec.prose.figures import FILTERS
from rulec.templating.dialects import TEXT_FUNCTIONS

_OPEN_TAG = re.compile(r"\{[{%](?P<code>(?:(?![%}]\}|\{[{%]).)*)\Z", re.DOTALL)
_OPEN_CALL = re.compile(rf"""(?P<function>cite|decide)\(\s*{OPENING_QUOTE}(?P<words>[^"'”’]*)\Z""")
_REST_OF_STRING = re.compile(r"""[^"'”’\\\n{}]*(?=[\\"'”’])""")


def complete(question: Question) -> CompletionList | None:
    rules = question.rules
    if rules is None or question.path == question.rulebook.files.settings_path:
        return None
    cursor = Cursor(question.text, question.offset, is_settings=False)
    if not cursor.is_in_words:
        return None
    if cursor.keys_of:
        place = place_of(cursor.keys_of)
        offers = name_offers.keys(rules, place, role_of_keys_under(place.keys))
        unused = (offer for offer in offers if not cursor.keys_of.child(offer.label))
        return cursor.replacing_word(offer._replace(ending=cursor.key_ending) for offer in unused)
    role = value_role(cursor.place)
    if role in ("text", "cells") and (tag := _OPEN_TAG.search(cursor.typed)):
        return _in_tag(rules, cursor, tag["code"])
    return _value(rules, cursor, role) if role else None


def _value(rules: RulesAt, cursor: Cursor, role: Role) -> CompletionList | None:
    if role in CITATIONS:
        return _citations(rules, cursor, role, cursor.typed, cursor.rest)
    match role:
        case "filing":
            return cursor.replacing(_filings(rules), cursor.typed.removeprefix("before:"), cursor.rest)
        case "decision":
            return cursor.replacing_all(name_offers.decisions(rules))
        case "given":
            return cursor.replacing_word(name_offers.example_values(rules, cursor.place))
        case "type":
            return cursor.replacing_word(name_offers.types(rules, cursor.place))
        case "cells":
            return cursor.replacing_word(name_offers.choices(rules.scope(cursor.place)))
        case "logic" if not re.search(r"""(^|\s)["']([^"']*)\Z|\d\.?\Z(?<![A-Za-z_]\d)""", cursor.typed):
            return cursor.replacing_word(name_offers.in_logic(rules, cursor.place, cursor.typed))
    return None


def _in_tag(rules: RulesAt, cursor: Cursor, code: str) -> CompletionList:
    if call := _OPEN_CALL.search(code):
        closed = _REST_OF_STRING.match(cursor.rest)
        rest = closed[0] if closed else ""
        if call["function"] == "cite":
            return _citations(rules, cursor, "near citation", call["words"], rest)
        return cursor.replacing(name_offers.decisions(rules), call["words"], rest)
    if re.search(r"\|\s*\w*\Z", code):
        return cursor.replacing_word(Offer(name, CompletionItemKind.Function) for name in FILTERS)
    offers = list(name_offers.in_tag(rules, cursor.place, code))
    if not re.search(r"\.\w*\Z", code):
        offers += (Offer(name, CompletionItemKind.Function) for name in TEXT_FUNCTIONS)
    return cursor.replacing_word(offers)


def _citations(rules: RulesAt, cursor: Cursor, role: Role, typed: str, rest: str) -> CompletionList:
    found = cursor.replacing(citation_offers.matching(rules, cursor.place, role, typed), typed, rest)
    # A rulebook has too many provisions to send, so the editor is to ask again as more is typed.
    found.is_incomplete = True
    return found


def _filings(rules: RulesAt) -> Iterator[Offer]:
    own_number = rules.filing.number if rules.filing else None
    for filing in reversed(rules.book.filings):
        detail = "this filing" if filing.number == own_number else f"{filing.status}: {filing.title}"
        yield Offer(filing.number, CompletionItemKind.File, detail)
