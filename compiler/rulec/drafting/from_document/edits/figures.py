"""Finds the figures that a document has changed where the rulebook prints parameters."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from typing import NamedTuple

from rulec.book.compiled import Compiled
from rulec.document.blocks import Block, Cell, Paragraph, Table
from rulec.document.passage import Passage
from rulec.document.text import Text
from rulec.document.wording import wording
from rulec.drafting.from_document.merged_words import pair_blocks
from rulec.drafting.from_document.table_rows import grid_rows, pair_rows, with_grid_rows
from rulec.drafting.from_document.tags.candidates import printed_as
from rulec.history.snapshot import Provision
from rulec.prose.figures import Figure, Unprintable
from rulec.prose.rule_text import HeldTable, RuleText
from rulec.source import syntax
from rulec.source.figures import figure
from rulec.source.model import Parameter, Template
from rulec.source.positions import Report
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.types import Type

# No rule text holds characters of the private use area, so these can mark what a tag printed.
_OPENS, _NAMED, _CLOSES = "\ue000", "\ue001", "\ue002"
_TRACED = re.compile(f"{_OPENS}(\\d+){_NAMED}(.*?){_CLOSES}")
_TAG = re.compile(r"\{\{(?![-\"' ]*(?:cite\(|[\"'])|-)(.*?)(?<!-)\}\}", re.DOTALL)
_FIGURE = r"\$?\d(?:[\d,.:]*\d)?%?"
_TOKEN = re.compile(rf"{_FIGURE}|\w+|\S")
_DIGITS = re.compile(r"\d(?:[\d,.]*\d)?")
_SCALE = re.compile(r"(?i) ?(?:hundred|thousand|[mb]illion|cents?|bps|basis points?|percent|[kmb]|mm)\b")
_MINUS = re.compile(r"(?:^| )[-−–]$")
_HIGHEST_SPELLED = 1000
_FIGURE_KINDS = ("integer", "number")


class Printed(NamedTuple):
    """A tag in a provision's text, without its braces."""

    provision: Provision
    tag: str


@dataclass(frozen=True)
class Traced:
    """Words that a tag prints, and those that the document has in their place."""

    source: Printed
    was: str
    now: str


class Tracer(RuleText):
    """Prints a version with marks around what each tag prints, other than a reference or a table."""

    def __init__(self, compiled: Compiled) -> None:
        super().__init__(compiled.snapshot, compiled.printed_values, Report(), compiled.settings.note_marks)
        self.printed: list[Printed] = []

    def source_of(self, provision: Provision, template: Template) -> str:
        def traced(tag: re.Match[str]) -> str:
            if self._is_table(provision, tag[1].strip()):
                return tag[0]
            self.printed.append(Printed(provision, " ".join(tag[1].split())))
            return f"{_OPENS}{len(self.printed) - 1}{_NAMED}{tag[0]}{_CLOSES}"

        return (
            template.source
            if "raw" in template.source and "{%" in template.source
            else _TAG.sub(traced, template.source)
        )

    def _is_table(self, provision: Provision, name: str) -> bool:
        try:
            return bool(re.fullmatch(r"[\w.]+", name)) and isinstance(
                self.facts.printable(provision, name), HeldTable
            )
        except Unprintable:
            return False


def with_figures_rewritten(
    read: Passage, provision: Provision, tracer: Tracer, rewrite: Callable[[Traced], str]
) -> Passage:
    """The document's words, with whatever `rewrite` gives in place of each that stands where a tag prints."""
    held = tracer.own(provision)

    def rewritten(traced: Text, new: Text) -> Text:
        for start, end, found in reversed(list(_traced(traced, new, tracer))):
            if (words := rewrite(found)) != found.now:
                new = Text.join([new[:start], Text.of(words, new.mark_at(start)), new[end:]])
        return new

    return replace(
        read,
        heading=rewritten(held.heading, read.heading) if read.heading else read.heading,
        blocks=_each_paired(held.blocks, read.blocks, rewritten),
        closing=_each_paired(held.closing, read.closing, rewritten),
    )


def _untraced(text: Text) -> Text:
    return Text.of(_TRACED.sub(r"\2", wording(text).words))


def _each_paired(
    held: Sequence[Block], read: Sequence[Block], rewrite: Callable[[Text, Text], Text]
) -> tuple[Block, ...]:
    """Rewrites each paragraph and cell that has a counterpart, given that counterpart."""
    blocks = list(read)
    for i, j in pair_blocks([block.with_texts(_untraced) for block in held], read):
        old, new = (None, None) if i is None or j is None else (held[i], read[j])
        if isinstance(old, Paragraph) and isinstance(new, Paragraph) and j is not None:
            blocks[j] = replace(new, text=rewrite(old.text, new.text))
        elif isinstance(old, Table) and isinstance(new, Table) and old.width == new.width and j is not None:
            blocks[j] = _each_cell(old, new, rewrite)
    return tuple(blocks)


