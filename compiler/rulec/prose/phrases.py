"""The words in which logic is read aloud, and phrases that remember which of their pieces are names."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple


@dataclass(frozen=True)
class Piece:
    """Part of a phrase. `target` is the name or citation to look up. A `list` is tabulated, and has `items`."""

    kind: Literal["words", "name", "figure", "text", "citation", "list"]
    text: str = ""
    target: str = ""
    items: tuple["Phrase", ...] = ()


Phrase = tuple[Piece, ...]


def fill(words: str, *parts: Phrase) -> Phrase:
    """Puts a part in place of each {}."""
    pieces: list[Piece] = []
    for between, part in zip(words.split("{}"), (*parts, ()), strict=True):
        pieces += [Piece("words", between), *part] if between else part
    return tuple(pieces)


def joined(parts: Iterable[Phrase], conjunction: str = "", separator: str = ", ") -> Phrase:
    *first, last = parts
    ending = f" {conjunction} " if conjunction else separator
    return fill(separator.join("{}" for _ in first) + ending + "{}", *first, last) if first else last


def tabulated(lead: str, items: Iterable[Phrase]) -> Phrase:
    return (Piece("words", lead), Piece("list", items=tuple(items)))


def plain(phrase: Phrase) -> str:
    """A phrase as bare text: quotation marks set off the names, and brackets hold what is tabulated."""
    forms = {"name": "‘{}’", "text": "“{}”", "citation": "“{}”", "list": " [{}]"}
    return "".join(
        forms.get(piece.kind, "{}").format(piece.text or "; ".join(map(plain, piece.items)))
        for piece in phrase
    )


LIMITS = {
    "==": "equal to",
    "!=": "other than",
    "<": "less than",
    "<=": "at most",
    ">": "more than",
    ">=": "at least",
    "multiple_of": "a multiple of",
}


class Test(NamedTuple):
    asserted: str
    denied: str


TESTS = {
    **{key: Test(f"{{}} is {words} {{}}", f"{{}} is not {words} {{}}") for key, words in LIMITS.items()},
    "==": Test("{} is {}", "{} is not {}"),
    "in": Test("{} is in {}", "{} is not in {}"),
    "one_of": Test("{} is one of ({})", "{} is not one of ({})"),
    "between": Test("{} is between {} and {} inclusive", "{} is not between {} and {} inclusive"),
    "given": Test("{} is given", "{} is missing"),
    "empty": Test("{} is empty", "{} is not empty"),
    "business_day": Test("{} is a business day", "{} is not a business day"),
}

# By operator and number of operands.
OPERATORS = {
    ("+", 2): "{} plus {}",
    ("-", 2): "{} minus {}",
    ("*", 2): "{} times {}",
    ("/", 2): "{} divided by {}",
    ("negate", 1): "the negative of {}",
    ("otherwise", 2): "{} or, if that is missing, {}",
    ("range", 2): "the range from {} through {}",
    ("range", 3): "the range from {} through {} in steps of {}",
}

# By name and number of arguments. None stands for any greater number.
FUNCTIONS: dict[tuple[str, int | None], str] = {
    ("min", 1): "the lowest item in {}",
    ("min", 2): "the lower of {} and {}",
    ("min", None): "the lowest of {}",
    ("max", 1): "the highest item in {}",
    ("max", 2): "the higher of {} and {}",
    ("max", None): "the highest of {}",
    ("lowest_given", None): "the lowest that is given of {}",
    ("highest_given", None): "the highest that is given of {}",
    ("round_half_up", 2): "{} rounded to the nearest multiple of {}, with halves going away from zero",
    (
        "round_half_even",
        2,
    ): "{} rounded to the nearest multiple of {}, with halves going to the even multiple",
    ("round_up", 2): "{} rounded up to a multiple of {}",
    ("round_down", 2): "{} rounded down to a multiple of {}",
    ("first", 1): "the first item in {}",
    ("last", 1): "the last item in {}",
    ("item", 2): "the item in {} at position {}",
    ("take", 2): "the first items in {}, up to {} of them",
    ("take_last", 2): "the last items in {}, up to {} of them",
    ("sorted", 1): "{} in ascending order",
    ("distinct", 1): "{} without repeats",
    ("abs", 1): "the absolute value of {}",
    ("sum", 1): "the sum of {}",
    ("average", 1): "the average of {}",
    ("count", 1): "the number of items in {}",
    ("ordinary", 1): "the ordinary value of {}",
    ("as_percent", 1): "{} as a percentage",
    ("date", 3): "the date with year {}, month {} and day {}",
    ("opening_time", 1): "the opening time on {}",
    ("closing_time", 1): "the closing time on {}",
    ("year_of", 1): "the year of {}",
    ("month_of", 1): "the number of the month of {}",
    ("day_of", 1): "the day of the month of {}",
    ("weekday", 1): "the day of the week of {}",
    ("weekday_on_or_after", 2): "the first {} on or after {}",
    ("start_of_week", 1): "the Monday of the week of {}",
    ("start_of_month", 1): "the first day of the month of {}",
    ("end_of_month", 1): "the last day of the month of {}",
    ("start_of_quarter", 1): "the first day of the quarter of {}",
    ("end_of_quarter", 1): "the last day of the quarter of {}",
    ("start_of_year", 1): "the first day of the year of {}",
    ("end_of_year", 1): "the last day of the year of {}",
    ("business_day_on_or_before", 1): "the last business day on or before {}",
    ("business_day_on_or_after", 1): "the first business day on or after {}",
}
