"""The tags that could print a figure in imported words: those of the old text, and parameters."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any

from rulec.book.compiled import Compiled
from rulec.document.blocks import Block, Table
from rulec.drafting.from_document.note_names import with_names_in_marks
from rulec.drafting.restating.values import part_tree
from rulec.history.snapshot import Provision
from rulec.prose.figures import FILTERS, Figure, Unprintable, as_text
from rulec.prose.rule_text import HeldTable
from rulec.source import markup
from rulec.source.model import WORD_KEYS
from rulec.source.tags import TAG
from rulec.source.tree import plain

# The filters that a parameter is tried with.
_FORMS = ("", "short", "round(2)", "words", "words | capitalize", "long_date")
_FORMS_BEFORE_A_UNIT = ("number", "number | words")

# A tag's context is this many words on each side, from this many characters.
_CONTEXT_WORDS = 4
_CONTEXT_LENGTH = 60
_SMALL_WORDS = {"the", "a", "an", "of", "to", "or", "and", "is", "in", "be", "that"}

_ESCAPE = re.compile(r"""\{\{\s*["']|\{%-?\s*raw""")
_CONTINUES = re.compile(r"cite\(.*\|\s*short")  # What this prints depends on the reference before it.
_OPENS_BLOCK = re.compile(r"\{%-?\s*(if|for|raw)\b")
_ENDS_BLOCK = re.compile(r"\{%-?\s*end")


class Nearness(IntEnum):
    """Where a candidate comes from. The lowest is preferred."""

    OLD_TEXT = 0
    OWN_PARAMETER = 1
    OTHER_PARAMETER = 2


@dataclass(frozen=True)
class TagCandidate:
    """A tag, and what it prints."""

    tag: str
    printed: str | Table
    nearness: Nearness
    context: frozenset[str] = frozenset()  # The words around it in the old text.
    needs_unit: bool = False  # It prints a bare number, so a word such as "days" must follow.

    @property
    def is_reference(self) -> bool:
        return self.subject.startswith("cite(")

    @property
    def subject(self) -> str:
        """The parameter, reference or worked example, without its filters."""
        return " ".join(self.tag.strip("{}").split("|")[0].split())


def context_words(before: str, after: str) -> frozenset[str]:
    """The telling words just before and after some place in a text."""
    leading = re.findall(r"[a-z]+", before[-_CONTEXT_LENGTH:].lower())[-_CONTEXT_WORDS:]
    trailing = re.findall(r"[a-z]+", after[:_CONTEXT_LENGTH].lower())[:_CONTEXT_WORDS]
    return frozenset(leading + trailing) - _SMALL_WORDS


def tag_candidates(compiled: Compiled, provision: Provision) -> list[TagCandidate]:
    """The tags that a provision's new words may use. One that is only words gets no parameters."""
    found = [candidate for key in WORD_KEYS for candidate in _old_tags(compiled, provision, key)]
    content = provision.content
    prints_figures = any(not candidate.is_reference for candidate in found)
    if not (content.has_logic or content.parameters or prints_figures):
        return found
    for name, table in content.tables.items():
        found.append(
            TagCandidate(
                _tag(name),
                _printed([compiled.rule_text.grid(HeldTable(provision, table))], compiled),
                Nearness.OWN_PARAMETER,
            )
        )
    subjects = {candidate.subject for candidate in found}
    return [*found, *_parameter_tags(compiled, provision, subjects)]


def _tag(name: str, form: str = "") -> str:
    return f"{{{{ {name} | {form} }}}}" if form else f"{{{{ {name} }}}}"


def _old_tags(compiled: Compiled, provision: Provision, key: str) -> Iterator[TagCandidate]:
    """The tags that now stand under one of a provision's keys, other than those that only escape text."""
    template = getattr(provision.content, key)
    if not (template and template.live):
        return
    source = template.source
    tree = part_tree(compiled.snapshot, provision.id, (key,), compiled.snapshot)
    recited = markup.internal(plain(tree)) if tree else source
    for (start, end), (new_start, new_end) in zip(
        _outermost_tags(source), _outermost_tags(recited), strict=True
    ):
        tag = source[start:end]
        if _ESCAPE.match(tag) or _CONTINUES.search(tag):
            continue
        blocks = compiled.rule_text.blocks(provision, replace(template, source=tag))
        if blocks:
            current = recited[new_start:new_end]
            context = context_words(TAG.sub(" ", source[:start]), TAG.sub(" ", source[end:]))
            yield TagCandidate(current, _printed(blocks, compiled), Nearness.OLD_TEXT, context=context)


def _printed(blocks: Sequence[Block], compiled: Compiled) -> str | Table:
    if len(blocks) == 1 and isinstance(blocks[0], Table):
        return blocks[0].with_texts(lambda text: with_names_in_marks(text, compiled.snapshot))
    return "\n".join(block.plain for block in blocks)


def _outermost_tags(source: str) -> Iterator[tuple[int, int]]:
    """The start and end of each tag. A loop or a condition counts as one, with all that it holds."""
    depth = start = 0
    for tag in TAG.finditer(source):
        if depth == 0:
            start = tag.start()
        if _OPENS_BLOCK.match(tag[0]):
            depth += 1
        elif _ENDS_BLOCK.match(tag[0]):
            depth = max(0, depth - 1)
        if depth == 0:
            yield start, tag.end()


def _parameter_tags(
    compiled: Compiled, provision: Provision, already_printed: set[str]
) -> Iterator[TagCandidate]:
    """Tags for the parameters in scope. Of other provisions' parameters, only money and percentages count."""
    for name, (owner, _) in compiled.lowering.scope_of(provision.id).parameters.items():
        try:
            value = compiled.printed_values.printable(provision, name)
        except Unprintable:
            continue
        if owner.id == provision.id or name in already_printed:
            yield from _forms(name, value, Nearness.OWN_PARAMETER)
        elif isinstance(value, Figure) and value.type.kind in ("money", "percent"):
            yield from _forms(name, value, Nearness.OTHER_PARAMETER)


def _forms(name: str, value: Any, nearness: Nearness) -> Iterator[TagCandidate]:
    """A tag for each different way to print a parameter."""
    seen = set()
    for form in (*_FORMS, *_FORMS_BEFORE_A_UNIT):
        text = printed_as(form, value)
        if text is not None and text not in seen:
            seen.add(text)
            yield TagCandidate(_tag(name, form), text, nearness, needs_unit=form in _FORMS_BEFORE_A_UNIT)


def printed_as(form: str, value: Any) -> str | None:
    """What a value prints through some filters, or None if they do not suit it."""
    try:
        if form == "round(2)":
            # Rounding may add zeros to "$1", but must not make "$0.4025" equal "$0.40".
            rounded = FILTERS["round"](value, 2)
            return as_text(rounded) if isinstance(value, Figure) and rounded == value else None
        for name in filter(None, form.split(" | ")):
            value = FILTERS[name](value)
        return as_text(value)
    except Unprintable:
        return None
