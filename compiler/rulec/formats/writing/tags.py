"""Puts styled words in the tags that HTML and Markdown share."""

from rulec.document.text import Mark, Style

_TAGS: dict[Style, str] = {"raised": "sup", "lowered": "sub", "italic": "i", "bold": "b"}


def in_style_tags(markup: str, mark: Mark) -> str:
    for style, tag in _TAGS.items():
        if style in mark.styles:
            markup = f"<{tag}>{markup}</{tag}>"
    return markup
