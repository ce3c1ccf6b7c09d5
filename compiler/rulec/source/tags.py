"""Finds Jinja's tags in rule text, without Jinja."""

import re
from collections.abc import Iterator

from rulec.source.positions import Span

TAG = re.compile(r"\{\{.*?\}\}|\{%.*?%\}", re.DOTALL)
RAW = r"\{%-?\s*raw\s*-?%\}.*?\{%-?\s*endraw\s*-?%\}"
JINJA = re.compile(rf"{RAW}|{TAG.pattern}|\{{#.*?#\}}", re.DOTALL)
_QUOTED_OR_GROUPED = re.compile(
    r"""["“][^"”]*["”]|['‘][^'’]*['’]|(?P<figure>(?<![\w.])\d{1,3}(?:,\d{3})+(?!\d))"""
)


def find_in_tags(span: Span, words: str) -> Span:
    """The first place where a tag holds `words`; failing that, the first tag."""
    pattern = re.compile(r"(?<!\w)" + r"\s+".join(map(re.escape, words.split())) + r"(?!\w)")
    tags = list(TAG.finditer(span.text))
    for tag in tags:
        if words and (found := pattern.search(span.text, tag.start(), tag.end())):
            return span.part(*found.span())
    return span.part(*tags[0].span()) if tags else span


def outside_tags(span: Span) -> str:
    """The text with each tag blanked, so that offsets still hold."""
    return TAG.sub(lambda tag: "_" * len(tag[0]), span.text)


def comments(span: Span) -> list[Span]:
    """What Jinja takes for comments, from `{#` to `#}`."""
    return [span.part(*found.span()) for found in JINJA.finditer(span.text) if found[0].startswith("{#")]


def split_figures(span: Span) -> Iterator[Span]:
    """The figures in tags that a comma cuts in two, such as 1,000. One in quotation marks is whole."""
    for tag in JINJA.finditer(span.text):
        if TAG.fullmatch(tag[0]) and not re.fullmatch(RAW, tag[0], re.DOTALL):
            for found in _QUOTED_OR_GROUPED.finditer(span.text, *tag.span()):
                if found["figure"]:
                    yield span.part(*found.span())