def _each_cell(held: Table, read: Table, rewrite: Callable[[Text, Text], Text]) -> Table:
    olds, news = grid_rows(held), grid_rows(read)
    for i, j in pair_rows(grid_rows(held.with_texts(_untraced)), news):
        if i is None or j is None:
            continue
        for column, (old, new) in enumerate(zip(olds[i], news[j], strict=True)):
            if isinstance(old, Cell) and isinstance(new, Cell):
                parts = _each_paired(old.paragraphs, new.paragraphs, rewrite)
                news[j][column] = replace(
                    new, paragraphs=tuple(part for part in parts if isinstance(part, Paragraph))
                )
    return with_grid_rows(read, news)


def _traced(traced: Text, new: Text, tracer: Tracer) -> Iterator[tuple[int, int, Traced]]:
    """Each stretch of the new words that stands in place of what a tag printed."""
    source, words = wording(traced).words, wording(new).words
    old = _TRACED.sub(r"\2", source)
    old_tokens, new_tokens = list(_TOKEN.finditer(old)), list(_TOKEN.finditer(words))
    # Where there are as many figures, those that are new are made alike to those that are gone, so that they pair.
    was, now = _DIGITS.findall(old), _DIGITS.findall(words)
    replaced = set(was) ^ set(now) if len(was) == len(now) else set()
    shapes = (
        [
            _DIGITS.sub(lambda digits: "0" if digits[0] in replaced else digits[0], token[0])
            for token in tokens
        ]
        for tokens in (old_tokens, new_tokens)
    )
    steps = SequenceMatcher(None, next(shapes), next(shapes), autojunk=False).get_opcodes()
    for found in _TRACED.finditer(source):
        start = len(_TRACED.sub(r"\2", source[: found.start()]))
        own = [at for at, token in enumerate(old_tokens) if start <= token.start() < start + len(found[2])]
        first, last = (
            (_counterpart(steps, own[0], 0), _counterpart(steps, own[-1], -1)) if own else (None, None)
        )
        if first is None or last is None or first > last:
            continue
        begin, end = new_tokens[first].start(), new_tokens[last].end()
        begin, end = _with_new_signs(words, begin, end, old[:start], old[start + len(found[2]) :])
        yield begin, end, Traced(tracer.printed[int(found[1])], found[2], words[begin:end])


def _with_new_signs(words: str, begin: int, end: int, old_before: str, old_after: str) -> tuple[int, int]:
    """A minus sign, parentheses or a word such as "million" is part of a figure that did not have it before."""
    if (scale := _SCALE.match(words, end)) and not old_after.startswith(scale[0]):
        end = scale.end()
    if _MINUS.search(words[:begin]) and not _MINUS.search(old_before):
        return begin - 1, end
    is_enclosed = words[:begin].endswith("(") and words[end:].startswith(")")
    return (
        (begin - 1, end + 1)
        if is_enclosed and not old_before.endswith("(") and "$" in words[begin:end]
        else (begin, end)
    )


def _counterpart(steps: Sequence[tuple[str, int, int, int, int]], at: int, edge: int) -> int | None:
    """The new token for an old one. Within a replacement, only the first or the last `edge` has one."""
    _, start, end, new_start, new_end = next(step for step in steps if step[1] <= at < step[2])
    if end - start == new_end - new_start:
        return new_start + at - start
    olds, news = range(start, end), range(new_start, new_end)
    return news[edge] if news and at == olds[edge] else None


def parameter_of(source: Printed, compiled: Compiled) -> tuple[Provision, Parameter] | None:
    """The parameter that a tag prints, with the provision that sets it."""
    scope = compiled.lowering.scope_of(source.provision.id)
    qualifier, _, name = source.tag.partition("|")[0].strip().rpartition(".")
    home = compiled.lowering.scopes.named(qualifier, scope) if qualifier else scope
    found = home.parameters.get(name) if home else None
    return (found.provision, found.item) if found and isinstance(found.item.value, syntax.Literal) else None


def new_figure(traced: Traced, parameter: Parameter) -> str | None:
    """What to type for a parameter, as the same kind of figure, so that its tag prints the document's words."""
    old = parameter.value
    assert isinstance(old, syntax.Literal) and isinstance(parameter.typed, str)
    form = " | ".join(part.strip() for part in traced.source.tag.split("|")[1:])
    for typed in _proposals(parameter.typed, traced.now):
        new = figure(old.span.scalar.saying(typed).span, Report())
        if not isinstance(new, syntax.Literal) or new.kind == "text":
            continue
        is_same_kind = new.kind == old.kind or {new.kind, old.kind} <= set(_FIGURE_KINDS)
        if is_same_kind and printed_as(form, Figure(new.value, Type(new.kind), typed)) == traced.now:
            return typed
    return None


def _proposals(typed: str, words: str) -> Iterator[str]:
    yield words
    with suppress(Misread):
        yield str(read_value(words, Type("date")))
    for number in _DIGITS.findall(words)[:1] or map(str, range(_HIGHEST_SPELLED + 1)):
        yield _DIGITS.sub(number, typed, count=1)
