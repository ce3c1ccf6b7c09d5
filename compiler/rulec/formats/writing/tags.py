"""Puts styled words in the tags that HTML and Markdown share."""

from collections.abc import Callable, Iterable
from itertools import groupby

from rulec.document.text import Run, Style

_TAGS: dict[Style, str] = {"raised": "sup", "lowered": "sub", "italic": "i", "bold": "b"}


def in_style_tags(runs: Iterable[Run], escaped: Callable[[str], str]) -> str:
    pieces = []
    for styles, alike in groupby(runs, lambda run: run.mark.styles):
        markup = escaped("".join(run.text for run in alike))
        for style, tag in _TAGS.items():
            if style in styles:
                markup = f"<{tag}>{markup}</{tag}>"
        pieces.append(markup)
    return "".join(pieces)
