"""Finds Jinja's tags in rule text, without Jinja."""

import re

from rulec.source.positions import Span

TAG = re.compile(r"\{\{.*?\}\}|\{%.*?%\}", re.DOTALL)
RAW = r"\{%-?\s*raw\s*-?%\}.*?\{%-?\s*endraw\s*-?%\}"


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
