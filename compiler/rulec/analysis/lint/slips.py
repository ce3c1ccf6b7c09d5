"""Warns of slips in a provision's text: a typed amount, a doubled label, a placeholder, or words that a tag loses."""

import re
from collections.abc import Iterator
from textwrap import shorten

from rulec.analysis.lint.acknowledgements import ProvisionWarning, warning
from rulec.book.driver import History
from rulec.history.snapshot import Provision, Snapshot
from rulec.source.model import TO_BE_WRITTEN
from rulec.source.tags import comments, outside_tags, split_figures

_FIGURE = r"\d(?:[\d,]*\d)?(?:\.\d+)?"
_MONEY = rf"\$ ?(?:{_FIGURE}|\.\d+)"
_PERCENTAGE = rf"(?<![\w.]){_FIGURE} ?(?:%|percent\b)"
# Not a year, and not after a capitalized word, as in "Section 5" or "July 1".
_BARE_NUMBER = (
    r"(?P<word>\b[a-z]+\s+\(?|^)"
    rf"(?P<bare>(?!(?:19|20)\d\d\b){_FIGURE})"
    r"(?(word)(?=\)?(?:\s+[A-Za-z]|[.,;](?:\s|$))))"
)
_AMOUNT = re.compile(f"{_MONEY}|{_PERCENTAGE}|{_BARE_NUMBER}")


def typed_amounts(snapshot: Snapshot, provision: Provision) -> Iterator[ProvisionWarning]:
    """A warning for each amount that is typed into the text of a provision that has logic."""
    if not provision.content.has_logic:
        return
    for template in provision.content.prose:
        for match in _AMOUNT.finditer(outside_tags(template.span)):
            if _is_clause_label(match):
                continue
            span = template.span.part(*match.span("bare" if match["bare"] else 0))
            message = f"`{span.words}` is typed into the text, so it will not follow the logic"
            advice = "make it a parameter and print that"
            yield warning(snapshot, provision, span, "typed-amount", message, advice)


def _is_clause_label(match: re.Match[str]) -> bool:
    """Whether the number is one digit in parentheses, as in "if (1) the order"."""
    return bool(match["bare"]) and match["word"].endswith("(") and len(match["bare"]) == 1


def drafting_slips(snapshot: Snapshot, provision: Provision) -> Iterator[ProvisionWarning]:
    """A warning for text that is still the placeholder, or that begins with its own label."""
    if not provision.content.text:
        return
    span = provision.content.text.span
    if span.words == TO_BE_WRITTEN:
        message = "this text has still to be written"
        yield warning(snapshot, provision, span, "drafting-slip", message, "write it")
    elif provision.label.startswith("(") and span.words.startswith(provision.label + " "):
        message = f"this text begins with its own label, so {provision.label} will print twice"
        yield warning(snapshot, provision, span, "drafting-slip", message, "delete it from the text")


def lost_in_tags(snapshot: Snapshot, provision: Provision) -> Iterator[ProvisionWarning]:
    """A warning wherever Jinja would not print what was typed."""
    for template in provision.content.templates:
        for comment in comments(template.span):
            message = f"`{shorten(comment.words, 60)}` is read as a comment, so it does not print"
            advice = "to print it, put {% raw %} before it and {% endraw %} after"
            yield warning(snapshot, provision, comment, "hidden-text", message, advice)
        for figure in split_figures(template.span):
            message = f"inside a tag, `{figure.text}` is read as separate figures"
            advice = "for one figure drop the comma; for several, put a space after it"
            yield warning(snapshot, provision, figure, "split-figure", message, advice)


def doubtful_examples(
    history: History, snapshot: Snapshot, provision: Provision
) -> Iterator[ProvisionWarning]:
    """A warning for each input with no unit in a worked example that the text prints."""
    worked = [template for template in provision.content.templates if "decide" in template.source]
    if not worked:
        return
    compiled = history.compile(snapshot)
    compiled.rule_text.own(provision)
    for doubt in compiled.printed_values.doubts.get(provision.id, ()):
        yield warning(snapshot, provision, worked[0].span, doubt.code, doubt.message, doubt.help)
