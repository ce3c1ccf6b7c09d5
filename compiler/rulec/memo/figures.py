"""Lists the figures that a filing changes, each by the words or the table in which a reader finds it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from rulec.book.compiled import Compiled
from rulec.book.plain_names import PlainNames
from rulec.document.blocks import Paragraph, Table
from rulec.history.snapshot import Provision
from rulec.memo.tables import cell_changes
from rulec.prose.english import spoken
from rulec.prose.figures import Figure, long_date
from rulec.prose.rule_text import RuleText
from rulec.source.model import Parameter, Template
from rulec.source.positions import Report
from rulec.source.syntax import Literal
from rulec.source.tags import TAG
from rulec_runtime.phrasing import listed
from rulec_runtime.types import Type

# Unicode keeps these from ever being characters.
_OPENS, _CLOSES = "\ufdd2", "\ufdd3"
_PRINTED = re.compile(rf"{_OPENS}[^{_CLOSES}]*{_CLOSES}(?: \({_OPENS}[^{_CLOSES}]*{_CLOSES}\))?")
_END_OF_SENTENCE = re.compile(r"(?<=[a-z)]{2}\.)\s")
_WORDS_BEFORE, _WORDS_AFTER = 12, 8
_BLANK = "____"


@dataclass(frozen=True, kw_only=True)
class FigureChange:
    """A figure as each version prints it. It is empty on the side that lacks it."""

    citation: str
    what: str
    before: str
    after: str


def figure_changes(before: Compiled, after: Compiled, ids: list[str]) -> Iterator[FigureChange]:
    """Those in the provisions of these ids, which are in order."""
    for id in ids:
        home = after if after.snapshot.get(id) else before
        citation = home.snapshot.citation(id)
        changes = [
            *_parameter_changes(before, after, id),
            *cell_changes(_tables(before, id), _tables(after, id)),
        ]
        yield from (
            FigureChange(citation=citation, what=what, before=old, after=new) for what, old, new in changes
        )


def _tables(compiled: Compiled, id: str) -> list[Table]:
    provision = compiled.snapshot.get(id)
    if provision is None:
        return []
    own = compiled.rule_text.own(provision)
    return [block for block in own.blocks + own.closing if isinstance(block, Table)]


def _parameter_changes(before: Compiled, after: Compiled, id: str) -> Iterator[tuple[str, str, str]]:
    old_provision, new_provision = before.snapshot.get(id), after.snapshot.get(id)
    names = [name for found in (new_provision, old_provision) if found for name in found.content.parameters]
    for name in dict.fromkeys(names):
        old, new = _in_scope(before, after, id, name), _in_scope(after, before, id, name)
        # One that moves to another provision is told of there.
        has_moved_away = new is not None and not (new_provision and name in new_provision.content.parameters)
        if has_moved_away or (old and new and old.value == new.value):
            continue
        home = after if new else before
        if what := _describe(home, home.snapshot[id], name):
            yield what, _typed(old), _typed(new)


def _in_scope(compiled: Compiled, other: Compiled, id: str, name: str) -> Parameter | None:
    """A parameter of the scope that holds a provision in either version."""
    nearest = id if compiled.snapshot.get(id) else other.snapshot.scope_root(id).id
    if not compiled.snapshot.get(nearest):
        return None
    declared = compiled.lowering.scope_of(nearest).parameters.get(name)
    return declared.item if declared else None


def _typed(parameter: Parameter | None) -> str:
    if parameter is None:
        return ""
    if isinstance(parameter.value, Literal) and isinstance(parameter.value.value, date):
        return long_date(Figure(parameter.value.value, Type("date")))
    return parameter.typed if isinstance(parameter.typed, str) else listed(parameter.typed)


def _describe(compiled: Compiled, provision: Provision, name: str) -> str:
    """What `about` calls a parameter, or else the words around it. Empty if only a table prints it."""
    scope = compiled.lowering.scope_of(provision.id)
    if about := PlainNames([scope]).about(name):
        return about[0].upper() + about[1:]
    marking = _Marking(compiled, name)
    is_in_table = False
    for member in (provision, *scope.members):
        if not any(used.name == name for template in member.content.templates for used in template.names):
            continue
        own = marking.own(member)
        for block in own.blocks + own.closing:
            if isinstance(block, Paragraph) and _OPENS in block.plain:
                return _excerpt(block.plain)
            is_in_table = is_in_table or _OPENS in block.plain
    return "" if is_in_table else spoken(name).capitalize()


class _Marking(RuleText):
    """Prints signs around each tag that prints one name."""

    def __init__(self, compiled: Compiled, name: str) -> None:
        super().__init__(compiled.snapshot, compiled.printed_values, Report())
        self._tag = re.compile(rf"\{{\{{-?\s*{re.escape(name)}\s*(\|.*)?-?\}}\}}", re.DOTALL)

    def source_of(self, provision: Provision, template: Template) -> str:
        return TAG.sub(
            lambda tag: f"{_OPENS}{tag[0]}{_CLOSES}" if self._tag.fullmatch(tag[0]) else tag[0],
            template.source,
        )


def _excerpt(marked: str) -> str:
    """Some words of the sentence on each side of the first figure, with a blank in its place."""
    sentence = next(part for part in _END_OF_SENTENCE.split(marked) if _OPENS in part)
    words = _PRINTED.sub(_BLANK, sentence, count=1).replace(_OPENS, "").replace(_CLOSES, "").split()
    at = next((position for position, word in enumerate(words) if _BLANK in word), 0)
    start, end = max(0, at - _WORDS_BEFORE), at + _WORDS_AFTER + 1
    return f"“{'… ' if start else ''}{' '.join(words[start:end])}{' …' if end < len(words) else ''}”"
