"""Finds the references that are typed into rule text, for the importer to bind and for `check` to watch."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from rulec.document.labels.rule_numbers import NUMBER

# Where a reference is read from: the provision that has it, the rule that holds that, or nowhere in this rulebook.
Start = Literal["here", "rule", "elsewhere"]

LABELS = r"(?:\(\w{1,5}\))+"
_COUNTER = rf"(?:{NUMBER}|[IVXL]+|[A-Z])\b"
# One level of a citation, such as "Options 3", "Rule 7.31-E", "Chapter IV" or "Supplementary Material .07".
_LEVEL = (
    r"(?:(?:Supplementary\s+Material|Commentary|Interpretation(?:\s+and\s+Policy)?)\s+\.\d+"
    rf"|(?:[A-Z][a-z]+|[Ss]ec(?:tions?|\.)|§§?)\s*(?<![A-Za-z]){_COUNTER}|(?=[A-Z]+-\d){NUMBER})"
)
_PARAGRAPH_WORD = r"\b(?:[Ss]ub)?(?:[Pp]aragraph|section|clause)s?\s+"
_PATH = rf"(?:(?:\s*|,\s+{_PARAGRAPH_WORD}){LABELS})?"
_CITATION = rf"{_LEVEL}{_PATH}(?:,?\s+{_LEVEL}{_PATH})*"
_JOINT = r"(?:,?\s+(?:and|or|through|to)\s+|,\s*|\s*[-–]\s*)"
_OWNER = rf"\s+(?:of|to)\s+(?P<owner>{_CITATION}(?:\s+of\s+{_CITATION})*)"
# In "(i) above the highest or (ii) below $5", the labels number a list and point at nothing.
_NO_OBJECT = r"(?!\s+(?:[$\d]|(?:the|an?|its|their|that|such|any|each)\b))"
_FIRST = re.compile(
    rf"{_PARAGRAPH_WORD}(?P<relative>{LABELS})|(?<![\w.-])(?P<absolute>{_CITATION})"
    rf"|(?<![\w)])(?P<pointed>{LABELS})(?=(?:{_JOINT}{LABELS})*\s+(?:above|below)\b{_NO_OBJECT})"
)
_FURTHER_LABELS = re.compile(rf"{_JOINT}(?P<item>{LABELS})")
_FURTHER_NUMBER = re.compile(rf"{_JOINT}(?P<item>{NUMBER}\b(?:{LABELS})?|{LABELS})")
_AFTER = re.compile(
    rf",?(?:\s+(?P<pointer>above|below))?(?:{_OWNER})?"
    r"(?:\s+(?:of|in|to)\s+this\s+(?P<this>\w+)"
    r"|(?P<foreign>\s+there(?:of|in|under)\b|\s+of\s+(?:that|such|those|said)\b"
    r"|\s+of\s+(?!(?:the\s+)?(?:Exchange(?!\s+Act)|Rules\b))(?:the\s+)?[A-Z]"
    r"|\s+(?:under|in)\s+(?:the\s+)?(?:[A-Z]\w+\s+){0,5}(?:Act|Code|Plan|Regulation|Rule)\b))?"
)
_PLURAL = re.compile(r"(?:(Rule|[Ss]ection|Chapter|Article|Part)s|(§)§)(?=\s*[\dA-Z][^a-z]*$)")
_QUALIFIER = re.compile(r"([A-Z][\w.&]*|Regulation\s+\w+)\s+$")
_LAST_LABELS = re.compile(rf"{LABELS}$")
# A capital does not make these the name of another body, as it does in "FINRA Rule 7".
_NO_NAMES = re.compile(
    r"Exchange|See|Under|In|For|Notwithstanding|The|This|If|Where|Except|Per|By|To|Of|On|As|Nothing|Neither|Both"
)


class Reference(NamedTuple):
    """The words from `start` up to `end`, and the `citation` that they stand for.

    That says more than the words where they continue the reference before, or where an owner follows them.
    """

    start: int
    end: int
    citation: str
    read_from: Start
    continues: bool = False
    is_pointed: bool = False  # "Above", "below" or "of this paragraph" says that it is near.
    qualifier: str = ""  # A name before it, which may be another body's.

    @property
    def holder(self) -> str:
        """All of the citation but its paragraph labels."""
        return _LAST_LABELS.sub("", self.citation)


def references_in(text: str) -> Iterator[list[Reference]]:
    """Each reference, in a list with those that continue it, as in "(a)(1)(i) through (iii)"."""
    position = 0
    while found := _FIRST.search(text, position):
        items = list(_items(text, found))
        after = _AFTER.match(text, items[-1][1])
        assert after
        position = after.end("owner") if after["owner"] else items[-1][1]
        owner = ", ".join(reversed(_tidy(after["owner"] or "").split(" of ")))
        is_near = bool(after["pointer"]) or (after["this"] or "").lower().endswith(("paragraph", "clause"))
        shared = Reference(
            0, 0, "", _read_from(found, after), is_pointed=is_near, qualifier=_qualifier(text, found)
        )
        yield [
            shared._replace(start=start, end=end, citation=_under(owner, citation), continues=at > 0)
            for at, (start, end, citation) in enumerate(items)
        ]


def _items(text: str, first: re.Match[str]) -> Iterator[tuple[int, int, str]]:
    group = first.lastgroup or "absolute"
    citation = _tidy(first[group])
    plural = _PLURAL.search(citation.partition("(")[0])
    if plural:
        citation = citation[: plural.start()] + (plural[1] or plural[2]) + citation[plural.end() :]
    yield *first.span(group), citation
    further, end = _FURTHER_NUMBER if plural else _FURTHER_LABELS, first.end()
    while (found := further.match(text, end)) and (citation := _continued(citation, found["item"])):
        yield *found.span("item"), citation
        end = found.end()


def _tidy(written: str) -> str:
    return re.sub(rf",? (?:{_PARAGRAPH_WORD})?(?=\()", "", " ".join(written.split()))


def _continued(before: str, item: str) -> str:
    """What an item of a list cites, or nothing if it cannot go on from the one before.

    Its first label takes the place of the last one of that kind: after "(a)(1)(i)", "(2)" is (a)(2).
    """
    holder = _LAST_LABELS.sub("", before)
    if not item.startswith("("):
        return re.sub(rf"{NUMBER}$", lambda _: item, holder, count=1)
    labels = re.findall(r"\((\w+)\)", before[len(holder) :])
    own = item[1 : item.index(")")]
    alike = [at for at, label in enumerate(labels) if _kinds(label, at) & _kinds(own, at)]
    if not alike:
        return ""
    # "(i)" and "(v)" may be letters or numerals, and go on from a numeral where there is one.
    return holder + "".join(f"({label})" for label in labels[: alike[-1]]) + item


def _kinds(counter: str, depth: int) -> set[str]:
    if counter[0].isdigit():
        return {"1"}
    is_numeral = bool(re.fullmatch(r"(?i)[ivx]+", counter))
    is_letter = len(set(counter)) == 1 and not (is_numeral and (depth > 0 or len(counter) > 1))
    kinds = {"a"} if is_letter else set()
    kinds |= {"i"} if is_numeral else set()
    return {kind.upper() for kind in kinds} if counter.isupper() else kinds


def _under(owner: str, citation: str) -> str:
    return f"{owner}, {citation}".replace(", (", "(") if owner else citation


def _read_from(first: re.Match[str], after: re.Match[str]) -> Start:
    if after["foreign"]:
        return "elsewhere"
    is_of_this_rule = (after["this"] or "").lower() in ("rule", "section")
    return "rule" if is_of_this_rule and not first["absolute"] and not after["owner"] else "here"


def _qualifier(text: str, first: re.Match[str]) -> str:
    before = _QUALIFIER.search(text, max(0, first.start() - 30), first.start()) if first["absolute"] else None
    if not before:
        return ""
    ends_sentence = before[1].endswith(".") and before[1].count(".") == 1
    return "" if ends_sentence or _NO_NAMES.fullmatch(before[1]) else before[1]
