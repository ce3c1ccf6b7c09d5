"""Finds a font for every character of a PDF: the packaged serif first, then those of the system."""

import os
import unicodedata
from collections.abc import Iterator
from functools import cache
from itertools import chain, groupby
from pathlib import Path
from typing import NamedTuple

from font_source_serif_pro import font_files_ttf
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from rulec_runtime.errors import fault

_SYSTEM_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "/System/Library/Fonts", "/Library/Fonts")
_HOME_FOLDERS = (".fonts", ".local/share/fonts", "Library/Fonts", "AppData/Local/Microsoft/Windows/Fonts")
# Families that have many characters, the best first.
_WIDE_COVERAGE = (
    "dejavuserif",
    "liberationserif",
    "times",
    "cambria",
    "dejavusans",
    "seguisym",
    "arial unicode",
)


class Face(NamedTuple):
    """One of the four faces of the packaged font."""

    is_bold: bool = False
    is_italic: bool = False

    @property
    def path(self) -> Path:
        weight = "Bold" if self.is_bold else ""
        slant = "It" if self.is_italic else ""
        return Path(font_files_ttf[f"SourceSerifPro{weight}{slant}"])


REGULAR = Face()


class Fonts:
    """Chooses fonts for one document, and remembers each choice."""

    def __init__(self) -> None:
        self._chosen: dict[tuple[str, Face], str] = {}

    def base(self, face: Face = REGULAR) -> str:
        """The name of the packaged font."""
        font = _load(face.path)
        assert font
        return str(font.fontName)

    def runs(self, text: str, face: Face) -> Iterator[tuple[str, str]]:
        """The text in pieces, each with the name of a font that has all of it."""
        for name, characters in groupby(text, lambda character: self._font_for(character, face, text)):
            yield name, "".join(characters)

    def _font_for(self, character: str, face: Face, text: str) -> str:
        if (character, face) not in self._chosen:
            self._chosen[character, face] = self._search(character, face, text)
        return self._chosen[character, face]

    def _search(self, character: str, face: Face, text: str) -> str:
        if character.isspace():
            return self.base(face)
        # The PDF library would set right-to-left text backwards, and mislabels characters above U+FFFF.
        if ord(character) > 0xFFFF or unicodedata.bidirectional(character) in ("R", "AL"):
            message = f"a PDF from rulec cannot hold {_described(character, text)}"
            raise fault("font", message, help="write a Word file, and save that as a PDF")
        packaged = [face.path, face._replace(is_italic=False).path, REGULAR.path]
        for path in chain(packaged, _system_fonts()):
            font = _load(path)
            if font and font.face.charToGlyph.get(ord(character)):
                return str(font.fontName)
        message = f"no font on this computer has {_described(character, text)}"
        raise fault("font", message, help="install a TrueType font that has it, or write a Word file")


def _described(character: str, text: str) -> str:
    """Names a character and shows the words around it, for a message."""
    at = text.index(character)
    name = f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
    return f"the character {name}, in “{text[max(0, at - 30) : at + 30]}”"


@cache
def _load(path: Path) -> TTFont | None:
    """Registers a font under a new name, or gives None if it cannot be used."""
    try:
        font = TTFont(f"font{_load.cache_info().misses}", path)
    except Exception:  # A system font may be damaged in any way, or may forbid embedding.
        return None
    pdfmetrics.registerFont(font)
    # Fonts that share a name are registered as the first of them.
    registered: object = pdfmetrics.getFont(font.fontName)
    return font if registered is font else None


def _system_fonts() -> Iterator[Path]:
    """The system's fonts, the best first. They are not looked for until the first is asked for."""
    folders = [
        *map(Path, _SYSTEM_FOLDERS),
        *(Path.home() / folder for folder in _HOME_FOLDERS),
        Path(os.environ.get("WINDIR", "C:/Windows")) / "Fonts",
    ]
    files = (path for folder in folders for path in folder.rglob("*"))
    fonts = [path for path in files if path.suffix.lower() in (".ttf", ".ttc")]
    yield from sorted(fonts, key=_preference)


def _preference(path: Path) -> tuple[bool, int, int, str]:
    """Sorts regular type first, then the families with the most characters, then the plainest names."""
    name = path.stem.casefold()
    is_styled = any(style in name for style in ("bold", "italic", "oblique"))
    ranks = (rank for rank, family in enumerate(_WIDE_COVERAGE) if name.startswith(family))
    return is_styled, next(ranks, len(_WIDE_COVERAGE)), len(name), name
