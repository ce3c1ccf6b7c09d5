"""Finds UTF-8 that was once read in an old code page, as PowerShell 5.1 reads it: ΓÇ£ or â€œ where “ was meant."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

CODE = "garbled-text"

_CODE_PAGES = ("cp1252", "cp437", "cp850")
# What rule text may have held: Latin and Greek letters, punctuation, signs, ligatures and a byte order mark.
_LIKELY = re.compile("[\xa0-\u017f\u0391-\u03c9\u2000-\u27bf\ufb00-\ufb06\ufeff]")
# The last byte of these is a control character or a non-breaking space in Windows-1252, and is often lost.
_CUT_SHORT = {re.compile("â€"): "”", re.compile(r"(?<![A-Z])(?<![A-Z] )Â(?= )|(?<=[A-Z])Â(?= \d)"): ""}
# These honestly follow an accented capital, as in “IRMÃ” and 5 Å².
_AFTER_A_CAPITAL = "’”‘“»«›…–—®™²³¹\xa0šžŠŽ"
_BOX_DRAWING = re.compile("[\u2500-\u259f]")
_MOST_NAMED = 5


class Garbled(NamedTuple):
    """Some characters of a text, where they start, and what they stand for."""

    start: int
    found: str
    meant: str

    @property
    def end(self) -> int:
        return self.start + len(self.found)


def garbled_in(text: str) -> list[Garbled]:
    """Each garbled stretch, in order."""
    if text.isascii():
        return []
    kept: list[Garbled] = []
    for stretch in sorted(_candidates(text), key=lambda stretch: (stretch.start, -stretch.end)):
        if not kept or stretch.start >= kept[-1].end:
            kept.append(stretch)
    return kept


def described(stretches: Sequence[Garbled]) -> str:
    """A message that gives the right characters for each."""
    pairs = [*dict.fromkeys(f"`{stretch.found}` should be {_named(stretch.meant)}" for stretch in stretches)]
    more = ", and there are more" if len(pairs) > _MOST_NAMED else ""
    return f"this text was garbled by a wrong encoding: {', '.join(pairs[:_MOST_NAMED])}{more}"


def _named(meant: str) -> str:
    if not meant.strip("\ufeff"):
        return "deleted"
    return "a space" if meant.isspace() else f"`{meant}`"


def _candidates(text: str) -> Iterator[Garbled]:
    for page in _CODE_PAGES:
        for match in _sequences(page).finditer(text):
            meant = _decoded(match[0], page)
            if meant and not _is_honest(match):
                yield Garbled(match.start(), match[0], _wholly_mended(meant))
    for pattern, meant in _CUT_SHORT.items():
        yield from (Garbled(match.start(), match[0], meant) for match in pattern.finditer(text))


def _wholly_mended(text: str) -> str:
    """Text may have been through the pipe more than once."""
    for stretch in reversed(garbled_in(text)):
        text = text[: stretch.start] + stretch.meant + text[stretch.end :]
    return text


@cache
def _upper_half(page: str) -> dict[str, int]:
    """The byte of each character past ASCII. Windows reads an unassigned byte as a control character."""
    return {bytes([byte]).decode(page, "ignore") or chr(byte): byte for byte in range(0x80, 0x100)}


@cache
def _sequences(page: str) -> re.Pattern[str]:
    """Matches a run of UTF-8 sequences of two or three bytes, as a code page shows them."""

    def between(low: int, high: int) -> str:
        return "[" + "".join(char for char, byte in _upper_half(page).items() if low <= byte <= high) + "]"

    following = between(0x80, 0xBF)
    return re.compile(f"(?:{between(0xC2, 0xDF)}{following}|{between(0xE0, 0xEF)}{following}{{2}})+")


def _decoded(shown: str, page: str) -> str | None:
    """What some characters stand for, unless that is nothing that rule text would hold."""
    meant = bytes(_upper_half(page)[char] for char in shown).decode(errors="replace")
    return meant if _LIKELY.search(meant) else None


def _is_honest(match: re.Match[str]) -> bool:
    """Whether characters that could be UTF-8 are more likely to be what they seem."""
    shown = match[0]
    before, after = match.string[: match.start()][-1:], match.string[match.end() :][:1]
    if _BOX_DRAWING.match(shown):
        return all(map(_BOX_DRAWING.match, shown)) and bool(_BOX_DRAWING.search(before + after))
    if len(shown) > 2 or shown[0] == "Â" or shown[1] not in _AFTER_A_CAPITAL or before.islower():
        return False
    return shown[0] in "ÄÅ" or before.isupper() or before in ("“", "‘", "«", "„")
