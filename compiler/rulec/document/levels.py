"""Raised and lowered type as plain characters can show it, and back again."""

import re
from itertools import groupby

from rulec.document.text import Mark, Run, Style, Text

_DIGITS, _RAISED, _LOWERED = "0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉"
_RAISED_DIGITS = str.maketrans(_DIGITS, _RAISED)
_LOWERED_DIGITS = str.maketrans(_DIGITS, _LOWERED)
_LEVEL_DIGITS = str.maketrans(_RAISED + _LOWERED, _DIGITS * 2)
_OFF_THE_LINE = re.compile(f"([{_RAISED}]+(?:,[{_RAISED}]+)*|[{_LOWERED}]+)")


def on_one_level(text: Text) -> Text:
    """The text with what is raised or lowered spelled so that it cannot run into the figure before it."""
    runs: list[Run] = []
    for (change, shift), alike in groupby(text.runs, lambda run: (run.change, run.mark.shift)):
        if shift:
            words = "".join(run.text for run in alike)
            runs.append(Run(_spelled(words, is_raised="raised" in shift), Mark(change)))
        else:
            runs += alike
    return Text(runs)


def _spelled(words: str, is_raised: bool) -> str:
    """Digits have raised and lowered forms, and symbols such as † need none. Letters go in `^(a)` or `_(a)`."""
    if any(map(str.isalpha, words)):
        return f"^({words})" if is_raised else f"_({words})"
    return words.translate(_RAISED_DIGITS if is_raised else _LOWERED_DIGITS)


def with_real_levels(text: Text) -> Text:
    """The text with characters such as ² as ordinary digits in raised or lowered type."""
    if not _OFF_THE_LINE.search(text.plain):
        return text
    runs = []
    for words, mark in text.runs:
        for at, part in enumerate(_OFF_THE_LINE.split(words)):
            style: Style = "raised" if part[:1] in _RAISED else "lowered"
            shifted = mark._replace(styles=mark.styles | {style})
            runs.append(Run(part.translate(_LEVEL_DIGITS), shifted if at % 2 else mark))
    return Text(runs)
