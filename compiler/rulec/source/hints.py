"""What to write in place of phrases that read naturally but are not in the rule language."""

import re

# Each pattern is tried on the text from the word at fault.
_IN_RULES = {
    r",\d": "a comma in a figure is followed by three digits, as in 1,000; decimals follow a point",
    r"[<>≤≥]": "join two comparisons with `and`, or write `x is between a and b`",
    r"(if|each|some|every)\b": "put parentheses around the part that begins with `if`, `each`, `some` or `every`",
    r"(of|x|times|multiplied)\b": "to multiply, write `*`, as in `5% * volume`",
    r"(plus|minus|divided)\b": "write `+`, `-` or `/`",
    r"(lesser|lower|smaller|greater|higher|larger)\s+of\b": "write `min(a, b)` or `max(a, b)`",
    r"(exceeds?|equals?|greater|less|more|at)\b": "write `is`, `is more than`, `is less than` or `is at least`",
    r"(unless|except|provided|subject)\b": "write `when not …`, or use a provision with `notwithstanding`",
    r"(after|before|from|following)\b": "to move a date, write `date + 2 business days`",
    r"trading\s+days?\b": "write `business days`",
    r"percent\b": "write `%`",
    r"(dollars?|cents?)\b": "write an amount like `$0.25`",
    r":\d\d": "there are no times of day; use a duration since midnight, such as `9 hours + 30 minutes`",
    r"else\b": "write `if condition then value else other`",
}
# These are tried on the text up to the word at fault.
_AFTER_IN_RULES = {
    r"\b(if|each|some|every) +$": _IN_RULES[r"(if|each|some|every)\b"],
    r"\bis (not )?(before|after|on) +$": "compare dates with `<`, `<=`, `>` or `>=`",
    r"\b(lesser|greater|lower|higher) +$": "write `min(a, b)` or `max(a, b)`",
}
_AFTER_IN_TYPES = {
    r"\bwhole +$": "write `integer`",
    r"\bone of .*\w +$": "join the words of a choice with underscores, as in `market_maker`",
}
_AFTER = {"definition": _AFTER_IN_RULES, "expression": _AFTER_IN_RULES, "declaration": _AFTER_IN_TYPES}


def hint(start: str, before: str, rest: str) -> str | None:
    """Advice on a syntax error, given the grammar's start symbol and the text on either side of the fault."""
    for pattern, advice in _AFTER.get(start, {}).items():
        if re.search(pattern, before[-200:]):
            return advice
    if start not in ("definition", "expression"):
        return None
    return next((advice for pattern, advice in _IN_RULES.items() if re.match(pattern, rest)), None)
