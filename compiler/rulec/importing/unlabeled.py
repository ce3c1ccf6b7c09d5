"""Tells what a paragraph with no label may be: a definition, a heading, a caption or a line of history."""

import re

from rulec.document.blocks import Block, Paragraph
from rulec.document.labels.recognition import is_phrase, is_title
from rulec.document.text import Text
from rulec.formats.reading.characters import AMOUNT

_DEFINES = (
    r"(?:(?:shall )?(?:means?|includes?|refers? to|ha(?:s|ve) the (?:same )?meanings?)|(?:is|are) defined)\b"
)
_QUOTED_TERM = re.compile(
    r"(?:(?:The|An?) (?:(?:term|word|phrase)s? )?|[^“\"”.]{1,60}\. The terms? )?"
    r"(?:[“\"]|‘‘|``)(?P<term>[^“”\"]{1,80}?)[,.]?(?:[”\"]|’’|'')"
    rf"(?:[^.]{{0,120}}?\b(?:{_DEFINES}|is\b|are\b)|[ ]?[:–—-])"
)
_BARE_TERM = re.compile(rf"(?:The term )?(?P<term>[A-Z][\w’'/&-]*(?:,? [\w’'/&()-]+){{0,11}}?),? {_DEFINES}")
_NO_TERM = re.compile(r"(?:This|That|These|Such|It|The|For|If|In|As|Any|Each|An?|No|Where|When)\b")
_HISTORY = re.compile(
    r"[\[(]?(?:(?:Amended|Adopted|Added|Renumbered|Approved|Rescinded|Relocated|Revised"
    r"|Selected Notices?|Source|History|Historical Note)\b"
    r"[^;]{0,40}?(?:SR-|\d{4}|\d\d?[-/]\d\d)|\d+ FR \d+,)"
)
_LONGEST_HEADING = 100
_LONGEST_KEY = 60
_WORDS_IN_KEY = 6


def defined_term(paragraph: Paragraph) -> str:
    """The term that a paragraph defines, if it does."""
    if found := _QUOTED_TERM.match(paragraph.plain):
        return found["term"]
    first = paragraph.text.runs[0]
    if first.mark.styles & {"bold", "italic"} and re.match(
        rf"[ ,]*{_DEFINES}", paragraph.plain[len(first.text) :]
    ):
        return first.text
    found = _BARE_TERM.match(paragraph.plain)
    return found["term"] if found and not _NO_TERM.match(found["term"]) else ""


def is_set_as_heading(block: Block) -> bool:
    if not isinstance(block, Paragraph) or block.is_bullet:
        return False
    is_bold_line = (
        block.text.is_all("bold") and len(block.plain) < _LONGEST_HEADING and is_phrase(block.plain)
    )
    return block.role == "heading" or (
        is_bold_line and not block.plain.endswith(".") and not AMOUNT.search(block.plain)
    )


def reads_as_heading(block: Block) -> bool:
    words = block.plain
    is_short = isinstance(block, Paragraph) and not block.is_bullet and len(words) < _LONGEST_HEADING
    return (
        is_short and is_title(words) and not words.endswith((".", ":", ";", ",")) and not AMOUNT.search(words)
    )


def is_history(words: str) -> bool:
    """Whether a line tells when a rule was adopted or amended."""
    return bool(_HISTORY.match(words))


def key_for(words: str) -> str:
    """The label by which a provision is cited if it prints none. It has no sign that means something in a citation."""
    kept = re.findall(r"[^\W_]+(?:['’&/-][^\W_]+)*", words)
    key = " ".join(kept if len(" ".join(kept)) <= _LONGEST_KEY else kept[:_WORDS_IN_KEY])[
        :_LONGEST_KEY
    ].strip()
    return f"Text {key}".strip() if not key or key.lower().split()[0] == "note" else key


def as_heading(text: Text) -> Text:
    """A heading is set in bold type anyway, so a style that all of it has is no part of it."""
    return text.tidy().restyled(drop=[style for style in ("bold", "italic") if text.is_all(style)])
