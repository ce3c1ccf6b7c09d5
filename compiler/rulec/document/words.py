"""Cuts text into the units that a drafter never splits: words, amounts and citations."""

import re

_NUMBER_WORD = (
    r"(?:zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|(?:thir|four|fif|six|seven|eigh"
    r"|nine)teen|(?:twen|thir|for|fif|six|seven|eigh|nine)ty|hundred|thousand|[mb]illion|half|quarters?"
    r"|(?:ten|hundred)ths?)\b"
)
_MEASURE = r"(?:percent|per\scent|dollars?|cents?)\b"
_FIGURE = r"\([$€£]?[\d.,/]{1,24}%?\)"
# "thirty (30)", "one hundred percent (100%)", "two dollars and fifty cents ($2.50)"
_SPELLED_FIGURE = (
    rf"{_NUMBER_WORD}(?:[\s-](?:(?:and\s)?{_NUMBER_WORD}|{_MEASURE}|and\sone-half)){{0,12}}\s{_FIGURE}"
)
_LETTER = r"[\w\u0300-\u036f\u00ad]"
_SUBDIVISION = r"\((?:\w{1,4}|[ivxl]+|\w{1,3}-\w{1,2})\)"
_JOINT = r"(?:[-‐‑/'’&.]|(?<=\d)[,:](?=\d))"
_WORD = (
    rf"(?:(?<![\w)])[-−+](?=[$€£.]?\d))?[$€£§#]?(?:(?<![\w.)])\.(?=\d))?{_LETTER}+(?:{_JOINT}{_LETTER}+)*"
    rf"[%¢]?(?:{_SUBDIVISION})*"
)
_INITIALS = r"(?:[a-z]\.){2,6}(?!\w)"
_REBATE = r"[$€£]\([\d.,]+\)|\([$€£][\d.,]+\)"  # "$(0.20)", "($0.20)"
_UNIT = re.compile(
    rf"{_SPELLED_FIGURE}|{_REBATE}|{_INITIALS}|(?:{_SUBDIVISION})+|\[\w+\]|{_WORD}|\S", re.IGNORECASE
)

# Words that two unrelated clauses share by chance.
_COMMON = re.compile(
    r"a|an|and|any|are|as|at|be|by|for|from|if|in|is|it|its|not|of|on|or|such|that|the|this|to|with",
    re.IGNORECASE,
)


def units(text: str) -> list[re.Match[str]]:
    """Every unit of the text, in order. Only white space lies between them."""
    return list(_UNIT.finditer(text))


def is_word(unit: str) -> bool:
    """Whether a unit is more than a mark of punctuation."""
    return len(unit) > 1 or unit.isalnum()


def is_common(unit: str) -> bool:
    return _COMMON.fullmatch(unit) is not None
