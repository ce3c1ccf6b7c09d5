"""What a figure in imported words could be printed from: the tags of the old text, and parameters."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import IntEnum

from rulec.book.compiled import Compiled
from rulec.document.blocks import Block, Table
from rulec.drafting.restating import with_current_citations
from rulec.history.snapshot import Provision
from rulec.prose.figures import FILTERS, Figure, Unprintable, as_text
from rulec.prose.rule_text import grid
from rulec.source.tags import TAG

_FORMS = ("", "short", "round(2)", "words", "words | capitalize", "long_date")
_BEFORE_A_UNIT = ("number", "number | words")
_SMALL_WORDS = {"the", "a", "an", "of", "to", "or", "and", "is", "in", "be", "that"}


class Nearness(IntEnum):
    OLD_TEXT = 0
    OWN_PARAMETER = 1
    OTHER_PARAMETER = 2


@dataclass(frozen=True)
class Partner:
    tag: str
    printed: str | Table
    nearness: Nearness
    neighbours: frozenset[str] = frozenset()
    needs_unit: bool = False

    @property
    def is_reference(self) -> bool:
        return self.subject.startswith("cite(")

    @property
    def subject(self) -> str:
        """The parameter, reference or worked example, without its filters."""
        return " ".join(self.tag.strip("{}").split("|")[0].split())


def neighbours(before: str, after: str) -> frozenset[str]:
    words = re.findall(r"[a-z]+", before[-60:].lower())[-4:] + re.findall(r"[a-z]+", after[:60].lower())[:4]
    return frozenset(words) - _SMALL_WORDS


def partners(compiled: Compiled, provision: Provision) -> list[Partner]:
    found = list(_old_tags(compiled, provision))
    content = provision.content
    if not (content.has_logic or content.parameters or any(not each.is_reference for each in found)):
        return found
    found += [
        Partner(f"{{{{ {name} }}}}", grid(each), Nearness.OWN_PARAMETER)
        for name, each in content.tables.items()
    ]
    printed = {each.subject for each in found}
    for name, (owner, _) in compiled.lowering.scope_of(provision.id).parameters.items():
        is_own = owner.id == provision.id or name in printed
        found += _forms(
            compiled, provision, name, Nearness.OWN_PARAMETER if is_own else Nearness.OTHER_PARAMETER
        )
    return found


def _old_tags(compiled: Compiled, provision: Provision) -> Iterator[Partner]:
    for key in ("heading", "text", "closing"):
        template = getattr(provision.content, key)
        for start, end in _outermost_tags(template.source) if template and template.live else ():
            tag = template.source[start:end]
            if re.match(r"""\{\{\s*["']|\{%-?\s*raw""", tag):
                continue
            blocks = compiled.rule_text.blocks(provision, replace(template, source=tag))
            around = (TAG.sub(" ", text) for text in (template.source[:start], template.source[end:]))
            if blocks:
                tag = with_current_citations(compiled.snapshot, provision, (key,), tag)
                yield Partner(tag, _printed(blocks), Nearness.OLD_TEXT, neighbours(*around))


def _printed(blocks: Sequence[Block]) -> str | Table:
    if len(blocks) == 1 and isinstance(blocks[0], Table):
        return blocks[0]
    return "\n".join(block.plain for block in blocks)


def _outermost_tags(source: str) -> Iterator[tuple[int, int]]:
    """A loop or a condition counts as one tag, with all that it holds."""
    depth = start = 0
    for tag in TAG.finditer(source):
        start = start if depth else tag.start()
        depth += bool(re.match(r"\{%-?\s*(if|for|raw)\b", tag[0])) - bool(re.match(r"\{%-?\s*end", tag[0]))
        if depth <= 0:
            depth = 0
            yield start, tag.end()


def _forms(compiled: Compiled, provision: Provision, name: str, nearness: Nearness) -> Iterator[Partner]:
    seen = set()
    for form in (*_FORMS, *_BEFORE_A_UNIT):
        with suppress(Unprintable):
            value = compiled.printed_values.printable(provision, name)
            figure = value if isinstance(value, Figure) else None
            if nearness is Nearness.OTHER_PARAMETER and not (
                figure and figure.type.kind in ("money", "percent")
            ):
                return
            for step in filter(None, form.split(" | ")):
                value = FILTERS["round"](value, 2) if step == "round(2)" else FILTERS[step](value)
            # Rounding may add zeros to "$1", but must not make "$0.4025" equal "$0.40".
            if (text := as_text(value)) not in seen and (form != "round(2)" or value == figure):
                seen.add(text)
                tag = f"{{{{ {name} | {form} }}}}" if form else f"{{{{ {name} }}}}"
                yield Partner(tag, text, nearness, needs_unit=form in _BEFORE_A_UNIT)
