"""What rule files hold, once they are parsed: settings, filings, changes and the content of provisions."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal, get_args

from rulec.source.positions import Span
from rulec.source.syntax import Band, Citation, Declaration, Definition, Name, Node, Signature

FORMAT = 1
# The keys within which an amendment replaces single entries. It replaces every other key whole.
ENTRY_KEYS = ("parameters", "rules", "tables")

TO_BE_WRITTEN = "Write the new text here."
# Word turns the hyphens of a file number into dashes.
DASHES = str.maketrans("‐‑–—−", "-----")

Verb = Literal["add", "amend", "repeal", "move"]
VERBS: tuple[Verb, ...] = get_args(Verb)
Status = Literal["draft", "pending", "effective", "withdrawn"]


@dataclass(frozen=True)
class Template:
    """Rule text. `source` is its Jinja, with a blank line between paragraphs. It is `live` if it has any tags."""

    span: Span
    source: str
    names: tuple[Name, ...] = ()
    citations: tuple[Citation, ...] = ()
    live: bool = False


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
    """A row of a table. `values` follows the table's `then` columns, and then the cells of a two-way table."""

    span: Span
    printed: tuple[str, ...]
    bands: tuple[Band, ...]
    values: tuple[Node, ...]


@dataclass(frozen=True)
class Across:
    """The top of a two-way table: what its columns test, and the rule that its cells define."""

    heading: str
    subject: Node
    bands: tuple[Band, ...]
    defines: Signature


@dataclass(frozen=True)
class RuleTable:
    """A table that defines rules. Its `when` columns test `subjects`, and its `then` columns give `defines`."""

    name: Name
    headings: tuple[str, ...]
    subjects: tuple[Node, ...]
    defines: tuple[Signature, ...]
    across: Across | None
    rows: tuple[Row, ...]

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


@dataclass(frozen=True)
class Content:
    """What a provision says and does.

    `written` holds the same keys as plain YAML data. In an amendment it shows which keys are named, and its
    entries for things repealed are None.
    """

    written: Mapping[str, Any] = field(default_factory=dict)
    heading: Template | None = None
    text: Template | None = None
    closing: Template | None = None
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
    acknowledge: Mapping[str, Span] = field(default_factory=dict)
    # Every reference, under the key or (key, entry) that holds it.
    citations: Mapping[tuple[str, ...], tuple[Citation, ...]] = field(default_factory=dict)

    @property
    def templates(self) -> tuple[Template, ...]:
        return tuple(template for template in (self.heading, self.text, self.closing) if template)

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
            self.parameters or self.inputs or self.decisions or self.types or self.claims
        )

    @property
    def fingerprint(self) -> str:
        """Identifies the words and logic. Drafts store it, so how it is worked out is part of the file format."""
        substance = {
            key: value for key, value in self.written.items() if key not in ("examples", "acknowledge")
        }
        return hashlib.sha256(canonical(substance).encode()).hexdigest()[:12]


def entry_name(key: str) -> str:
    """The name in an entry's key, without a rule's arguments."""
    return key.partition("(")[0].strip()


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


@dataclass(frozen=True)
class NewProvision:
    label: Span
    content: Content
    provisions: tuple["NewProvision", ...] = ()


@dataclass(frozen=True)
class Change:
    """One change in a filing. `entries` locates the parameters, rules and tables that an amendment names."""

    verb: Verb
    target: Span
    content: Content
    provisions: tuple[NewProvision, ...] = ()
    to: Span | None = None
    after: Span | None = None
    before: Span | None = None
    based_on: Span | None = None
    entries: Mapping[tuple[str, str], Span] = field(default_factory=dict)


@dataclass(frozen=True)
class Dated:
    """A date, with the reason if it is only assumed."""

    date: date
    assumed: str = ""
    source: str = ""


@dataclass(frozen=True, eq=False)
class Filing:
    """A filing or a baseline. A baseline has no `number`, and is effective."""

    span: Span
    number: str
    title: str
    status: Status
    changes: tuple[Change, ...]
    amendment: int = 0
    filed: Dated | None = None
    approved: Dated | None = None
    operative: Dated | None = None
    after: Span | None = None

    @property
    def name(self) -> str:
        if not self.number:
            return f"baseline of {self.operative.date}" if self.operative else "baseline"
        return f"{self.number}, Amendment {self.amendment}" if self.amendment else self.number

    @property
    def name_in_sentence(self) -> str:
        return self.name if self.number else f"the {self.name}"


@dataclass(frozen=True)
class Gap:
    """A time for which the rulebook lacks some filings."""

    start: date
    end: date
    scopes: tuple[Span, ...]
    reason: str


@dataclass(frozen=True)
class Settings:
    """The contents of rulebook.yaml."""

    exchange: str = ""
    title: str = ""
    notice: str = ""
    calendar: Span | None = None
    closed: tuple[date, ...] = ()
    gaps: tuple[Gap, ...] = ()

    @property
    def market(self) -> str:
        """The calendar's code, or nothing if there is no calendar."""
        return self.calendar.text.upper() if self.calendar else ""
