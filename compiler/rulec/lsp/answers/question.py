"""A place in an open file that the editor asks about."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from rulec.lsp.checking import CheckedRulebook
from rulec.lsp.reading.entries import Entry, read_entries
from rulec.lsp.reading.meanings import Meaning, meanings
from rulec.lsp.reading.mentions import Mention, mention_at
from rulec.lsp.reading.rules_at import RulesAt
from rulec.lsp.text import EditorText


@dataclass(frozen=True)
class Question:
    """`uri` gives the editor's name for any file of the rulebook."""

    rulebook: CheckedRulebook
    path: Path
    text: EditorText
    offset: int
    uri: Callable[[Path], str]

    @cached_property
    def root(self) -> Entry:
        return read_entries(self.text.source)

    @cached_property
    def rules(self) -> RulesAt | None:
        return self.rulebook.rules_at(self.path)

    @cached_property
    def mention(self) -> Mention | None:
        return mention_at(self.root, self.offset)

    @cached_property
    def meanings(self) -> list[Meaning]:
        return meanings(self.rules, self.mention) if self.rules and self.mention else []
