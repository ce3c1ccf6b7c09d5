"""What a lawyer would call the names in a decision: as `about` or a table's heading has it, or else spelled out."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from rulec.book.compiled import Compiled
from rulec.ir.scopes import Scope
from rulec.prose.english import spoken
from rulec.prose.figures import spelled_out
from rulec.source.markup import NOTE_MARK
from rulec.source.model import entry_name
from rulec.source.syntax import Name
from rulec_runtime.inputs import choice_named
from rulec_runtime.phrasing import listed, yes_or_no
from rulec_runtime.types import Type
from rulec_runtime.values import on_screen

_OPENING_WORD = re.compile(r"(the|its|a|an|each|whether|how)\b", re.IGNORECASE)
# A clause that "not" can deny: it has one verb of these, and nothing before that verb could have another.
_DENIABLE = re.compile(
    r"((?:(?!\b(?:that|which|who|and|or)\b)[^,])*?\b(?:is|are|may|must|can|will)) (?!not\b)((?:(?!\b(?:and|or)\b).)*)"
)
_END_OF_HEAD = re.compile(r",| (?:of|that|which|for|in|on|at|to|after|before|with)\b")


def series(clauses: Sequence[str], conjunction: str = "and") -> str:
    """Clauses in a row. Semicolons divide them where commas would not be enough."""
    bare = (re.sub(r"\([^()]*\)", "", clause) for clause in clauses)
    if len(clauses) > 2 and any(", " in clause or f" {conjunction} " in clause for clause in bare):
        return "; ".join([*clauses[:-1], f"{conjunction} {clauses[-1]}"])
    return listed(clauses, conjunction)


def sentence(words: str) -> str:
    """The words with a period, which "3:30 p.m." has already."""
    return words if words.endswith(".") else f"{words}."


class PlainNames:
    """The names of some scopes. Where two describe one name, the first prevails."""

    def __init__(self, scopes: Sequence[Scope]) -> None:
        self._about: dict[str, str] = {}
        self._headings: dict[str, str] = {}
        self._printed_choices: dict[str, str] = {}
        for scope in reversed(scopes):
            self._about |= dict(_described(scope))
            self._headings |= dict(_headings(scope))
            self._printed_choices |= dict(_printed_choices(scope))

    @classmethod
    def of_decision(cls, decision: str, *versions: Compiled) -> "PlainNames":
        scopes: list[Scope] = []
        for compiled in versions:
            if compiled.snapshot.decision_owners(decision):
                program = compiled.program(decision)
                origins = (program.origin, *(given.origin for given in program.inputs.values()))
                scopes += map(
                    compiled.lowering.scope_of, dict.fromkeys(origin.provision for origin in origins)
                )
        return cls(list({id(scope): scope for scope in scopes}.values()))

    def about(self, name: str) -> str:
        """A description as it reads within a sentence, without any remark after a semicolon. It may be empty."""
        words = self._about.get(name, "").partition(";")[0].strip().removesuffix(".")
        return words[0].lower() + words[1:] if _OPENING_WORD.match(words) else words

    def noun(self, name: str, type: Type) -> str:
        """As in "the limit price"."""
        about = re.sub("^how many ", "the number of ", self.about(name))
        if about.startswith(("the ", "its ", "each ")):
            return about
        words = self._headings.get(name) or spoken(name)
        return f"the number of {words}" if type.kind == "integer" and _is_plural(words) else f"the {words}"

    def topic(self, name: str, type: Type) -> str:
        """What an output settles, as in "the fee" or "whether the order is rejected"."""
        if type.kind != "boolean":
            return self.noun(name, type)
        return f"whether {self._clause(name)}" if self._clause(name) else self._question(name)

    def subject(self, name: str, type: Type) -> str:
        """The noun with its verb, as in "the limit price is"."""
        noun = self.noun(name, type)
        is_plural = type.kind == "list" and any(map(_is_plural, _END_OF_HEAD.split(noun)[0].split()[1:]))
        return f"{noun}{',' if ',' in noun else ''} {'are' if is_plural else 'is'}"

    def statement(self, name: str, value: Any, type: Type) -> str:
        """A clause that gives an input or an output its value."""
        if isinstance(value, bool):
            return self._yes_or_no(name, value)
        if value in (None, []) and not self.about(name):
            return f"{self.noun(name, type)} has no value"
        if value in (None, []):
            verb = self.subject(name, type).rpartition(" ")[2]
            return f"there {verb} no {self.noun(name, type).partition(' ')[2]}"
        return f"{self.subject(name, type)} {self.value(value, type)}"

    def value(self, value: Any, type: Type) -> str:
        if isinstance(value, list):
            items = [self.value(item, type.items) for item in value]
            return series(items)
        if isinstance(value, dict):
            fields = (f"{spoken(name)} {self.value(value.get(name), field)}" for name, field in type.fields)
            return f"({', '.join(fields)})"
        if isinstance(value, date):
            return spelled_out(value)
        if type.kind == "choice" and value is not None:
            return self._about.get(value) or self._printed_choices.get(value) or spoken(value)
        return on_screen(value, type)

    def flip(self, name: str, holds: bool) -> str:
        """A clause for a yes or no that comes to have a value."""
        if self._clause(name):
            return f"{self._yes_or_no(name, holds)}, which was not so before"
        return f"{self._question(name)} goes from {yes_or_no(not holds)} to {yes_or_no(holds)}"

    def _clause(self, name: str) -> str:
        return self.about(name).removeprefix("whether ")

    def _question(self, name: str) -> str:
        return f"the answer on “{self._headings.get(name) or spoken(name)}”"

    def _yes_or_no(self, name: str, holds: bool) -> str:
        clause = self._clause(name)
        if not clause:
            return f"{self._question(name)} is {yes_or_no(holds)}"
        if holds:
            return clause
        parts = _DENIABLE.fullmatch(clause)
        return f"{parts[1]} not {parts[2]}" if parts else f"it is not the case that {clause}"


def _is_plural(words: str) -> bool:
    return words.endswith("s") and not words.endswith(("ss", "us", "is"))


def _described(scope: Scope) -> Iterator[tuple[str, str]]:
    """`about` in a provision prevails over the one in an input. An output goes by its own name or its rule's."""
    about = {name: given.about for name, (_, given) in scope.inputs.items() if given.about}
    for member in scope.members:
        about |= {name: description.words for name, description in member.content.about.items()}
    for decision in (decision for member in scope.members for decision in member.content.decisions.values()):
        for output, rule in decision.outputs:
            if isinstance(rule, Name) and rule.name in about:
                yield output.name, about[rule.name]
    yield from about.items()


def _headings(scope: Scope) -> Iterator[tuple[str, str]]:
    """The heading of each column that tests or gives just one name, unless it would pass for another name."""
    for name, (provision, _) in scope.tables.items():
        written = provision.content.written["tables"][name]
        for columns in (written.get(key) for key in ("when", "across", "then")):
            for heading, rule in columns.items() if isinstance(columns, dict) else ():
                own, folded = entry_name(str(rule)), "_".join(heading.lower().split())
                if re.fullmatch(r"[\w /-]+", heading) and (folded == own or folded not in scope):
                    yield own, heading


def _printed_choices(scope: Scope) -> Iterator[tuple[str, str]]:
    """Each choice as a table prints it, such as "Market Maker"."""
    choices = sorted(scope.choices)
    for _, table in scope.tables.values():
        for words in dict.fromkeys(NOTE_MARK.sub("", cell.source).strip() for cell in table.cells):
            if "_" not in words and (choice := choice_named(words, choices)):
                yield choice, words
