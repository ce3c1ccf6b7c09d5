"""Lists the figures that a filing changes, each by the words or the table in which a reader finds it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

from rulec.book.compiled import Compiled
from rulec.book.plain_names import PlainNames
from rulec.document.blocks import Paragraph, Table
from rulec.document.pairing import pair_texts
from rulec.history.snapshot import Provision
from rulec.memo.tables import Change, added_tables, cell_changes
from rulec.prose.english import spoken
from rulec.prose.figures import spelled_out
from rulec.prose.rule_text import RuleText
from rulec.source.model import Parameter, Template
from rulec.source.positions import Report
from rulec.source.syntax import Literal
from rulec.source.tags import TAG
from rulec_runtime.phrasing import listed

# Unicode keeps these from ever being characters.
_OPENS, _CLOSES = "\ufdd2", "\ufdd3"
_PRINTED = re.compile(rf"{_OPENS}[^{_CLOSES}]*{_CLOSES}(?: \({_OPENS}[^{_CLOSES}]*{_CLOSES}\))?")
_END_OF_SENTENCE = re.compile(r"(?<=[a-z)]{2}\.)\s")
_WORDS_BEFORE, _WORDS_AFTER = 12, 8
# Not part of a citation or a label, such as Rule 7(a), .02 or (3).
_FIGURE = re.compile(r"((?<![\w.(])(?<!Section )(?<!Rule )\$?\d(?:[\d,:]*\d)?(?:\.\d+)?%?(?![\w(]))")
_Block = TypeVar("_Block", Paragraph, Table)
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
    of_parameters = {id: _without_renamed(list(_parameter_changes(before, after, id))) for id in ids}
    told = {(old, new) for changes in of_parameters.values() for _, old, new in changes}
    for id in ids:
        citation = (after if after.snapshot.get(id) else before).snapshot.citation(id)
        in_text = [change for change in _changes_in_text(before, after, id) if not _is_told(change, told)]
        in_tables = cell_changes(_printed(before, id, Table), _printed(after, id, Table))
        for what, old, new in (*of_parameters[id], *in_text, *in_tables):
            yield FigureChange(citation=citation, what=what, before=old, after=new)


def new_tables(before: Compiled, after: Compiled, ids: list[str]) -> Iterator[tuple[str, Table]]:
    """Each with the citation of its provision."""
    for id in ids:
        for table in added_tables(_printed(before, id, Table), _printed(after, id, Table)):
            yield after.snapshot.citation(id), table


def _without_renamed(changes: list[Change]) -> list[Change]:
    return [(what, old, new) for what, old, new in changes if (what, new, old) not in changes]


def _is_told(change: Change, told: set[tuple[str, str]]) -> bool:
    _, old, new = change
    return any(old in _FIGURE.findall(was) and new in _FIGURE.findall(now) for was, now in told)


def _changes_in_text(before: Compiled, after: Compiled, id: str) -> Iterator[Change]:
    """Figures that give way to others among the same words, whether they are typed or worked out."""
    old, new = ([block.plain for block in _printed(compiled, id, Paragraph)] for compiled in (before, after))
    for was, now in pair_texts(old, new):
        if was is None or now is None:
            continue
        # The figures stand at the odd places, between the stretches of words.
        old_parts, new_parts = _FIGURE.split(old[was]), _FIGURE.split(new[now])
        by_words = {_around(old_parts, at): old_parts[at] for at in range(1, len(old_parts), 2)}
        in_place = len(old_parts) == len(new_parts)
        for at in range(1, len(new_parts), 2):
            is_same_place = in_place and _around(old_parts, at) == _around(new_parts, at)
            earlier = old_parts[at] if is_same_place else by_words.get(_around(new_parts, at))
            if earlier and earlier != new_parts[at]:
                marked = "".join([*new_parts[:at], _OPENS, _CLOSES, *new_parts[at + 1 :]])
                yield _excerpt(marked), earlier, new_parts[at]


def _around(parts: list[str], at: int) -> tuple[str, ...]:
    return (*parts[at - 1].split()[-2:], "", *parts[at + 1].split()[:1])


def _printed(compiled: Compiled, id: str, kind: type[_Block]) -> list[_Block]:
    provision = compiled.snapshot.get(id)
    if provision is None:
        return []
    own = compiled.rule_text.own(provision)
    return [block for block in own.blocks + own.closing if isinstance(block, kind)]


def _parameter_changes(before: Compiled, after: Compiled, id: str) -> Iterator[Change]:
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
        return spelled_out(parameter.value.value)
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
