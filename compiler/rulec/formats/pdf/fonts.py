"""Finds a font for every character of a PDF: the packaged serif first, then those of the system."""

import os
import unicodedata
from collections.abc import Iterator
from functools import cache
from itertools import chain, groupby
from pathlib import Path

from font_source_serif_pro import font_files_ttf
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from rulec_runtime.errors import fault

_WIDE_COVERAGE = (
    "dejavuserif",
    "liberationserif",
    "times",
    "cambria",
    "dejavusans",
    "seguisym",
    "arial unicode",
)


class Fonts:
    def __init__(self) -> None:
        self._chosen: dict[tuple[str, bool], str] = {}

    def base(self, bold: bool = False) -> str:
        font = _load(Path(font_files_ttf["SourceSerifProBold" if bold else "SourceSerifPro"]))
        assert font
        return str(font.fontName)

    def runs(self, text: str, bold: bool = False) -> Iterator[tuple[str, str]]:
        """The text in pieces, each with the name of a font that has all of it."""
        for name, characters in groupby(text, lambda character: self._font_for(character, bold, text)):
            yield name, "".join(characters)

    def _font_for(self, character: str, bold: bool, text: str) -> str:
        if (character, bold) not in self._chosen:
            self._chosen[character, bold] = self._search(character, bold, text)
        return self._chosen[character, bold]

    def _search(self, character: str, bold: bool, text: str) -> str:
        if character.isspace():
            return self.base(bold)
        packaged = [font_files_ttf[name] for name in ("SourceSerifProBold", "SourceSerifPro")][not bold :]
        # The PDF library would set right-to-left text backwards, and mislabels characters above U+FFFF.
        if ord(character) <= 0xFFFF and unicodedata.bidirectional(character) not in ("R", "AL"):
            for path in chain(map(Path, packaged), _system_fonts()):
                if (font := _load(path)) and font.face.charToGlyph.get(ord(character)):
                    return str(font.fontName)
            why, fix = (
                "no font on this computer has",
                "install a TrueType font that has it, or write a Word file",
            )
        else:
            why, fix = "a PDF from rulec cannot hold", "write a Word file, and save that as a PDF"
        at = text.index(character)
        name = f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
        raise fault("font", f"{why} the character {name}, in “{text[max(0, at - 30) : at + 30]}”", help=fix)


@cache
def _load(path: Path) -> TTFont | None:
    try:
        font = TTFont(f"font{_load.cache_info().misses}", path)
    except Exception:  # A system font may be damaged in any way, or may forbid embedding.
        return None
    pdfmetrics.registerFont(font)
    # Fonts that share a name are registered as the first of them.
    registered: object = pdfmetrics.getFont(font.fontName)
    return font if registered is font else None


def _system_fonts() -> Iterator[Path]:
    home = Path.home()
    folders = [
        *(Path(folder) for folder in ("/usr/share/fonts", "/usr/local/share/fonts")),
        *(Path(folder) for folder in ("/System/Library/Fonts", "/Library/Fonts")),
        *(home / folder for folder in (".fonts", ".local/share/fonts", "Library/Fonts")),
        home / "AppData/Local/Microsoft/Windows/Fonts",
        Path(os.environ.get("WINDIR", "C:/Windows")) / "Fonts",
    ]
    found = [
        path for folder in folders for path in folder.rglob("*") if path.suffix.lower() in (".ttf", ".ttc")
    ]

    def preference(path: Path) -> tuple[bool, int, int, str]:
        name = path.stem.casefold()
        rank = next((at for at, known in enumerate(_WIDE_COVERAGE) if name.startswith(known)), 99)
        return any(style in name for style in ("bold", "italic", "oblique")), rank, len(name), name

    yield from sorted(found, key=preference)
