"""Compiles an expression over a dataset's columns, as the one rule of a rulebook of its own.

A column that is no input or output has no declared type. It gets the first that fits both its cells and the expression.
"""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice, product
from pathlib import Path

from rulec.book.driver import build
from rulec.book.evaluator import Evaluator
from rulec.book.rulebook import Book
from rulec.data.cells import read_cell
from rulec.data.column_names import fold
from rulec.data.context import RunContext
from rulec.data.dataset import SAMPLE_ROWS, Dataset
from rulec.data.feed import Feed
from rulec.data.matching.columns import describe_columns, find_column
from rulec.data.remedies import Remedy
from rulec.source.folder import Folder
from rulec.source.settings_model import Settings
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.types import Type

_NAME = re.compile(r'"[^"]*"|(?<![\w$.])([A-Za-z_]\w*)\b(?!\()')
_PLAIN_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_INFERRED = (
    Type("number"),
    Type("money"),
    Type("percent"),
    Type("date"),
    Type("time"),
    Type("boolean"),
    Type("duration"),
)
_MOST_CHOICES = 50
_MOST_TRIALS = 64
_RULE = "answer_for_row"

# What an expression may name besides columns: each input, and where it comes from.
Known = Mapping[str, tuple[Feed, Type]]


@dataclass(frozen=True)
class Expression:
    evaluator: Evaluator
    feeds: tuple[Feed, ...]

    @property
    def type(self) -> Type:
        return self.evaluator.program.outputs[_RULE].type


def names_in(text: str) -> list[str]:
    return list(dict.fromkeys(filter(None, _NAME.findall(text))))


def mentions_column(text: str, dataset: Dataset) -> bool:
    return not {fold(column.name) for column in dataset.visible_columns}.isdisjoint(map(fold, names_in(text)))


def compile_expression(
    context: RunContext, text: str, dataset: Dataset, known: Known, settings: Settings, asked: Remedy
) -> Expression:
    """`asked` is the setting that gave the text."""
    feeds, candidates = [], []
    for name in names_in(text):
        if name in known:
            feeds.append(replace(known[name][0], name=name))
            candidates.append([known[name][1], *_as_choice(known[name][1].words or ())])
        elif (position := find_column(context, dataset, name, asked)) is not None:
            feeds.append(Feed(name, column=position))
            candidates.append(list(_likely_types(context, dataset, position)))
    faults = []
    for types in islice(product(*candidates), _MOST_TRIALS):
        try:
            inputs = {feed.name: _declared(type) for feed, type in zip(feeds, types, strict=True)}
            return Expression(_evaluator(text, inputs, settings), tuple(feeds))
        except RulecError as error:
            faults.append(error.diagnostics[0])
    first = faults[0]
    advice = describe_columns(dataset) if first.code == "unknown-name" else first.help
    raise fault(first.code, f"in {context.spell(replace(asked, value=text))}: {first.message}", help=advice)


def _likely_types(context: RunContext, dataset: Dataset, position: int) -> Iterator[Type]:
    text = dataset.columns[position].text
    # The order of the hashes has nothing to do with where a row stands.
    distinct = f"SELECT DISTINCT trim({text}) AS cell FROM ({dataset.scan}) WHERE trim({text}) <> ''"
    cells = [cell for (cell,) in context.fetch(f"FROM ({distinct}) ORDER BY hash(cell) LIMIT {SAMPLE_ROWS}")]
    yield from (type for type in _INFERRED if 2 * sum(_reads_as(cell, type) for cell in cells) >= len(cells))
    yield Type("text")
    yield from _as_choice(cells)


def _as_choice(words: Iterable[str]) -> Iterator[Type]:
    """A few plain words may also be choices, which need no quotation marks."""
    choices = tuple({word.lower(): word for word in sorted(words)}.values())
    if 0 < len(choices) <= _MOST_CHOICES and all(map(_PLAIN_NAME.fullmatch, choices)):
        yield Type("choice", choices=choices)


def _reads_as(cell: str, type: Type) -> bool:
    """The decimal mark and the order of dates are settled later, so either will do."""
    swapped = re.sub(r"^(\d\d?)[-/.](\d\d?)[-/.](?=\d{4})", r"\2/\1/", cell)
    for spelling in dict.fromkeys((cell, cell.replace(".", "").replace(",", "."), swapped)):
        try:
            read_cell("", spelling, type)
        except RulecError:
            continue
        return True
    return False


def _declared(type: Type) -> str:
    def kind(type: Type) -> str:
        if type.kind == "choice":
            return f"one of {', '.join(type.choices)}"
        return f"list of {kind(type.items)}" if type.kind == "list" else type.kind

    return f"{kind(type)}, optional" + (", upper case" if type.upper_case else "")


def _evaluator(text: str, inputs: Mapping[str, str], settings: Settings) -> Evaluator:
    book = {"format": 2, "exchange": settings.exchange, "title": settings.title}
    calendar = (
        {"calendar": settings.market, "closed": list(map(str, settings.closed))} if settings.market else {}
    )
    provision = {"add": "Rule 1", "inputs": inputs, "decisions": {"ask": [_RULE]}, "rules": {_RULE: text}}
    baseline = {"format": 2, "baseline": "2000-01-03", "changes": [provision]}
    files = [
        (name, json.dumps(content, ensure_ascii=False).encode())
        for name, content in (("rulebook.yaml", book | calendar), ("rule.yaml", baseline))
    ]
    folder = Folder(Path("expression"), files[0], (files[1],))
    return Book(folder.path, build(folder)).at().compiled.evaluator("ask")
