"""Turns the characters of a file into rule text: without invisible ones, and as a symbol font shows them."""

import re
import unicodedata
from collections.abc import Callable

from rulec.document.blocks import Block
from rulec.document.levels import with_real_levels
from rulec.document.text import PLAIN, Change, Mark, Run, Style, Text

# What the tags of HTML and Markdown do to the words inside them.
TAG_CHANGES: dict[str, Change] = {"ins": "insert", "del": "delete", "s": "delete", "strike": "delete"}
TAG_STYLES: dict[str, Style] = {
    **{"u": "underlined", "b": "bold", "strong": "bold", "sup": "raised", "sub": "lowered"},
    **{"i": "italic", "em": "italic", "cite": "italic", "dfn": "italic", "var": "italic"},
}
BULLET = "•"
UNREADABLE = "�"  # Stands for a character that could not be read.
AMOUNT = re.compile(r"[$€£] ?\(?[\d.]|\d ?[%¢]|\d (?:cents?|percent|basis points?|bps)\b")

InlineReader = Callable[[str], Text]  # Reads the markup within a line of typed text.

_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u034f\u061c\u180e\u200b-\u200f\u202a-\u202e\u2060-\u206f"
    "\ufe00-\ufe0f\ufeff\ud800-\udfff\ufdd0-\ufdef\ufffe\uffff]"
)
_PRIVATE = re.compile("[\ue000-\uf8ff]")
_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"})
_PICTURE_FONT = re.compile(r"(?i)wingdings|webdings|dingbats|marlett|mt extra|monotype sorts")
# The few signs of Wingdings that rule text uses, by their codes.
_WINGDINGS = {0xFC: "✓", 0xFB: "✗", 0xFE: "☑", 0xA8: "☐", 0x6F: "☐"} | dict.fromkeys(
    b"\xa7\x9f\xd8lnuv", BULLET
)


def cleaned(words: str) -> str:
    """The words without invisible characters, and with their ligatures spelled out."""
    return _INVISIBLE.sub("", words).translate(_LIGATURES)


def clean_text(words: str, mark: Mark = PLAIN) -> Text:
    """Words from a file as a text, cleaned and with one mark."""
    return Text.of(cleaned(words), mark)


def as_shown_in(font: str, words: str) -> str:
    """What some characters look like in a font. Symbol shows "m" as µ, and a font of pictures mostly cannot be read."""
    if font.strip().lower() in ("symbol", "symbolmt", "symbol mt"):
        return "".join(map(_in_symbol, words))
    if _PICTURE_FONT.search(font):
        signs = _WINGDINGS if font.strip().lower().startswith("wingdings") and font[-1] not in "23" else {}
        return "".join(_by_code(character, lambda code: signs.get(code, UNREADABLE)) for character in words)
    return words


def _in_symbol(character: str) -> str:
    from reportlab.pdfbase.rl_codecs import RL_Codecs

    RL_Codecs.register()
    shown = _by_code(character, lambda code: bytes([code]).decode("symbol", "replace"))
    # The font's own ®, © and ™ have no other names.
    return shown.translate(str.maketrans("\uf6da\uf6d9\uf6db\uf8e8\uf8e9\uf8ea", "®©™®©™"))


def _by_code(character: str, shown: Callable[[int], str]) -> str:
    """Word keeps a symbol font's characters either as their own codes, or as those codes from U+F000."""
    code = ord(character) - 0xF000 if "\uf000" <= character <= "\uf0ff" else ord(character)
    if code <= ord(" "):
        return chr(code)
    return shown(code) if code <= 0xFF else character


def settled(block: Block) -> Block:
    """A block with each accent joined to its letter, and with signs such as ² as raised type."""
    return block.with_texts(_settled_text)


def _settled_text(text: Text) -> Text:
    if text.plain.isascii():
        return text
    runs: list[Run] = []
    for run in text.runs:
        accents = len(run.text) - len(run.text.lstrip("".join(filter(unicodedata.combining, run.text))))
        if runs and accents:
            runs[-1] = runs[-1].with_text(runs[-1].text + run.text[:accents])
        runs.append(run.with_text(run.text[accents:]) if runs else run)
    composed = (
        run.with_text(_PRIVATE.sub(UNREADABLE, unicodedata.normalize("NFC", run.text))) for run in runs
    )
    return with_real_levels(Text(composed))
