"""What a provision says and does, once it is parsed."""

import hashlib
import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from rulec.source.markup import NOTE_MARK
from rulec.source.positions import Span
from rulec.source.syntax import Band, Citation, Declaration, Definition, Name, Node, Signature
from rulec.source.tree import Tree

# The keys within which an amendment replaces single entries. It replaces every other key whole.
ENTRY_KEYS = ("parameters", "rules", "tables")
# From format 2 it does so within these too, though each still counts as one part of its provision.
MERGED_KEYS = ("inputs", "types", "decisions", "about", "acknowledge")
WORD_KEYS = ("heading", "text", "closing")
NOTE = "note"
REPEALED = ("repealed", "null", "~")

TO_BE_WRITTEN = "Write the new text here."

# A key of a provision, such as ("text",), or an entry, such as ("rules", "rate").
Part = tuple[str, ...]


@dataclass(frozen=True)
class Template:
    """Rule text. `source` is its Jinja, with a blank line between paragraphs. It is `live` if it has any tags."""

    span: Span
    source: str
    names: tuple[Name, ...] = ()
    citations: tuple[Citation, ...] = ()
    live: bool = False

    @property
    def note_names(self) -> list[str]:
        """The notes that it has marks of, in order."""
        return NOTE_MARK.findall(self.source)


@dataclass(frozen=True)
class Input:
    name: Name
    declaration: Declaration
    about: str = ""


@dataclass(frozen=True)
class Decision:
    name: Name
    outputs: tuple[tuple[Name, Node], ...]


@dataclass(frozen=True)
class Parameter:
    """A figure or a list of figures. `typed` is how it prints."""

    name: Name
    value: Node
    typed: str | tuple[str, ...]


@dataclass(frozen=True)
class Rule:
    signature: Signature
    definitions: tuple[Definition, ...]


@dataclass(frozen=True)
class Row:
    """A row of a table. `values` follows the table's `then` columns, and then the cells of a two-way table.

    `units` follows `values`, with words such as "per contract".
    """

    span: Span
    printed: tuple[str, ...]
    bands: tuple[Band, ...]
    values: tuple[Node, ...]
    units: tuple[str, ...]


@dataclass(frozen=True)
class Across:
    """The top of a two-way table. Each of its `columns` has a band for each of the `subjects`."""

    subjects: tuple[Node, ...]
    columns: tuple[tuple[Band, ...], ...]
    defines: Signature


@dataclass(frozen=True)
class Best:
    """Of the rows that qualify, the one with the highest or lowest value of a rule wins."""

    span: Span = field(compare=False)
    is_highest: bool
    rule: str


@dataclass(frozen=True)
class RuleTable:
    """A table that defines rules. Its `when` columns test `subjects`, and its `then` columns give `defines`.

    `grid` is all that it prints, from its `header_rows` down. `wording` is the part of that which is no figure.
    """

    name: Name
    grid: tuple[tuple[Template, ...], ...]
    header_rows: int
    wording: tuple[str, ...]
    subjects: tuple[Node, ...]
    defines: tuple[Signature, ...]
    across: Across | None
    rows: tuple[Row, ...]
    best: Best | None = None
    is_marginal: bool = False

    @property
    def cells(self) -> list[Template]:
        return [cell for row in self.grid for cell in row]

    @property
    def lookup(self) -> tuple[Any, ...]:
        """How it picks its values, apart from its figures."""
        subjects = self.subjects + self.across.subjects if self.across else self.subjects
        return subjects, self.best, self.is_marginal

    @property
    def signatures(self) -> tuple[Signature, ...]:
        return (*self.defines, self.across.defines) if self.across else self.defines

    @property
    def defined_names(self) -> list[str]:
        return [signature.name.name for signature in self.signatures]


@dataclass(frozen=True)
class Example:
    """A case with its right answer. `spans` locates each name in it, under keys such as ("expect", "fee")."""

    decision: Span
    about: str
    at: Span | None
    given: Mapping[str, Any]
    expectations: Mapping[str, Mapping[str, Any]]
    fails: str
    spans: Mapping[tuple[str, str], Span]


@dataclass(frozen=True)
class Preference:
    """The row or column of a table that wins where it overlaps another."""

    table: Span
    row: int | None
    column: int | None


@dataclass(frozen=True)
class Reading:
    """How an unclear passage is read, and why."""

    span: Span
    reading: str
    reason: str = ""
    when: Node | None = None
    outranks: tuple[Citation, ...] = ()
    prefer: Preference | None = None


@dataclass(frozen=True)
class Claim:
    statement: Span
    definition: Definition
    decision: Span | None = None  # The one decision for which an assumption is made.


