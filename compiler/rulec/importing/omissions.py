"""Recognizes the ways in which drafters say that some text is left as it is."""

import re
from typing import NamedTuple

from rulec.document.labels.recognition import SUPPLEMENT, Label, is_title, leading_label
from rulec.document.labels.references import LABELS
from rulec.document.stars import is_stars

_SUBJECT = (
    r"(?:(?:the )?(?:remainder|rest|balance)(?: of (?:the |this )?\w+)?|(?:rule )?text|table|all other \w+)"
)
_UNCHANGED = (
    rf"(?:{_SUBJECT}[ :–—-]+)?(?:(?:is|are|remains?) )?"
    rf"(?:no (?:further |other |proposed )?(?:changes?|amendments?)(?: (?:proposed|made|to {_SUBJECT}))?"
    r"|unchanged|not (?:changed|amended)|without change)"
)
_AT_THE_END = re.compile(rf"(?i)(?:^|(?<=[\s.:)–—-]))[(\[{{]?{_UNCHANGED}\.?[)\]}}]?[.;]?$")
_ELLIPSIS = re.compile(r"\[?(?:(?:[.•·] ?){3,}|…+)\]?")
_STARS_AFTER_CAPTION = re.compile(r"(?<=\. )(?:[*∗] ?){3,}$")
_WITHIN_WORDS = re.compile(rf"(?i)(?:^| )(?:[*∗] ){{2,}}[*∗]|(?:\. ){{3}}\.?|\[{_UNCHANGED}\.?\]")
_JOINT = r"(?:[-–—]+|through|thru|to|and|&|,(?: and)?) ?"
_MORE_LABELS = re.compile(rf"(?:{_JOINT}(?:[A-Z§][a-z]* )?(?:{LABELS}|[\w.]+) ?)+")
_NAMED_PARAGRAPHS = re.compile(r"(?i)(?:sub)?(?:paragraph|section|rule|item)s? [(\d.]")
_LONGEST_HEADING = 100


class NoChange(NamedTuple):
    """What stands before the words "No Change.", after any label."""

    heading: str = ""
    through: Label | None = None  # The "(c)" of "(a) – (c) No Change."
    is_vague: bool = False  # It covers more than can be listed.
    is_doubtful: bool = False  # It does not show in which list the text goes on.


def is_omitted_text(words: str) -> bool:
    """Whether a line stands for omitted text, without giving its labels as its own."""
    if is_stars(words) or _ELLIPSIS.fullmatch(words):
        return True
    found = _AT_THE_END.search(words) if len(words) < _LONGEST_HEADING else None
    if not found:
        return False
    before = words[: found.start()].strip(" *.:–—-")
    return not before or bool(
        _NAMED_PARAGRAPHS.match(before) and not re.search(r"[a-z]{8}", before.partition(" ")[2])
    )


def has_omission(words: str) -> bool:
    """Whether some of a paragraph's own words seem to be left out of it."""
    return bool(_WITHIN_WORDS.search(words))


def no_change_after(label: Label) -> NoChange | None:
    if is_stars(label.rest) or _ELLIPSIS.fullmatch(label.rest):
        return NoChange()
    is_short = len(label.rest) < _LONGEST_HEADING
    found = (_AT_THE_END.search(label.rest) or _STARS_AFTER_CAPTION.search(label.rest)) if is_short else None
    if not found:
        return None
    before = label.rest[: found.start()].rstrip(" :–—-")
    if not before.strip("."):
        return NoChange()
    # The dash of "Section 1 – Section 4" was taken as the first label's punctuation.
    listed = f"– {before}" if label.rank < SUPPLEMENT and label.ending[-1:] in ("-", "–", "—") else before
    if _MORE_LABELS.fullmatch(listed) and (last := _last_label(listed, label)):
        return NoChange(through=last, is_vague=bool(last.rest), is_doubtful=last.rest.count("(") > 1)
    if _MORE_LABELS.fullmatch(before):
        return NoChange(is_vague=True, is_doubtful="(" in before)
    return NoChange(heading=before.removesuffix(".")) if is_title(before) else None


def _last_label(listed: str, first: Label) -> Label | None:
    """The end of a range or of a pair, if it is in the first label's list."""
    _, *items = re.split(rf" ?{_JOINT}(?=[(.§A-Z\d]|[ivx]+\.)", listed)
    last = leading_label(items[-1]) if items else None
    if not last or not re.fullmatch(f"(?:{LABELS})?", last.rest) or last.rank != first.rank:
        return None
    return last if {end.style for end in last.readings} & {start.style for start in first.readings} else None
