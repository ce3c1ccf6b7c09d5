"""The markup of format 2: type styles, note marks, bullets, and the joins and breaks in a table's cells.

As a file is read, each piece of markup becomes a control character, which no rule file can hold. So what a tag
prints is never taken for markup, and text of format 1, which has no markup, needs no change.
"""

import re
from collections.abc import Callable

from rulec.source.tags import JINJA

STYLE_TAGS = {
    **{"<b>": "\x01", "</b>": "\x02", "<i>": "\x03", "</i>": "\x04"},
    **{"<sup>": "\x05", "</sup>": "\x06", "<sub>": "\x07", "</sub>": "\x08"},
}
BULLET, JOINS_ABOVE, CELL_BREAK = "\x10", "\x11", "\x12"
# Prints nothing. Before a cell's `<`, it keeps that from joining two cells.
AS_TEXT = "\x14"
NOTE_MARK = re.compile("\x0e([^\x0f]*)\x0f")
ANY_MARKUP = re.compile(f"{NOTE_MARK.pattern}|[\x01-\x08\x10-\x12{AS_TEXT}]")

# Stands for a Jinja tag while the text around it is rewritten.
_HIDDEN_TAG = "\x13"
_AS_TYPED = {mark: tag for tag, mark in STYLE_TAGS.items()} | {
    BULLET: "- ",
    JOINS_ABOVE: "^",
    CELL_BREAK: "//",
}
_INLINE = r"</?(?:b|i|sup|sub)>|\[\^[\w-]+\]"
_STYLE_OR_NOTE = re.compile(rf"(\\*)({_INLINE})")
# A note mark that is typed as raised characters. What is raised after a bare 10 is a power, and "1st" is a word.
_MARK_SIGNS = r"(?:[\d,() *†‡§¶#]|\b[a-z]\b){1,12}"
_NO_POWER = r"(?<!(?<![\d.,$])10)"
_TYPED_MARK = re.compile(rf"(?<!\\){_NO_POWER}<sup>{_MARK_SIGNS}</sup>")
_RAISED_MARK = re.compile(f"{_NO_POWER}\x05{_MARK_SIGNS}\x06")
_OFF_THE_LINE = re.compile("(?<=\\d)[\x05-\x08]+(?=\\d)")
_BEFORE_STYLE_OR_NOTE = re.compile(rf"(\\*)({_INLINE}|[\x01-\x08\x0e])")
# The groups of these are the space before the markup, the backslashes that escape it, and the markup.
_BULLET = re.compile(r"^(?P<indent>[ \t]*)(\\*)(- )")
_CELL_MARKUP = re.compile(r"(?P<indent>(?<=\|)\s*(?=\\*\^\s*\|)|\s(?=\\*//\s))(\\*)(\^|//)")


def internal(typed_text: str) -> str:
    """Text with its markup as control characters. A backslash before markup makes it text."""
    return _outside_tags(typed_text, _internal_line)


def typed(text: str) -> str:
    """The inverse of `internal`. So it also gives text of format 1 as a file of format 2 must have it."""
    return _outside_tags(text, _typed_line)


def internal_cell(typed_text: str) -> str:
    return internal(f"|{typed_text}|")[1:-1]


def typed_cell(text: str) -> str:
    return typed(f"|{text}|")[1:-1]


def words_alone(text: str) -> str:
    """Internal text without its markup and its note marks, with single spaces. Raised digits never join a figure."""
    text = _OFF_THE_LINE.sub(" ", _RAISED_MARK.sub("", text))
    return " ".join(ANY_MARKUP.sub("", text.replace(CELL_BREAK, " ")).split())


def blanked(typed_text: str) -> str:
    """Typed text with spaces for its styles and note marks, so that offsets still hold."""
    unmarked = _TYPED_MARK.sub(lambda found: " " * len(found[0]), typed_text)
    return _STYLE_OR_NOTE.sub(lambda found: found[0] if found[1] else " " * len(found[0]), unmarked)


def _outside_tags(text: str, rewrite_line: Callable[[str], str]) -> str:
    tags = (tag[0] for tag in JINJA.finditer(text))
    lines = JINJA.sub(_HIDDEN_TAG, text).split("\n")
    return re.sub(_HIDDEN_TAG, lambda _: next(tags, ""), "\n".join(map(rewrite_line, lines)))


def _internal_line(line: str) -> str:
    def inline(found: re.Match[str]) -> str:
        backslashes, is_escaped = divmod(len(found[1]), 2)
        markup = STYLE_TAGS.get(found[2]) or f"\x0e{found[2][2:-1]}\x0f"
        return "\\" * backslashes + (found[2] if is_escaped else markup)

    def placed(found: re.Match[str]) -> str:
        if found[2]:
            return found["indent"] + found[2][1:] + found[3]
        return found["indent"] + {"- ": BULLET, "^": JOINS_ABOVE, "//": CELL_BREAK}[found[3]]

    return _STYLE_OR_NOTE.sub(inline, _placed_markup(line).sub(placed, line))


def _typed_line(line: str) -> str:
    def inline(found: re.Match[str]) -> str:
        is_text = len(found[2]) > 1
        return found[1] * 2 + ("\\" if is_text else "") + found[2]

    line = _placed_markup(line).sub(r"\g<indent>\\\2\3", _BEFORE_STYLE_OR_NOTE.sub(inline, line))
    return ANY_MARKUP.sub(lambda found: _AS_TYPED.get(found[0]) or f"[^{found[1]}]", line)


def _placed_markup(line: str) -> re.Pattern[str]:
    """The markup that counts only by where it stands: in a table's row, or else at the start of a line."""
    return _CELL_MARKUP if line.lstrip().startswith("|") else _BULLET