@dataclass(frozen=True)
class Description:
    name: Span
    words: str


@dataclass(frozen=True)
class Content:
    """What a provision says and does.

    `written` holds the same keys as plain YAML data. In an amendment it shows which keys are named, and its
    entries for things repealed are None. `trees` holds each part as it was typed, an entry together with its key.
    """

    written: Mapping[str, Any] = field(default_factory=dict)
    trees: Mapping[Part, Tree] = field(default_factory=dict, compare=False)
    heading: Template | None = None
    text: Template | None = None
    closing: Template | None = None
    labelled: bool = True
    heading_above: bool = False
    expires: Node | None = None
    scope: Name | None = None
    types: Mapping[str, Declaration] = field(default_factory=dict)
    inputs: Mapping[str, Input] = field(default_factory=dict)
    decisions: Mapping[str, Decision] = field(default_factory=dict)
    parameters: Mapping[str, Parameter] = field(default_factory=dict)
    tables: Mapping[str, RuleTable] = field(default_factory=dict)
    rules: Mapping[str, Rule] = field(default_factory=dict)
    notwithstanding: tuple[Citation, ...] = ()
    examples: tuple[Example, ...] = ()
    readings: tuple[Reading, ...] = ()
    claims: tuple[Claim, ...] = ()
    assumes: tuple[Claim, ...] = ()
    # What a memo calls things, each under its name.
    about: Mapping[str, Description] = field(default_factory=dict)
    acknowledge: Mapping[str, Span] = field(default_factory=dict)
    # Every reference, under the key or (key, entry) that holds it.
    citations: Mapping[Part, tuple[Citation, ...]] = field(default_factory=dict)

    @property
    def templates(self) -> tuple[Template, ...]:
        """Its heading, text and closing, and the cells of its tables that hold tags."""
        cells = (cell for table in self.tables.values() for cell in table.cells if cell.live)
        return (*filter(None, (self.heading, self.text, self.closing)), *cells)

    @property
    def prose(self) -> tuple[Template, ...]:
        return tuple(template for template in (self.text, self.closing) if template)

    @property
    def has_logic(self) -> bool:
        return bool(self.rules or self.tables)

    @property
    def defined_names(self) -> list[str]:
        """The rules that it defines, under `rules` or in a table."""
        return [*self.rules, *(name for table in self.tables.values() for name in table.defined_names)]

    @property
    def declares_names(self) -> bool:
        return self.has_logic or bool(
            self.parameters or self.inputs or self.decisions or self.types or self.claims or self.assumes
        )

    @cached_property
    def words(self) -> frozenset[str]:
        """Every word that is written in it, in lower case. Any name that it uses is among them."""
        return frozenset(word for text in _texts(self.written) for word in re.findall(r"\w+", text.lower()))

    @cached_property
    def declared_words(self) -> frozenset[str]:
        """The names that it declares or defines, in lower case."""
        names = (
            *self.defined_names,
            *self.parameters,
            *self.tables,
            *self.inputs,
            *self.types,
            *self.decisions,
        )
        return frozenset(name.lower() for name in names)

    @property
    def fingerprint(self) -> str:
        """Identifies the words and logic. Drafts store it, so how it is worked out is part of the file format."""
        substance = {
            key: value
            for key, value in self.written.items()
            if key not in ("examples", "about", "acknowledge")
        }
        return hashlib.sha256(canonical(substance).encode()).hexdigest()[:12]


def _texts(written: Any) -> Iterator[str]:
    """The keys and the values of plain YAML data."""
    if isinstance(written, str):
        yield written
    elif written:
        for part in (*written, *written.values()) if isinstance(written, Mapping) else written:
            yield from _texts(part)


def entry_name(key: str) -> str:
    """The name in an entry's key, without a rule's arguments."""
    return key.partition("(")[0].strip()


def bare_citation(written: str) -> str:
    """A citation under `notwithstanding` or `outranks`, without the word in "paragraph (a)"."""
    return re.sub(r"(?i)^(sub)?(paragraph|section|clause) (?=\()", "", " ".join(written.split()))


def canonical(written: Any) -> str:
    """Plain YAML data as text in which layout and the style of quotation marks make no difference."""

    def squeezed(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: squeezed(item) for key, item in value.items() if item not in ("", [], {})}
        if isinstance(value, list):
            return [squeezed(item) for item in value]
        return value and " ".join(value.translate(_QUOTES).split())

    return json.dumps(squeezed(written), sort_keys=True)


_QUOTES = str.maketrans("“”‘’", "\"\"''")


def note_label(name: str) -> str:
    """The label by which a note is cited. What it prints is its number."""
    return f"{NOTE} {name}"
