"""Warns of slips in a provision's text: a typed amount, a doubled label, a placeholder, or words that a tag loses."""

import re
from collections.abc import Iterator
from textwrap import shorten

from rulec.analysis.lint.acknowledgements import ProvisionWarning, warning
from rulec.book.driver import History
from rulec.history import notes
from rulec.history.snapshot import Provision, Snapshot
from rulec.source.markup import BULLET
from rulec.source.model import TO_BE_WRITTEN, Template, note_label
from rulec.source.positions import Span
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
        for span in amounts_outside_tags(template):
            message = f"`{span.words}` is typed into the text, so it will not follow the logic"
            advice = "make it a parameter and print that"
            yield warning(snapshot, provision, span, "typed-amount", message, advice)


def amounts_outside_tags(template: Template) -> Iterator[Span]:
    for match in _AMOUNT.finditer(outside_tags(template.span)):
        if not _is_clause_label(match):
            yield template.span.part(*match.span("bare" if match["bare"] else 0))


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
    for template in provision.content.templates:
        yield from (warning(snapshot, provision, *loss) for loss in losses_in_tags(template))


def losses_in_tags(template: Template) -> Iterator[tuple[Span, str, str, str]]:
    """The place, code, message and advice for each place where Jinja would not print what was typed."""
    for comment in comments(template.span):
        message = f"`{shorten(comment.words, 60)}` is read as a comment, so it does not print"
        yield comment, "hidden-text", message, "to print it, put {% raw %} before it and {% endraw %} after"
    for figure in split_figures(template.span):
        message = f"inside a tag, `{figure.text}` is read as separate figures"
        yield (
            figure,
            "split-figure",
            message,
            "for one figure drop the comma; for several, put a space after it",
        )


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


def unmarked_note(snapshot: Snapshot, provision: Provision) -> Iterator[ProvisionWarning]:
    """A warning for a note that nothing points to, which a reader would pass over."""
    holder = notes.series_holder(snapshot, provision.id) if provision.is_note else None
    if holder and provision.content.text and provision.id not in notes.marked_under(snapshot, holder):
        name = provision.label.removeprefix(note_label(""))
        advice = f"put [^{name}] where it applies"
        yield warning(
            snapshot, provision, provision.content.text.span, "unmarked-note", "this note has no mark", advice
        )


def folded_bullets(snapshot: Snapshot, provision: Provision) -> Iterator[ProvisionWarning]:
    """A warning for bullets on lines that YAML runs together, as it does under `>`."""
    for template in provision.content.prose:
        scalar = template.span.scalar
        typed = scalar.file.lines[scalar.line + 1 : scalar.end[0]] if scalar.style == ">" else ()
        dashes = sum(line.lstrip().startswith("- ") for line in typed)
        if scalar.file.format > 1 and dashes > max(1, template.source.count(BULLET)):
            message = "these bullets will print as one paragraph"
            yield warning(
                snapshot,
                provision,
                template.span.find(" - "),
                "drafting-slip",
                message,
                "write `|` in place of `>`",
            )


def unlike_units(snapshot: Snapshot, provision: Provision) -> Iterator[ProvisionWarning]:
    """A warning where one rule takes both "$0.40 per contract" and "$25 per order" from a table, as bare amounts."""
    for table in provision.content.tables.values():
        first: dict[
            int, str
        ] = {}  # The unit of each rule, by its position among those that the table defines.
        for row in table.rows:
            for position, (value, unit) in enumerate(zip(row.values, row.units, strict=True)):
                rule = min(position, len(table.defines))
                if unit and first.setdefault(rule, unit) != unit:
                    message = (
                        f"this is {unit} and another cell is {first[rule]}, "
                        f"yet both give `{table.defined_names[rule]}`"
                    )
                    advice = "say what it comes to under `means`"
                    yield warning(snapshot, provision, value.span, "unlike-units", message, advice)
