"""Sets a paragraph as lines of plain characters, or of the terminal's colored ones."""

import re
import textwrap
from collections.abc import Sequence

from rulec.document.blocks import Paragraph
from rulec.document.levels import on_one_level
from rulec.document.text import Run, Text
from rulec.formats.writing.front_matter import Layout
from rulec.formats.writing.typesetting import printed, spaced, with_bullet

Line = list[Run]

# The terminal's codes for type styles and colors.
BOLD = "1"
DIM_ITALIC = "2;3"
_ITALIC = "3"
_UNDERLINED_GREEN = "4;32"
_RED = "31"
_STRUCK_RED = "9;31"

_LOOKS_LIKE_A_MARK = re.compile(r"[\[\]\\]|(?<![^\W_])_|_(?![^\W_])")
_FORMS = {"keep": "{}", "delete": "[{}]", "insert": "__{}__"}
_UNDER_BULLET = Run("  ")


class LineSetter:
    def __init__(self, layout: Layout) -> None:
        self.is_terminal = layout.options.format == "terminal"
        self._escapes = layout.document.is_marked and not self.is_terminal
        self._colors = {
            "insert": _UNDERLINED_GREEN,
            "delete": _STRUCK_RED if layout.strikes_deletions else _RED,
        }

    def shown(self, paragraph: Paragraph) -> Line:
        """A paragraph as one line, with its signs. In a marked text file, the text's own signs are escaped."""
        text = on_one_level(with_bullet(paragraph))
        if not self._escapes:
            return printed(text)
        return [
            Run(_FORMS[change].format(_LOOKS_LIKE_A_MARK.sub(r"\\\g<0>", part.plain)))
            for change, part in spaced(text)
        ]

    def lines(self, paragraph: Paragraph, width: int) -> list[Line]:
        """The printed lines of a paragraph. Only the terminal wraps it."""
        shown = self.shown(paragraph)
        if not self.is_terminal:
            return [shown]
        if not paragraph.is_bullet or length(shown) <= width:
            return _wrapped(shown, width)
        first, *rest = _wrapped(shown, max(1, width - len(_UNDER_BULLET.text)))
        return [first, *([_UNDER_BULLET, *line] for line in rest)]

    def styled(self, line: Line, look: str = "") -> str:
        return "".join(self._styled_run(run, look) if self.is_terminal else run.text for run in line)

    def _styled_run(self, run: Run, look: str) -> str:
        bold = BOLD if "bold" in run.mark.styles else ""
        italic = _ITALIC if "italic" in run.mark.styles else ""
        codes = ";".join(filter(None, (look, bold, italic, self._colors.get(run.change))))
        return f"\x1b[{codes}m{run.text}\x1b[0m" if codes else run.text


def length(line: Sequence[Run]) -> int:
    return sum(len(run.text) for run in line)


def _wrapped(runs: Sequence[Run], width: int) -> list[Line]:
    words = "".join(run.text for run in runs)
    wrapper = textwrap.TextWrapper(width, break_on_hyphens=False, expand_tabs=False, replace_whitespace=False)
    text = Text(runs)
    lines = []
    end = 0
    for line in wrapper.wrap(words):
        start = words.index(line, end)
        end = start + len(line)
        lines.append(list(text[start:end].runs))
    return lines or [[]]
