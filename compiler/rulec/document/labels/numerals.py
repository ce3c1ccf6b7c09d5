"""The counters in labels: figures, letters and roman numerals, written, read and put in order."""

import re

_ROMAN_DIGITS = {
    **{"m": 1000, "cm": 900, "d": 500, "cd": 400, "c": 100, "xc": 90},
    **{"l": 50, "xl": 40, "x": 10, "ix": 9, "v": 5, "iv": 4, "i": 1},
}
_ROMAN = re.compile(r"(?=.)c{0,3}(?:xc|xl|l?x{0,3})(?:ix|iv|v?i{0,3})")
_ALPHABET = 26


def counter(number: int, first: str) -> str:
    """A number as it is written in a list that starts with `first`, which is "1", "a", "A", "i" or "I"."""
    if first == "1":
        return str(number)
    written = _letters(number) if first in ("a", "A") else _roman(number)
    return written.upper() if first.isupper() else written


def _letters(number: int) -> str:
    """A number in legal lettering, which runs a to z, then aa, bb."""
    laps, place = divmod(number - 1, _ALPHABET)
    return chr(ord("a") + place) * (laps + 1)


def _roman(number: int) -> str:
    written = ""
    for digit, value in _ROMAN_DIGITS.items():
        times, number = divmod(number, value)
        written += digit * times
    return written


def letter_value(letters: str) -> int:
    """The number that a letter, or a repeated letter, stands for: "b" is 2 and "BB" is 28."""
    return ord(letters[0].lower()) - ord("a") + 1 + _ALPHABET * (len(letters) - 1)


def is_roman(word: str) -> bool:
    """Whether a word is a well-formed numeral below 400, in either case."""
    return _ROMAN.fullmatch(word.lower()) is not None


def roman_value(numeral: str) -> int:
    """The number that roman digits stand for, even if they are ill-formed, as "iiii" is."""
    values = [_ROMAN_DIGITS[digit] for digit in numeral.lower()]
    return sum(
        -value if value < following else value
        for value, following in zip(values, [*values[1:], 0], strict=True)
    )


def natural_key(written: str, *, roman: bool) -> tuple[tuple[int, str], ...]:
    """Sorts the counters of one list: "9" before "10", "5" before "5A", and "z" before "aa"."""
    if roman:
        return ((roman_value(written), ""),)
    parts = re.findall(r"\d+|[A-Za-z]+", written)
    return tuple((int(part), "") if part.isdigit() else (len(part), part) for part in parts)


def natural_order(name: str) -> list[str]:
    """A key that sorts file numbers and file names so that 10 follows 9."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name)]
