"""Ties the figures and references in imported words to the logic, without changing a character of them."""

import re
from collections.abc import Iterator, Sequence

from rulec.book.compiled import Compiled
from rulec.document.blocks import Block, Table, plain_texts
from rulec.drafting import jinja_text
from rulec.drafting.figure_sources import Nearness, Partner, neighbours, partners
from rulec.formats.reading.log import excerpt
from rulec.history import citations
from rulec.history.snapshot import Provision
from rulec_runtime.errors import Diagnostic, Severity
from rulec_runtime.phrasing import listed

_LABELS = r"(?:\(\w{1,5}\))+"
# Numbers that are names and not amounts. The "(30)" of "thirty (30)" is an amount.
_NOT_AN_AMOUNT = re.compile(
    rf"(?:\b(?:Sec(?:tion|\.)|Rule|Chapter|Options|Equity|General|Tier|Material|No\.|S&P|Russell)s?|§)"
    rf" ?[\d.-]*\d(?:{_LABELS})?"
    rf"|(?i:paragraphs?|sections?|clauses?) {_LABELS}|(?<![\w$])\.\d\d(?:{_LABELS})?"
    r"|(?:^|(?<=[:;,] )|(?<=and )|(?<=or ))\(\d+\)"
)
_FIGURE = re.compile(r"(?<![\w.,$])\$?(?:\d[\d,]*\d|\d|(?=\.\d))(?:\.\d+)?%?(?!\w)")
_REFERENCE = re.compile(
    rf"(?<![\d)], )(?<!\d )\b(?i:(?:sub)?paragraphs?|subsections?) "
    rf"(?P<list>{_LABELS}(?:(?:,? (?:and|or|through|to)|,) {_LABELS})*)"
    rf"|(?<![\w)])(?P<single>{_LABELS})(?= (?:above|below)\b)"
)
_OF_ANOTHER_RULE = re.compile(r",? (?:(?:of|in|under|to) (?!this\b)|there(?:of|in|under)|of this \w+ of)")
_Found = tuple[int, int, str]  # Where a tag goes, and the tag.


