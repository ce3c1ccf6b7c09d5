"""Reads what the cells of a logic table mean: as bands, as values, or as the table's `means` says."""

import re
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from rulec.source import fields, markup, syntax
from rulec.source.figures import figure
from rulec.source.parser import STRAIGHT_QUOTES, parse
from rulec.source.positions import Report, Scalar, Span
from rulec.source.tags import JINJA
from rulec.source.tree import Tree, start_of
from rulec_runtime.errors import RulecError

_NO_VALUE = re.compile(r"(?i)n/?a|n\.a\.|not applicable|none|[-–—]+")
_NO_CHARGE = re.compile(r"(?i)free|no (?:charge|fee|rebate)")
# Words such as "Tier 1" or "Firm/Broker-Dealer". Any that speak of an amount or a limit must parse, or be glossed.
_NAME_IN_WORDS = re.compile(r"[A-Za-z][A-Za-z&/'’ -]*(?: \d+[A-Za-z]?)?")
_ELLIPSES = ("...", "…")
_WORD_OR_SIGN = re.compile(r"\w+(?:[.,]\d+)*|\S")
_GLOSS_IT = "if these words are right, say what they stand for under `means`"


class Value(NamedTuple):
    node: syntax.Node
    unit: str = ""


def split_cells(line: Span) -> list[Span]:
    """The cells between a line's bars. From format 2, a bar inside a tag divides nothing."""
    text = JINJA.sub(lambda tag: "_" * len(tag[0]), line.text) if line.format > 1 else line.text
    cells = [line.part(*found.span()).stripped() for found in re.finditer(r"(?:^|(?<=\|))[^|]*", text)]
    return cells[1:-1] if text.startswith("|") and text.endswith("|") else cells


def row_lines(rows: Span) -> list[Span]:
    """The lines that are rows, and not blank or a rule."""
    return [line for line in rows.split("\n") if line.text.strip("|-: ")]


def words_of(cell: Span) -> str:
    """What a cell says, without its styles and note marks."""
    return markup.words_alone(markup.internal_cell(cell.text)) if cell.format > 1 else cell.words


def _key(words: str) -> str:
    return "".join(words.translate(STRAIGHT_QUOTES).casefold().split())


def _is_opening(opening: str, words: str) -> bool:
    """Whether some words with three dots after them are the first whole words of others."""
    if not opening.endswith(_ELLIPSES):
        return False
    first, whole = (
        _WORD_OR_SIGN.findall(text.translate(STRAIGHT_QUOTES).casefold())
        for text in (opening.rstrip(".…"), words)
    )
    return whole[: len(first)] == first


class CellReader:
    """Reads the cells of one table. `glossed` collects the words that stand for a condition."""

    def __init__(self, means: Tree | None, report: Report, *, has_amounts: bool = True) -> None:
        self.has_amounts = has_amounts
        self.report = report
        self.meanings = {words: start_of(value).span.stripped() for words, value in fields.entries(means)}
        self.by_key = {_key(words_of(words)): words for words in self.meanings}
        self.glossed: list[str] = []

    def meaning(self, cell: Span) -> Span | None:
        """What `means` says of a cell. It may name the cell by its opening words and three dots."""
        key = _key(words_of(cell))
        openings = [words for words in self.by_key.values() if _is_opening(words_of(words), words_of(cell))]
        if key not in self.by_key and len(openings) > 1:
            message = f"both `{openings[0].words}` and `{openings[1].words}` under `means` fit this cell"
            self.report.add(cell, "bad-table", message, help="give more of the words of each")
        words = self.by_key.get(key) or next(iter(openings), None)
        return self.meanings[words] if words else None

    def band(self, cell: Span, subject: syntax.Node) -> syntax.Band:
        """A cell that picks a row or a column. Under the subject `yes`, each stands for a condition."""
        meaning = self.meaning(cell)
        is_condition = cell.format > 1 and subject == syntax.Literal(cell, "boolean", True)
        if meaning is None:
            return self._band_as_printed(cell, needs_gloss=is_condition)
        with suppress(RulecError):
            band: syntax.Band = parse(meaning, "band")
            if not is_condition or not (band.limits or band.members):
                return band
        self.glossed.append(words_of(cell))
        return syntax.Band(meaning, condition=fields.expression(meaning, self.report))

    def _band_as_printed(self, cell: Span, *, needs_gloss: bool) -> syntax.Band:
        faulty = syntax.Band(cell, (("<", syntax.Invalid(cell)),))
        if cell.format == 1:
            return fields.parsed(cell, "band", self.report) or faulty
        words = words_of(cell)
        try:
            band: syntax.Band = parse(cell, "band", markup.blanked(cell.text))
        except RulecError as error:
            if _NAME_IN_WORDS.fullmatch(words) and not needs_gloss:
                return syntax.Band(cell, members=(syntax.Literal(cell, "text", words),))
            found = error.diagnostics[0]
            self.report.add(cell, found.code, found.message, help=f"{found.help}; {_GLOSS_IT}")
            return faulty
        if needs_gloss and (band.limits or band.members):
            message = "this column holds conditions, and nothing says what this one is"
            self.report.add(cell, "bad-table", message, help=_GLOSS_IT)
            return faulty
        return band

    def value(self, cell: Span) -> Value:
        if cell.format == 1:
            return Value(figure(cell, self.report))
        meaning = self.meaning(cell)
        if _NO_VALUE.fullmatch(words_of(meaning or cell)):
            return Value(syntax.Literal(cell, "nothing", None))
        with suppress(RulecError):
            node, unit = parse(meaning or cell, "cell", markup.blanked((meaning or cell).text))
            return Value(node, "" if meaning else unit)
        if meaning:
            return Value(fields.expression(meaning, self.report))
        return Value(self._words_as_value(cell))

    def _words_as_value(self, cell: Span) -> syntax.Node:
        words = words_of(cell)
        if self.has_amounts and _NO_CHARGE.fullmatch(words):
            return syntax.Literal(cell, "money", Decimal(0))
        found = Report()
        # The words are read on their own, at the cell's place.
        bare = Scalar(words, cell.scalar.file, *cell.locate(), is_derived=True).span
        node = figure(bare if words != cell.words else cell, found)
        if found.failed or "{{" in words:
            self.report.add(cell, "bad-figure", f"`{words}` is not a figure", help=_GLOSS_IT)
            return syntax.Invalid(cell)
        return node
