"""Learns a sister's own terms and names from the provisions that both rulebooks have, and uses them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher

from rulec.drafting.restating.rewording import reworded
from rulec.drafting.terms import Renaming, plural
from rulec.history.snapshot import Provision
from rulec.source import markup
from rulec.source.model import WORD_KEYS, Part
from rulec.source.positions import Scalar
from rulec.source.tags import JINJA
from rulec.source.tree import Mapping, Tree, rewritten
from rulec_runtime.types import MONTHS, WEEKDAYS

# A run of capitalized words is one token, less a first word that is capitalized only because it begins a sentence.
_OPENERS = "A|An|The|Each|Every|Any|All|No|Such|If|When|For|In|On|This|That|Where|Unless|Except"
_TOKEN = re.compile(rf"{JINJA.pattern}|(?:{_OPENERS})\b|[A-Z][\w-]*(?: [A-Z][\w-]*)*|\w+|\S", re.DOTALL)
# A sister may bill in another month, or on another day. That is a fact of its own, and no term.
_NO_TERM = re.compile(rf"{_OPENERS}|(?i:{'|'.join((*MONTHS, *WEEKDAYS))})s?")
_LOGIC_KEYS = (
    "parameters",
    "rules",
    "tables",
    "inputs",
    "decisions",
    "claims",
    "assumes",
    "about",
    "expires",
    "examples",
)
_NAME = re.compile(r"\"[^\"]*\"|[A-Za-z]\w*")


class Vocabulary:
    """`terms` and `names` give the sister's word for each of the source's, where they differ."""

    def __init__(self, pairs: Iterable[tuple[Provision, Provision]], exchanges: tuple[str, str]) -> None:
        terms: Counter[tuple[str, str]] = Counter()
        names: Counter[tuple[str, str]] = Counter()
        for ours, theirs in pairs:
            for was, now in _aligned(_tokens(ours), _tokens(theirs)):
                if was.startswith("{{") and now.startswith("{{"):
                    names.update(zip(_NAME.findall(was)[:1], _NAME.findall(now)[:1], strict=False))
                elif was[0].isupper() and now[0].isupper() and not _NO_TERM.fullmatch(was):
                    terms[was, now] += 1
            names.update(_declared_alike(ours, theirs))
        self.terms = _singular(_usual(terms)) | _usual(Counter([exchanges]))
        self.names = _usual(names)
        longest_first = sorted(self.terms, key=len, reverse=True)
        self._renamings = [Renaming(term, self.terms[term]) for term in longest_first]

    def words(self, text: str) -> str:
        for renaming in self._renamings:
            text = renaming.applied_to(text)
        return JINJA.sub(lambda tag: self.logic(tag[0]), text)

    def logic(self, source: str) -> str:
        return _NAME.sub(lambda found: self.names.get(found[0], found[0]), source)

    def part(self, part: Part) -> Part:
        return (part[0], *map(self.logic, part[1:]))

    def tree(self, part: Part, tree: Tree) -> Tree:
        """A part of one of the source's provisions, as the sister would have it."""
        tree = reworded(part, tree, self.words, keeps_meaning=False)
        if part[0] in WORD_KEYS or part[0] not in _LOGIC_KEYS or not self.names:
            return tree

        def with_names(value: Scalar, key: str) -> Scalar:
            is_printed = part[0] in ("parameters", "about") or key in ("rows", "columns", "about")
            return value if is_printed else value.saying(self.logic(value.text))

        tree = rewritten(tree, with_names)
        if not isinstance(tree, Mapping) or part[0] in ("claims", "assumes"):
            return tree
        renamed = Mapping(tree.start)
        for key, value in tree.values.items():
            renamed = renamed.with_value(self.logic(key), value)
        return renamed


def _tokens(provision: Provision) -> list[str]:
    content = provision.content
    cells = [cell for table in content.tables.values() for cell in table.cells]
    sources = (template.source for template in (content.heading, *content.prose, *cells) if template)
    return _TOKEN.findall(markup.words_alone(" ; ".join(sources)))


def _aligned(ours: list[str], theirs: list[str]) -> Iterator[tuple[str, str]]:
    """The tokens that stand in each other's place, whether they are the same or not."""
    for _, start, end, their_start, their_end in SequenceMatcher(None, ours, theirs, False).get_opcodes():
        if end - start == their_end - their_start:
            yield from zip(ours[start:end], theirs[their_start:their_end], strict=True)


def _declared_alike(ours: Provision, theirs: Provision) -> Iterator[tuple[str, str]]:
    """Where two provisions each declare just one name of a kind that the other lacks, those are one thing."""
    for key in ("parameters", "rules", "tables", "inputs", "decisions"):
        own, other = getattr(ours.content, key).keys(), getattr(theirs.content, key).keys()
        yield from ((name, name) for name in own & other)
        if len(own - other) == len(other - own) == 1:
            yield from zip(own - other, other - own, strict=True)


def _usual(seen: Counter[tuple[str, str]]) -> dict[str, str]:
    """For each word, what the sister has in its place more often than all else together, if that is another word."""
    totals: Counter[str] = Counter()
    for (was, _), count in seen.items():
        totals[was] += count
    return {
        was: now
        for (was, now), count in seen.items()
        if was and now and was != now and 2 * count > totals[was]
    }


def _singular(terms: dict[str, str]) -> dict[str, str]:
    """A term that was seen only in the plural is learned in the singular too, and renaming one covers both."""
    singular = {was: now for was, now in terms.items() if was not in map(plural, terms)}
    return dict(
        (was[:-1], now[:-1])
        if was.endswith("s") and now.endswith("s") and plural(was[:-1]) == was
        else (was, now)
        for was, now in singular.items()
    )