class Binder:
    """Writes one provision's words. `notes` says what was bound, and what found no partner."""

    def __init__(self, compiled: Compiled, provision: Provision, file: str) -> None:
        self.compiled, self.provision, self.file = compiled, provision, file
        self.partners = partners(compiled, provision)
        self.bound: dict[Partner, None] = {}
        self.loose: list[str] = []
        self.doubts: list[str] = []
        self.choices: dict[
            tuple[str, str], list[str]
        ] = {}  # By a figure and its rivals, the one chosen each time.

    def source(self, blocks: Sequence[Block]) -> str:
        return "\n\n".join(
            self._table(each) if isinstance(each, Table) else jinja_text.source([each], self._paragraph)
            for each in blocks
        )

    def _table(self, table: Table) -> str:
        tables = [(each, each.printed) for each in self.partners if isinstance(each.printed, Table)]
        for partner, printed in tables:
            if printed.rows == table.rows:
                self.bound[partner] = None
                return partner.tag
        if tables:
            known = set(plain_texts(printed for _, printed in tables))
            cells = [excerpt(cell) for cell in dict.fromkeys(plain_texts([table])) if cell not in known]
            detail = (
                f"the logic's table lacks {listed(cells[:8])}" if cells else "its cells are in another order"
            )
            self.doubts.append(f"a table was kept as text only, because {detail}")
        return jinja_text.source([table])

    def _paragraph(self, text: str) -> str:
        names = [found.span() for found in _NOT_AN_AMOUNT.finditer(text)]
        placed: list[_Found] = []
        printed = dict.fromkeys(each.printed for each in self.partners if isinstance(each.printed, str))
        for words in sorted(printed, key=len, reverse=True):
            rivals = [each for each in self.partners if each.printed == words]
            cites = rivals[0].is_reference
            pattern = rf"(?<![\w$.,/)]){re.escape(words)}(?![\w%/(]|[.,]\d)"
            spans = [
                found.span()
                for found in re.finditer(pattern, text)
                if not _overlaps(found.span(), placed) and (cites or not _within(found.span(), names))
                if not (cites and _OF_ANOTHER_RULE.match(text, found.end()))
            ]
            placed += self._choose(text, spans, rivals)
        placed += [found for found in self._references(text) if not _overlaps(found[:2], placed)]
        if any(not each.is_reference for each in self.partners):
            figures = (found for found in _FIGURE.finditer(text) if found[0].strip("$%"))
            self.loose += [each[0] for each in figures if not _overlaps(each.span(), [*placed, *names])]
        pieces, at = [], 0
        for start, end, tag in sorted(placed):
            pieces += [jinja_text.literal(text[at:start]), tag]
            at = end
        return "".join([*pieces, jinja_text.literal(text[at:])])

    def _choose(self, text: str, spans: list[tuple[int, int]], rivals: list[Partner]) -> Iterator[_Found]:
        nearest = [each for each in rivals if each.nearness == min(other.nearness for other in rivals)]
        in_step = len(spans) == len(nearest) and nearest[0].nearness is Nearness.OLD_TEXT
        for index, (start, end) in enumerate(spans):
            around = neighbours(text[:start], text[end:])
            # Where the old text had as many, order settles what the words around them do not.
            ranked = sorted(
                nearest, key=lambda each: (-len(each.neighbours & around), in_step and each != nearest[index])
            )
            partner = ranked[0]
            if not _is_credible(partner, text, start, end, alone=len(spans) == 1):
                continue
            others = sorted({each.subject for each in nearest} - {partner.subject})
            if others and partner.nearness is Nearness.OTHER_PARAMETER:
                continue
            if others:
                rivalry = (
                    text[start:end],
                    listed((f"`{each}`" for each in sorted([partner.subject, *others])), "or"),
                )
                self.choices.setdefault(rivalry, []).append(f"`{partner.subject}`")
            elif partner.nearness is Nearness.OTHER_PARAMETER:
                self.doubts.append(
                    f"{text[start:end]} was bound to `{partner.subject}`, of another provision"
                )
            self.bound[partner] = None
            yield start, end, partner.tag

    def _references(self, text: str) -> Iterator[_Found]:
        """References to nearby paragraphs, so that they follow a later relettering."""
        snapshot, id = self.compiled.snapshot, self.provision.id
        for found in _REFERENCE.finditer(text):
            if _OF_ANOTHER_RULE.match(text, found.end()):
                continue
            for label in re.compile(_LABELS).finditer(text, *found.span(found.lastgroup or 0)):
                links = citations.candidates(snapshot, label[0], id)
                if len(links) == 1 and citations.reference(snapshot, links[0], id) == label[0]:
                    yield *label.span(), f'{{{{ cite("{label[0]}") }}}}'

    def notes(self) -> Iterator[Diagnostic]:
        def note(severity: Severity, code: str, message: str, help: str | None = None) -> Diagnostic:
            citation = self.compiled.snapshot.citation(self.provision.id)
            return Diagnostic(code, message, severity, file=self.file, citation=citation, help=help)

        if bound := [each for each in self.bound if not each.is_reference]:
            yield note("note", "bound", "bound " + listed(dict.fromkeys(map(_described, bound))))
        yield from (note("warning", "binding", doubt) for doubt in dict.fromkeys(self.doubts))
        for (words, rivals), chosen in self.choices.items():
            yield note(
                "warning",
                "binding",
                f"“{words}” could be {rivals}, and was bound to {', then '.join(chosen)}",
            )
        if self.loose:
            message = f"in the document but not in the logic: {listed(dict.fromkeys(self.loose))}"
            yield note(
                "warning", "no-partner", message, "the logic was not changed; see whether it should be"
            )
        if missing := self._missing():
            message = f"in the logic but not in the document: {listed(missing)}"
            yield note(
                "warning", "no-partner", message, "the logic was not changed; see whether it should be"
            )

    def _missing(self) -> list[str]:
        members = self.compiled.lowering.scope_of(self.provision.id).members
        elsewhere = {
            name.name
            for member in members
            for template in member.content.templates
            for name in template.names
            if member.id != self.provision.id
        }
        found = {each.subject for each in self.bound}
        missing: dict[str, str] = {}
        for each in self.partners:
            expected = each.nearness is Nearness.OLD_TEXT or (
                each.nearness is Nearness.OWN_PARAMETER and each.subject not in elsewhere
            )
            if expected and each.subject not in found and not each.is_reference:
                missing.setdefault(each.subject, _described(each))
        return list(missing.values())


def _described(partner: Partner) -> str:
    if isinstance(partner.printed, Table):
        return f"the table `{partner.subject}`"
    subject = f"`{partner.subject}`" if re.fullmatch(r"[\w.]+", partner.subject) else "a worked example"
    return f"{excerpt(partner.printed, 40)} ({subject})"


def _is_credible(partner: Partner, text: str, start: int, end: int, *, alone: bool) -> bool:
    """ "$1.00" is always an amount, but "one" and "(b)" are often something else."""
    words, after = text[start:end], text[end:]
    if partner.needs_unit:
        return bool(
            re.match(r"[ -](?:\(\d+\) )?(?:per ?cent|dollar|second|(?:business |calendar )?day|month)", after)
        )
    if re.search(r"[$%]|\d\d| ", words) or partner.neighbours & neighbours(text[:start], after):
        return True
    twinned = bool(re.match(r" \(\d", after)) or (
        words.isdigit() and text[start - 1 : start] + after[:1] == "()"
    )
    return twinned or (
        alone and words.lower() not in ("one", "first", "second") and not words.startswith("(")
    )


def _overlaps(span: tuple[int, int], others: Sequence[tuple[int, int] | _Found]) -> bool:
    return any(span[0] < other[1] and other[0] < span[1] for other in others)


def _within(span: tuple[int, int], others: Sequence[tuple[int, int]]) -> bool:
    return any(start <= span[0] and span[1] <= end for start, end in others)
